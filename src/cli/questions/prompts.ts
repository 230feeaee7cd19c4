// Prompts go to standard error, and show nothing of the files that could steer a terminal.
import * as clack from '@clack/prompts';
import { badRequest } from '../../errors.js';
import { printable } from '../../report/text/names.js';

export interface Choice<Value> {
  value: Value;
  label: string;
  hint?: string;
}

const output = process.stderr;
const MOST_ROWS = 14;

function answered<Value>(answer: Value | symbol): Value {
  if (clack.isCancel(answer)) throw badRequest('canceled', 'No answer was given.');
  return answer as Value;
}

/** `likely` is the position at which the cursor starts. */
export async function choose<Value>(message: string, choices: Choice<Value>[], likely = 0): Promise<Value> {
  const options = choices.map(({ label, hint }, value) => ({
    value,
    label: printable(label),
    hint: hint && printable(hint),
  }));
  const prompt = {
    message: printable(message),
    options,
    initialValue: Math.max(0, likely),
    maxItems: MOST_ROWS,
    output,
  };
  return choices[answered<number>(await clack.select(prompt))].value;
}

/** `faultOf` says what is wrong with an answer, if anything. */
export async function write(message: string, faultOf: (text: string) => string | undefined): Promise<string> {
  const validate = (text = ''): string | undefined => faultOf(text.trim());
  return answered<string>(await clack.text({ message: printable(message), validate, output })).trim();
}

export function tell(text: string): void {
  clack.log.message(text, { output });
}
