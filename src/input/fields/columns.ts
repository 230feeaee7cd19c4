import type { Field } from '../../../schemas/problem.js';
import { LONGEST_NAME } from '../../engine/question/limits.js';
import { escaped } from '../patterns/notation.js';
import { isLabelByName } from '../propose/model-columns.js';
import { hasNumbers } from '../tables/profile.js';
import { type Column, namesOf, type Table, textOf } from '../tables/table.js';
import { isYesNo } from '../tables/yes-no.js';
import { fieldOf } from './field.js';

const MOST = { columns: 100, cells: 500_000, families: 6, characters: 1000 };
const NAMES = 'column';

/** A field for each column, over all the tables that have it. Of very many, the first and those with words are shown. */
export function columnFields(tables: Table[]): Field[] {
  const byName = new Map<string, Column[]>();
  for (const column of tables.flatMap(({ columns }) => columns))
    if (column.name.length <= LONGEST_NAME)
      (byName.get(column.name) ?? byName.set(column.name, []).get(column.name))?.push(column);
  const all = [...byName];
  const shown = all
    .filter(([, [{ words }]], at) => at < MOST.columns / 2 || words || all.length <= MOST.columns)
    .slice(0, MOST.columns);
  return shown.map(([name, columns]) => {
    const texts = new Set<string>();
    const rows = Math.ceil(MOST.cells / shown.length / columns.length);
    for (const column of columns) {
      const length = Math.min(rows, column.numbers.length);
      for (let row = 0; row < length; row++) texts.add(textOf(column, row).slice(0, MOST.characters));
    }
    texts.delete('');
    return fieldOf(name, texts);
  });
}

/** The ways to cut a name in two at a separator, as the patterns that it would match and what they would take of it. */
function cutsOf(name: string): [pattern: string, taken: string][] {
  return [...name.slice(0, 200).matchAll(/(?<=[^\s_./:-])[\s_./:-]+(?=[^\s_./:-])/g)].flatMap(({ index, 0: gap }) => [
    [`{${NAMES}}${escaped(name.slice(index))}`, name.slice(0, index)],
    [`${escaped(name.slice(0, index + gap.length))}{${NAMES}}`, name.slice(index + gap.length)],
  ]);
}

/** Whether one pattern is the other with less of the shared start or end. */
function isWithin(shorter: string, longer: string): boolean {
  const [[start, end], [longerStart, longerEnd]] = [shorter, longer].map((pattern) => pattern.split(`{${NAMES}}`));
  return longerStart.startsWith(start) && longerEnd.endsWith(end);
}

/** The names of the columns of values are a part of the address too: all of them, or those that start or end alike. */
export function nameFields(table: Table): Field[] {
  const free = table.columns.filter(({ isLabel, namesRows }) => !isLabel && !namesRows);
  const holdsValues = (column: Column): boolean =>
    (hasNumbers(column) || isYesNo(column)) && !isLabelByName(column, table);
  const names = namesOf(free.filter(holdsValues));
  const others = namesOf(free.filter((column) => !holdsValues(column)));
  const families = new Map<string, string[]>();
  for (const [pattern, taken] of names.flatMap(cutsOf))
    (families.get(pattern) ?? families.set(pattern, []).get(pattern))?.push(taken);
  // Of two patterns for the same columns, the longer leaves the plainer names.
  const largest = [...families]
    .filter(([, { length }]) => length > 1 && 10 * length >= names.length)
    .sort((a, b) => b[1].length - a[1].length || b[0].length - a[0].length)
    .filter(
      ([, { length }], at, all) =>
        !all
          .slice(0, Math.min(at, 50))
          .some(([other, taken]) => taken.length === length && isWithin(all[at][0], other)),
    )
    .slice(0, MOST.families);
  const whole = { columnPattern: `{${NAMES}}`, ...(others.length > 0 && { ignoreColumns: others }) };
  return [
    ...largest.map(([columnPattern, taken]) => ({
      ...fieldOf(columnPattern, taken),
      column: NAMES,
      options: { columnPattern },
    })),
    ...(names.length > 1 && others.length <= MOST.columns
      ? [{ ...fieldOf(whole.columnPattern, names), column: NAMES, options: whole }]
      : []),
  ];
}
