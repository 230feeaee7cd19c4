import { BenchmarkOptions, DecisionOptions, InputOptions, MethodOptions } from '../../../schemas/options.js';
import { isNumberList } from '../../input/options.js';
import { flagOf, isList, type OptionRule, rulesOf } from '../../report/text/flags.js';
import { wrap } from '../output/terminal.js';
import type { OwnFlags } from './flags.js';
import { OWN_FLAGS } from './run.js';

const VALUES: Record<string, string> = { number: 'NUMBER', integer: 'INTEGER', boolean: 'true|false', string: 'NAME' };

const OF_OPTIONS: Record<string, string> = {
  filePattern: 'PATTERN',
  records: 'PATTERN',
  columnPattern: 'PATTERN',
  valueMap: 'WORD=NUMBER,...',
  delimiter: 'CHARACTER',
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

export function helpText(): string {
  return `Usage: argmin run [FILE or FOLDER...] [FLAG...]

Says which models could be the best, given each model's loss on the same samples.
With no FILE, or with -, it reads standard input. On a terminal it asks what the files leave open.
It exits with 0; with 1 when a gate fails or a required model is ruled out; with 3 when a gate
is undecided; and with 2 on any error.

Output:
${ownEntries(OWN_FLAGS)}

The test:
${entriesOf(MethodOptions)}

Good enough?
${entriesOf(DecisionOptions)}

Reading the files:
${entriesOf(InputOptions)}

Clusters, tasks and scales:
${entriesOf(BenchmarkOptions)}`;
}
