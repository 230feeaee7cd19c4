// What would mend a refusal, for someone who is not asked.
import type { Options } from '../../../schemas/options.js';
import type { Field, Problem } from '../../../schemas/problem.js';
import { flagOf, flagsOf } from '../../report/text/flags.js';
import { label, printable } from '../../report/text/names.js';
import { count, quoteSome, whole } from '../../wording.js';
import { grid } from './grid.js';

const MOST_FIELDS = 30;
const LONGEST_EXAMPLES = 50;

/** Each is a sentence, and the lines below it. */
export type Advice = [lead: string, ...lines: string[]];

function fieldAdvice(fields: Field[], given: Options): Advice[] {
  const [patterns, columns] = [fields.filter(({ options }) => options), fields.filter(({ options }) => !options)];
  const shown = fields.filter((field) => field.options || columns.indexOf(field) < MOST_FIELDS);
  const flagFor = ({ options = {} }: Field): string => Object.keys(options).slice(0, 1).map(flagOf).join();
  const cut = (text: string): string =>
    text.length > LONGEST_EXAMPLES ? `${text.slice(0, LONGEST_EXAMPLES - 1)}…` : text;
  const table = grid([
    { texts: ['Field', ...shown.map(({ name }) => label(name))] },
    ...(patterns.length > 0 ? [{ texts: ['By', ...shown.map(flagFor)] }] : []),
    { texts: ['Distinct', ...shown.map(({ distinct }) => whole(distinct))], isNumber: true },
    { texts: ['Examples', ...shown.map(({ examples }) => cut(examples.join(', ')))] },
  ]);
  const { filePattern } = patterns[0]?.options ?? {};
  const blanks = { modelColumn: 'FIELD', sampleColumn: 'FIELD', valueColumn: 'FIELD', objective: 'min|max' };
  const open = Object.entries(blanks).filter(([name]) => !(name in given) && !(name === 'objective' && given.metric));
  const line = [
    ...flagsOf({ ...(filePattern && { filePattern }), ...given }),
    ...open.map(([name, blank]) => `${flagOf(name)}=${blank}`),
  ];
  const named = patterns.length > 0 ? ' A pattern makes a column of each {name}.' : '';
  return [
    ['These could name the model, name the sample, or hold the value:', ...table.split('\n').map((row) => `  ${row}`)],
    [`Fill in this line.${named}`, `  ${line.join(' ')}`],
  ];
}

/** Each suggestion as a line of flags to paste, the fields with a line to fill in, or else the flag to look at. */
export function adviceOn({ option, choices, suggestions = [], fields }: Problem, given: Options = {}): Advice[] {
  const lines = suggestions.flatMap(({ options, samples, modelCount, summary }) => [
    `  ${flagsOf(options).join(' ')}  # ${count(modelCount, 'model')}, ${count(samples, 'sample')}`,
    // A service of an earlier release gives none.
    ...(summary ? [`    ${printable(summary)}`] : []),
  ]);
  const tried: Advice = [
    'Each of these lines of flags, in place of your options, has been tried on the data:',
    ...lines,
  ];
  const see: Advice = [
    `See ${flagOf(option ?? '')}${choices?.length ? `, which can be ${quoteSome(choices, 12)}` : ''}.`,
  ];
  return [
    ...(lines.length > 0 ? [tried] : option && !(fields && /^(repeats|records|\w+Column)$/.test(option)) ? [see] : []),
    ...(fields ? fieldAdvice(fields, given) : []),
  ];
}
