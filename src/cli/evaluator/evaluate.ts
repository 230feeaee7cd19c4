// One run of the user's command. No shell is involved, so a name is never more than text.

import { spawn } from 'node:child_process';
import { badData } from '../../errors.js';
import { DECIMAL } from '../../input/options.js';
import { checkValue } from '../../race/request.js';
import { count, quote } from '../../wording.js';

export const MODEL_MARK = '{model}';

const VERDICTS: Record<string, number> = { true: 1, false: 0 };

export interface Evaluation {
  command: string[];
  model: string;
  batch: string[];
  valueRange: number[];
  /** Keeps values, given the position in the batch of the first. */
  save(from: number, values: number[]): void;
  signal?: AbortSignal;
}

function failure({ model }: Evaluation, cause: string): Error {
  return badData(
    'evaluation-failed',
    `Evaluating ${quote(model)} failed: ${cause}. Run the same line to go on from the saved values.`,
  );
}

/** The value on a line, and whether the line shows which sample it is for. */
function readLine(line: string, at: number, evaluation: Evaluation): { value: number; isNamed: boolean } {
  const { model, batch, valueRange } = evaluation;
  const tab = line.lastIndexOf('\t');
  const [name, text] = [line.slice(0, Math.max(0, tab)).trim(), line.slice(tab + 1).trim()];
  const value = DECIMAL.test(text) ? Number(text) : VERDICTS[text.toLowerCase()];
  if (typeof value !== 'number')
    throw failure(evaluation, `it printed ${quote(line)}, which is no value; send other output to standard error`);
  if (at >= batch.length)
    throw failure(evaluation, `it printed more values than the ${count(batch.length, 'sample')} that it was given`);
  if (tab >= 0 && name !== batch[at])
    throw failure(evaluation, `it printed a value for ${quote(name)} where ${quote(batch[at])} was next`);
  checkValue(value, model, `sample ${quote(batch[at])}`, valueRange);
  return { value, isNamed: tab >= 0 };
}

async function* wholeLines(output: AsyncIterable<string>): AsyncGenerator<{ line: string; isEnded: boolean }> {
  let rest = '';
  for await (const text of output) {
    const lines = (rest + text).split('\n');
    rest = lines.pop() as string;
    for (const line of lines) yield { line: line.trim(), isEnded: true };
  }
  yield { line: rest.trim(), isEnded: false };
}

export async function evaluate(evaluation: Evaluation): Promise<number[]> {
  const { command, model, batch, save, signal } = evaluation;
  const [program, ...args] = command.map((word) => (word === MODEL_MARK ? model : word));
  const child = spawn(program, args, {
    env: { ...process.env, ARGMIN_MODEL: model },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ending = new Promise<string | undefined>((resolve) => {
    child.on('error', ({ code }: NodeJS.ErrnoException) => resolve(`${quote(program)} cannot be started (${code})`));
    child.on('exit', (code, killer) =>
      resolve(code === 0 ? undefined : `the command ${killer ? `was ended by ${killer}` : `exited with ${code}`}`),
    );
  });
  // A child of the command may outlive it and hold its output open.
  const stop = (): void => {
    child.kill();
    child.stdout.destroy();
  };
  signal?.addEventListener('abort', stop);
  // It may end without reading its input.
  child.stdin.on('error', () => {}).end(`${batch.join('\n')}\n`);
  const values: number[] = [];
  let saved = 0;
  try {
    for await (const { line, isEnded } of wholeLines(child.stdout.setEncoding('utf8'))) {
      // A command that dies may leave half a number.
      if (line === '' || (!isEnded && (await ending))) continue;
      const { value, isNamed } = readLine(line, values.length, evaluation);
      values.push(value);
      if (isNamed && saved === values.length - 1) save(saved++, [value]);
    }
    const cause =
      (await ending) ??
      (values.length < batch.length &&
        `it printed ${count(values.length, 'value')} for ${count(batch.length, 'sample')}`);
    if (cause) throw failure(evaluation, cause);
    save(saved, values.slice(saved));
    return values;
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
  }
}
