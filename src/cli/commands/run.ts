import type { CheckedOptions } from '../../../schemas/options.js';
import type { Result } from '../../../schemas/result.js';
import { ArgminError } from '../../errors.js';
import { flagsOf, shellWord } from '../../report/text/flags.js';
import { passGates } from '../answer/gate.js';
import { answerLocally } from '../answer/locally.js';
import { helpText, shortHelp } from '../arguments/help.js';
import { commandSettings, type RunArguments, readArguments, wantsHelp } from '../arguments/run.js';
import { readFiles } from '../files.js';
import { orRefusal, print, say } from '../output/print.js';
import { show } from '../output/show.js';

/** A script must never wait for an answer. */
function mayAsk({ paths, options, prints }: RunArguments): boolean {
  const isTerminal =
    [process.stdin, process.stdout, process.stderr].every(({ isTTY }) => isTTY) && process.env.TERM !== 'dumb';
  return isTerminal && !process.env.CI && !options.strict && prints !== 'application/json' && !paths.includes('-');
}

function sayLine({ paths, ownFlags }: RunArguments, options: CheckedOptions): void {
  const places = paths.map((path) => shellWord(path.startsWith('-') ? `./${path}` : path));
  say('This line says the same without asking:');
  console.error(`  ${['argmin run', ...places, ...flagsOf(options), ...ownFlags].join(' ')}\n`);
}

async function run(given: RunArguments): Promise<number> {
  const { paths, options, gates, server } = given;
  const settings = commandSettings();
  const files = await readFiles(paths, options.filePattern, settings.limits, given.report);
  const answer = async (options: CheckedOptions): Promise<Result> =>
    server
      ? (await import('../answer/remotely.js')).answerRemotely({ files, options }, server)
      : answerLocally({ files, options }, gates, settings);
  const result = await answer(options).catch(async (error) => {
    if (!(error instanceof ArgminError && error.status === 422 && mayAsk(given))) throw error;
    const { converse } = await import('../questions/converse.js');
    return converse(error, options, answer, (answers) => {
      given.options = answers;
      sayLine(given, answers);
    });
  });
  const { code, messages } = passGates(gates, result);
  await show(result, given, [...gates.required, ...gates.gated]);
  messages.forEach(say);
  return code;
}

export function main(args: string[]): Promise<number> {
  if (wantsHelp(args)) return print(`${args.includes('--help') ? helpText() : shortHelp()}\n`).then(() => 0);
  let given: RunArguments | undefined;
  return orRefusal(
    () => {
      given = readArguments(args);
      return run(given);
    },
    () => given?.options,
  );
}
