import { writeFile } from 'node:fs/promises';
import type { Result } from '../../../schemas/result.js';
import { render } from '../../report/render.js';
import { answerLocally } from '../answer-locally.js';
import { answerRemotely } from '../answer-remotely.js';
import { fileError, readFiles } from '../files.js';
import { passGates } from '../gate.js';
import { orRefusal, print, printJson, say } from '../output.js';
import { commandSettings, type RunArguments, readArguments, wantsHelp } from '../run-arguments.js';
import { helpText } from '../run-help.js';
import { renderTable } from '../table.js';

async function show(result: Result, { prints, explain }: RunArguments): Promise<void> {
  if (!prints) return print(renderTable(result, explain));
  const { body } = await render(result, prints);
  // CSV has no place for warnings.
  if (prints === 'text/csv') for (const { message } of result.warnings) say(`Warning: ${message}`);
  return prints === 'application/json' ? printJson(body) : print(body);
}

async function run(args: string[]): Promise<number> {
  const given = readArguments(args);
  const { paths, options, report, gates, server } = given;
  const settings = commandSettings();
  const submission = { files: await readFiles(paths, settings.limits), options };
  const result = await (server ? answerRemotely(submission, server) : answerLocally(submission, gates, settings));
  const { code, messages } = passGates(gates, result);
  await show(result, given);
  if (report) {
    const { body } = await render(result, 'text/html');
    await writeFile(report, body).catch((error) => Promise.reject(fileError(error, 'write', report)));
  }
  messages.forEach(say);
  return code;
}

export function main(args: string[]): Promise<number> {
  return wantsHelp(args) ? print(`${helpText()}\n`).then(() => 0) : orRefusal(() => run(args));
}
