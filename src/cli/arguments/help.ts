import { TOPICS } from '../../../schemas/options.js';
import { isNumberList } from '../../input/options.js';
import { flagOf, isList, type OptionRule, rulesOf } from '../../report/text/flags.js';
import { grid } from '../output/grid.js';
import { wrap } from '../output/terminal.js';
import type { OwnFlags } from './flags.js';
import { OWN_FLAGS } from './run.js';

const VALUES: Record<string, string> = { number: 'NUMBER', integer: 'INTEGER', boolean: 'true|false', string: 'NAME' };

const OF_OPTIONS: Record<string, string> = {
  filePattern: 'PATTERN',
  records: 'PATTERN',
  columnPattern: 'PATTERN',
  valueMap: 'WORD=NUMBER,...',
  where: 'COLUMN=VALUE,...',
  delimiter: 'CHARACTER',
  costs: 'NAME=NUMBER,...',
  positiveClass: 'CLASS',
};

function placeholder(rule: OptionRule): string {
  if (isList(rule)) return isNumberList(rule) ? 'NUMBER,NUMBER' : 'NAME,...';
  return rule.anyOf?.map(placeholder).join('|') ?? rule.enum?.join('|') ?? VALUES[rule.type ?? 'string'];
}

function entry(flag: string, value: string | undefined, about = ''): string {
  return `  ${value ? `${flag} ${value}` : flag}\n${wrap(about, '      ')}`;
}

export function ownEntries(flags: OwnFlags): string {
  return Object.entries(flags)
    .map(([flag, { value, about }]) => entry(flag, value, about))
    .join('\n');
}

export function entriesOf(schema: { properties: object }): string {
  return rulesOf(schema)
    .map(([name, rule]) => entry(flagOf(name), OF_OPTIONS[name] ?? placeholder(rule), rule.description))
    .join('\n');
}

const USAGE = `Usage: argmin run [FILE or FOLDER...] [FLAG...]

Says which models could be the best, from each one's loss on the same samples.`;

/** What most people need, each in a line. */
const COMMON: [flag: string, about: string][] = [
  ['--objective min|max', 'Whether lower or higher values are better'],
  ['--method softmin-calibrated', 'The method that keeps closest to its level'],
  ['--model-column NAME', 'The column that names the model,'],
  ['--sample-column NAME', 'the one that names the sample,'],
  ['--value-column NAME', 'and the one that holds the value'],
  ['--metric auc|f1|...', 'Score predictions of a --truth-column'],
  ['--missing adjust|...', 'What to do about missing values'],
  ['--cluster-column NAME', 'Which samples belong together'],
  ['--margin NUMBER', 'The gap that does not matter'],
  ['--costs NAME=NUMBER,...', 'With a margin: which model to ship'],
  ['--gate MODEL', 'Exit with 0 only if it is good enough'],
  ['--report FILE', 'Also write an HTML report'],
  ['--json', 'Print the result as JSON'],
];

const EXAMPLES = `Examples:
  argmin run losses.csv --method softmin-calibrated --report report.html
  argmin run scores.csv --objective max --margin 0.02 --costs small=1,large=8
  argmin run logs/ --strict --gate new --baseline old --margin 0.01`;

export function shortHelp(): string {
  const flags = grid([{ texts: COMMON.map(([flag]) => `  ${flag}`) }, { texts: COMMON.map(([, about]) => about) }]);
  return `${USAGE}\n\n${flags}\n\n${EXAMPLES}\n\nargmin run --help lists every flag.`;
}

export function helpText(): string {
  const topics = Object.values(TOPICS).map(({ title, schema }) => `${title}:\n${entriesOf(schema)}`);
  return `${USAGE}
With no FILE, or with -, it reads standard input. On a terminal it asks what the files leave open.
It exits with 0; with 1 when a gate fails or a required model is ruled out; with 3 when a gate
is undecided; and with 2 on any error.

Output:
${ownEntries(OWN_FLAGS)}

${topics.join('\n\n')}`;
}
