// What may be left to ask once the roles are known. Each gives nothing if the refusal is not its kind.

import { type CheckedOptions, Options } from '../../../schemas/options.js';
import type { Problem } from '../../../schemas/problem.js';
import { checkOptions, DECIMAL } from '../../input/options.js';
import { mendOfChoice, plus } from '../../input/unsettled.js';
import { flagOf, flagsOf } from '../../report/text/flags.js';
import { quote } from '../../wording.js';
import { type Choice, choose, write } from './prompts.js';
import { columnsOf } from './roles.js';

type Answer = Promise<CheckedOptions | undefined>;

const MOST_WORDS = 12;

function askNumber(message: string, orNull: boolean): Promise<string> {
  return write(message, (text) => (DECIMAL.test(text) || (orNull && text === 'null') ? undefined : 'Write a number.'));
}

export async function askWords({ option, choices = [] }: Problem, options: CheckedOptions): Answer {
  if (option !== 'valueMap' || choices.length === 0 || choices.length > MOST_WORDS) return undefined;
  const valueMap = [...(options.valueMap ?? [])];
  for (const word of choices)
    valueMap.push(`${word}=${await askNumber(`What is ${quote(word)} worth? (null if it is missing)`, true)}`);
  return { ...options, valueMap };
}

export async function askRepeats({ code, option, column = '', fields = [] }: Problem, options: CheckedOptions): Answer {
  const [model, sample] = [columnsOf('model', options), columnsOf('sample', options)];
  if (code !== 'repeated-samples' || option !== 'repeats' || !model || !sample) return undefined;
  const apart: Choice<CheckedOptions>[] = [
    { value: { sampleColumn: [...sample, column] }, label: `Different samples, told apart by ${quote(column)}` },
    { value: { modelColumn: [...model, column] }, label: `Different models, told apart by ${quote(column)}` },
  ];
  const { distinct = 0, examples = [] } = fields.find(({ name }) => name === column) ?? {};
  for (const text of distinct === examples.length ? examples : [])
    apart.push({
      value: plus(options, 'where', `${column}=${text}`),
      label: `Different measures: keep only ${quote(text)}`,
    });
  const runs: Choice<CheckedOptions> = { value: { repeats: 'mean' }, label: 'Runs of the same thing: average them' };
  return { ...options, ...(await choose('What are these rows?', [runs, ...(sample.includes(column) ? [] : apart)])) };
}

/** The direction is never taken from a suggestion. `instead` is the last choice, which gives nothing. */
export async function askSuggestions({ suggestions = [] }: Problem, options: CheckedOptions, instead: string): Answer {
  const choices = new Map<string, Choice<CheckedOptions | undefined>>();
  const said = flagsOf(options);
  for (const { options: offered, summary } of suggestions) {
    const { objective: _, ...rest } = checkOptions(offered);
    const hint = flagsOf(rest)
      .filter((flag) => !said.includes(flag))
      .join(' ');
    if (hint) choices.set(hint, { value: { ...options, ...rest }, label: summary ?? hint, hint });
  }
  if (choices.size === 0) return undefined;
  return choose('Is one of these what you mean?', [...choices.values(), { value: undefined, label: instead }]);
}

export async function askChoices({ option = '', choices = [] }: Problem, options: CheckedOptions): Answer {
  if (choices.length === 0 || option === 'valueMap' || !Object.hasOwn(Options.properties, option)) return undefined;
  const text = await choose(
    `Which ${flagOf(option)}?`,
    choices.map((value) => ({ value, label: value })),
  );
  const fills = option === 'missing' && text === 'fill';
  const more = fills && { fillValue: Number(await askNumber('What is a missing value worth?', false)) };
  return { ...options, ...mendOfChoice(options, option, text), ...more };
}
