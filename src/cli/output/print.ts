import type { Problem } from '../../../schemas/problem.js';
import { ArgminError, toProblem } from '../../errors.js';
import { flagOf, flagsOf } from '../../report/text/flags.js';
import { printable } from '../../report/text/names.js';
import { count, quoteSome } from '../../wording.js';

export function say(message: string): void {
  console.error(`argmin: ${printable(message)}`);
}

/** Resolves once the text is out. A reader that has left, as `head` does, must not change the exit code. */
export function print(text: string): Promise<void> {
  process.stdout.on('error', () => {});
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) =>
      error && error.code !== 'EPIPE' ? reject(error) : resolve(),
    );
  });
}

/** JSON may hold some control codes as they are. Spelled out, they are still the same JSON value. */
export function printJson(json: string): Promise<void> {
  return print(process.stdout.isTTY ? `${printable(json)}\n` : json);
}

/** What would mend a refusal: each suggestion as a line of flags to paste, or else the flag to look at. */
export function adviceLines({ option, choices, suggestions = [] }: Problem): string[] {
  if (suggestions.length === 0) {
    return option ? [`See ${flagOf(option)}${choices?.length ? `, which can be ${quoteSome(choices, 12)}` : ''}.`] : [];
  }
  return [
    'Each of these lines of flags, in place of your options, has been tried on the data:',
    ...suggestions.map(({ options, samples, modelCount }) =>
      printable(`  ${flagsOf(options).join(' ')}  # ${count(modelCount, 'model')}, ${count(samples, 'sample')}`),
    ),
  ];
}

/** Runs a command's work, and gives exit code 2 with the cause and the advice if it is refused. */
export async function orRefusal(work: () => Promise<number>): Promise<number> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ArgminError)) throw error;
    say(error.message);
    const [first, ...flags] = adviceLines(toProblem(error));
    if (first) say(first);
    for (const line of flags) console.error(line);
    return 2;
  }
}
