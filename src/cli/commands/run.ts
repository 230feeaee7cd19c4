import { writeFile } from 'node:fs/promises';
import type { Result } from '../../../schemas/result.js';
import { ArgminError } from '../../errors.js';
import { flagOf } from '../../report/flags.js';
import { type ResultType, render } from '../../report/render.js';
import { printable } from '../../report/text.js';
import { readSettings } from '../../settings.js';
import { quoteSome } from '../../wording.js';
import { answerLocally } from '../answer-locally.js';
import { answerRemotely } from '../answer-remotely.js';
import { fileError, readFiles } from '../files.js';
import { unmetRequirements } from '../gate.js';
import { readArguments } from '../run-arguments.js';
import { helpText } from '../run-help.js';
import { renderTable } from '../table.js';

function say(message: string): void {
  console.error(`argmin: ${printable(message)}`);
}

/** Resolves once the text is out. A reader that has left, as `head` does, must not change the exit code. */
function print(text: string): Promise<void> {
  process.stdout.on('error', () => {});
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) =>
      error && error.code !== 'EPIPE' ? reject(error) : resolve(),
    );
  });
}

async function show(result: Result, type: ResultType | undefined): Promise<void> {
  if (!type) return print(renderTable(result));
  const { body } = await render(result, type);
  // CSV has no place for warnings.
  if (type === 'text/csv') for (const { message } of result.warnings) say(`Warning: ${message}`);
  // JSON may hold some control codes as they are. Spelled out, they are still the same JSON value.
  return print(type === 'application/json' && process.stdout.isTTY ? `${printable(body)}\n` : body);
}

async function run(args: string[]): Promise<number> {
  const { paths, options, prints, report, required, server } = readArguments(args);
  // PORT means something else in many a pipeline, and nothing here.
  const settings = readSettings({ ...process.env, PORT: '', LOG_LEVEL: '' });
  const submission = { files: await readFiles(paths, settings.limits.maxBytes), options };
  const result = await (server ? answerRemotely(submission, server) : answerLocally(submission, required, settings));
  const unmet = unmetRequirements(required, result);
  await show(result, prints);
  if (report) {
    const { body } = await render(result, 'text/html');
    await writeFile(report, body).catch((error) => Promise.reject(fileError(error, 'write', report)));
  }
  unmet.forEach(say);
  return unmet.length > 0 ? 1 : 0;
}

export async function main(args: string[]): Promise<number> {
  if (args.includes('--help') || args.includes('-h')) {
    await print(`${helpText()}\n`);
    return 0;
  }
  try {
    return await run(args);
  } catch (error) {
    if (!(error instanceof ArgminError)) throw error;
    const { option, choices } = error.place;
    say(error.message);
    if (option) say(`See ${flagOf(option)}${choices?.length ? `, which can be ${quoteSome(choices, 12)}` : ''}.`);
    return 2;
  }
}
