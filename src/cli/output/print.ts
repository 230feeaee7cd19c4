import type { Options } from '../../../schemas/options.js';
import { ArgminError, toProblem } from '../../errors.js';
import { printable } from '../../report/text/names.js';
import { adviceOn } from './advice.js';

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

/** Runs a command's work, and gives exit code 2 with the cause and the advice if it is refused. */
export async function orRefusal(work: () => Promise<number>, optionsOf?: () => Options | undefined): Promise<number> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ArgminError)) throw error;
    say(error.message);
    for (const [lead, ...lines] of adviceOn(toProblem(error), optionsOf?.())) {
      say(lead);
      for (const line of lines) console.error(line);
    }
    return 2;
  }
}
