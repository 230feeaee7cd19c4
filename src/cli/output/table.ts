import type { Result, Warning } from '../../../schemas/result.js';
import {
  aboutMethod,
  absentBest,
  headline,
  opening,
  promise,
  surprise,
  WHAT_IT_MEANS,
} from '../../report/sentences/answer.js';
import { decisions } from '../../report/sentences/decisions.js';
import { groupNotes, membersOf } from '../../report/sentences/groups.js';
import { label } from '../../report/text/names.js';
import { columnNotes, columnsOf, ranked } from '../../report/verdict-table.js';
import { whole } from '../../wording.js';
import { grid } from './grid.js';
import { wrap } from './terminal.js';

const LONGEST_LIST = 30;

/** Three long names would make every line of the table wrap. */
function listed(texts: string[]): string {
  const all = texts.join(', ');
  return texts.length > 1 && all.length > LONGEST_LIST ? `${texts[0]} +${texts.length - 1}` : all;
}

function standings(result: Result): string {
  const order = ranked(result.models);
  return grid(
    columnsOf(result).map(({ title, kind, cell }) => ({
      texts: [title, ...order.map((model) => listed(cell(model)))],
      isNumber: kind === 'number',
    })),
  );
}

function byGroup(result: Result): string[] {
  const { groups } = result;
  if (!groups) return [];
  const sets = groups.map(membersOf).map(({ names, rest }) => `${names.join(', ')} ${rest}`.trim());
  const lines = grid([
    { texts: ['Group', ...groups.map(({ name }) => label(name))] },
    { texts: ['Samples', ...groups.map(({ samples }) => whole(samples))], isNumber: true },
    { texts: ['Could be best', ...sets] },
  ]);
  return [lines, ...groupNotes(result).map((note) => wrap(note))];
}

export function warningLines(warnings: Warning[]): string[] {
  return warnings.map(({ message }) => wrap(`Warning: ${message}`));
}

/** The result for a person at a terminal. What holds for every result is said only when `explain` asks for it. */
export function renderTable(result: Result, explain: boolean): string {
  const { method } = result.options;
  const standing = explain
    ? [
        columnNotes(result),
        `${WHAT_IT_MEANS} ${promise(result)}`,
        `${method} assumes: ${aboutMethod(result).assumptions.join(' ')}`,
      ]
    : [`Method: ${method}. A model in the set has only not been shown to be worse; --explain says more.`];
  const notes = [absentBest(result), explain && surprise(result), ...standing];
  const blocks = [
    [wrap(opening(result)), ...warningLines(result.warnings)].join('\n'),
    wrap(headline(result)),
    standings(result),
    ...decisions(result, explain).map((paragraph) => wrap(paragraph)),
    ...byGroup(result),
    ...notes.flatMap((note) => (note ? [wrap(note)] : [])),
  ];
  return `${blocks.join('\n\n')}\n`;
}
