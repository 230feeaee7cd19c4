import { count, quoteSome } from '../../wording.js';
import { type Column, type Context, keepRows, type Table, textOf } from '../tables/table.js';
import { isSummaryName } from './names.js';

/** Drops the rows such as "Total" and "Mean" that a spreadsheet has below its samples. */
export function dropSummaryRows(table: Table, { warnings }: Context): void {
  const [label] = table.columns.filter(({ words }) => words);
  let rows = table.rows;
  while (label && rows > 1 && table.rows - rows < 10 && isSummaryName(textOf(label, rows - 1))) rows--;
  const names = Array.from({ length: table.rows - rows }, (_, at) => textOf(label, rows + at));
  // A category that happens to be called "average" comes more than once.
  const comesEarlier = (name: string): boolean =>
    label.numbers.findIndex((_, row) => textOf(label, row) === name) < rows;
  if (names.length === 0 || new Set(names).size < names.length || names.some(comesEarlier)) return;
  const kept = new Uint32Array(rows).map((_, row) => row);
  keepRows(table, kept);
  const message =
    `Left out ${count(names.length, 'row')} at the end, as a summary and not a sample: ` + `${quoteSome(names)}.`;
  warnings.push({ code: 'summary-rows', message });
}

function endsInTotal({ numbers }: Column): boolean {
  const last = numbers[numbers.length - 1];
  const total = numbers.reduce((sum, value) => sum + value, -last);
  return total !== 0 && Math.abs(total - last) <= 1e-3 * Math.abs(total);
}

/** Nothing marks such a row, so it stays. */
export function warnOfTotalRow(models: Column[], { warnings }: Context): void {
  if (models.length < 2 || models[0].numbers.length < 5 || !models.every(endsInTotal)) return;
  const message = 'The last row is the sum of the others, but was read as a sample. Remove it if it is a total.';
  warnings.push({ code: 'summary-rows', message });
}
