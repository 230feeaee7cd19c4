import type { CheckedOptions } from '../../../schemas/options.js';
import type { Problem } from '../../../schemas/problem.js';
import { ArgminError, toProblem } from '../../errors.js';
import { LAST_RESORT } from '../../input/fields/index.js';
import { WHICH_WAY } from '../../input/propose/direction.js';
import { wrap } from '../output/terminal.js';
import { askChoices, askRepeats, askSuggestions, askWords } from './follow-ups.js';
import { tell } from './prompts.js';
import { askDirection, askRecords, askRoles } from './roles.js';

/** The prompts draw a line to the left of what is told. */
const GUTTER = '    ';

/** Asks what a refusal leaves open, until the files are read. `onAnswers` gets the options, however that ends. */
export async function converse<Value>(
  first: ArgminError,
  given: CheckedOptions,
  answer: (options: CheckedOptions) => Promise<Value>,
  onAnswers: (options: CheckedOptions) => void,
): Promise<Value> {
  let options = given;
  let hasRoles = false;

  async function nextOptions(problem: Problem): Promise<CheckedOptions | undefined> {
    const { code, detail, fields, option } = problem;
    if (code === 'objective-needed' && !options.objective && (hasRoles || !fields)) return askDirection(options);
    // The questions take the place of the message's advice.
    tell(
      wrap(
        detail
          .replace(/^Try .*?\) on [\d,]+ samples\. /, '')
          .replace(WHICH_WAY, '')
          .replace(LAST_RESORT, '')
          .trim(),
        GUTTER,
      ).replace(/^ +/gm, ''),
    );
    const mended = (await askWords(problem, options)) ?? (await askRepeats(problem, options));
    const mayAskRoles = fields !== undefined && !hasRoles;
    const taken = mended ?? (await askSuggestions(problem, options, mayAskRoles ? 'No: ask me which is which' : 'No'));
    if (taken) return askDirection(taken);
    if (!mayAskRoles) return askChoices(problem, options);
    const deeper = await askRecords(fields, options);
    hasRoles = !deeper;
    return deeper ?? askRoles(fields, options, option);
  }

  try {
    for (let refusal = first; ; ) {
      const next = await nextOptions(toProblem(refusal));
      if (!next || JSON.stringify(next) === JSON.stringify(options)) throw refusal;
      options = next;
      try {
        return await answer(options);
      } catch (error) {
        if (!(error instanceof ArgminError && error.status === 422)) throw error;
        refusal = error;
      }
    }
  } finally {
    if (options !== given) onAnswers(options);
  }
}
