import { passGates } from '../answer/gate.js';
import { answerLocally } from '../answer/locally.js';
import { helpText } from '../arguments/help.js';
import { commandSettings, readArguments, wantsHelp } from '../arguments/run.js';
import { readFiles } from '../files.js';
import { orRefusal, print, say } from '../output/print.js';
import { show } from '../output/show.js';

async function run(args: string[]): Promise<number> {
  const { paths, options, gates, server, ...output } = readArguments(args);
  const settings = commandSettings();
  const submission = { files: await readFiles(paths, settings.limits), options };
  const result = server
    ? await (await import('../answer/remotely.js')).answerRemotely(submission, server)
    : await answerLocally(submission, gates, settings);
  const { code, messages } = passGates(gates, result);
  await show(result, output);
  messages.forEach(say);
  return code;
}

export function main(args: string[]): Promise<number> {
  return wantsHelp(args) ? print(`${helpText()}\n`).then(() => 0) : orRefusal(() => run(args));
}
