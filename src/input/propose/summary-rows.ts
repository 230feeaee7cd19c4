import { count, quoteSome } from '../../wording.js';
import { type Context, doubt } from '../context.js';
import { modelAt, type Part } from '../plan.js';
import { type Column, positionsWhere, type Table, textOf, withRows } from '../tables/table.js';
import { isFiltered } from '../tables/where.js';
import { plus } from '../unsettled.js';
import { isSummaryName, roleOf } from './names.js';

const MOST_AT_THE_END = 10;
/** Each model's summary follows its rows, so the last model's is near the end of the table. */
const ROWS_SEEN = 2000;

function report(names: string[], rows: number, { warnings }: Context): void {
  const message = `Left out ${count(rows, 'row')}, as a summary and not a sample: ${quoteSome(names)}.`;
  warnings.push({ code: 'summary-rows', message });
}

/** Without the rows such as "Total" and "Mean" that a spreadsheet has below its samples. */
export function withoutSummaries(table: Table, context: Context): Table {
  const label = table.columns.find(({ words }) => words);
  if (!label) return table;
  let rows = table.rows;
  while (rows > 1 && table.rows - rows < MOST_AT_THE_END && isSummaryName(textOf(label, rows - 1))) rows--;
  const names = Array.from({ length: table.rows - rows }, (_, at) => textOf(label, rows + at));
  // A category that happens to be called "average" comes more than once.
  const comesEarlier = (name: string): boolean =>
    label.numbers.findIndex((_, row) => textOf(label, row) === name) < rows;
  if (names.length === 0 || new Set(names).size < names.length || names.some(comesEarlier)) return table;
  report(names, names.length, context);
  return withRows(
    table,
    positionsWhere(rows, () => true),
  );
}

function endsInTotal({ numbers }: Column): boolean {
  const last = numbers[numbers.length - 1];
  let total = 0;
  for (let row = 0; row < numbers.length - 1; row++) total += numbers[row];
  return total !== 0 && Math.abs(total - last) <= 1e-3 * Math.abs(total);
}

/** Nothing marks such a row, so it stays. */
export function warnOfTotalRow(models: Column[], { warnings }: Context): void {
  if (models.length < 2 || models[0].numbers.length < 5 || !models.every(endsInTotal)) return;
  const message = 'The last row is the sum of the others, but was read as a sample. Remove it if it is a total.';
  warnings.push({ code: 'summary-rows', message });
}

function isSummary(text: string): boolean {
  return text.length < 16 && /^[a-z]/i.test(text) && (/^all$/i.test(text) || isSummaryName(text));
}

/** Rows at the end that name no model and no sample, or call either a total. */
function grandTotals({ table, model, labels }: Part): number[] {
  const texts = [...model, ...labels.filter(({ name }) => roleOf(name) !== 'index')];
  const isTotal = (row: number): boolean => {
    const said = (columns: Column[]): string[] => columns.map((column) => textOf(column, row)).filter(Boolean);
    const words = said(
      texts.filter((column) => column.words?.[row] || ['id', 'model'].includes(roleOf(column.name) ?? '')),
    );
    return (
      words.every(isSummary) &&
      said(model).every(isSummary) &&
      texts.length > 0 &&
      (words.length > 0 || said(texts).length === 0)
    );
  };
  const rows: number[] = [];
  for (let row = table.rows - 1; row > 0 && rows.length < MOST_AT_THE_END && isTotal(row); row--) rows.push(row);
  // A forecaster may be called "Mean".
  const names = model.length > 0 ? rows.map((row) => modelAt({ model }, row)) : [];
  const isModel = names.some((name) => isSummary(name) && names.filter((other) => other === name).length > 2);
  return isModel || (model.length === 0 && rows.some((row) => texts.every((column) => !textOf(column, row))))
    ? []
    : rows;
}

/** Whether, for every model, some row that this column calls a summary is the sum or the mean of its other rows. */
function addsUp(part: Part, marked: (row: number) => boolean): boolean {
  const models = new Map<string, { sum: number; count: number; said: number[] }>();
  for (const [row, value] of part.values[0].numbers.entries()) {
    const name = modelAt(part, row);
    const model = models.get(name) ?? { sum: 0, count: 0, said: [] };
    models.set(name, model);
    if (marked(row)) model.said.push(value);
    else if (!Number.isNaN(value)) Object.assign(model, { sum: model.sum + value, count: model.count + 1 });
  }
  const isNear = (value: number, wanted: number): boolean => Math.abs(value - wanted) <= 0.02 * Math.abs(wanted);
  return [...models.values()].every(
    ({ sum, count, said }) =>
      said.length <= MOST_AT_THE_END && said.some((value) => isNear(value, sum) || isNear(value, sum / count)),
  );
}

function withOnly(part: Part, keeps: (row: number) => boolean): Part {
  const table = withRows(part.table, positionsWhere(part.table.rows, keeps));
  const same = (column: Column): Column => table.columns[part.table.columns.indexOf(column)];
  const { model, values, labels, counters, truth, quantity } = part;
  const lists = {
    model: model.map(same),
    values: values.map(same),
    labels: labels.map(same),
    counters: counters?.map(same),
  };
  return { ...part, table, ...lists, truth: truth && same(truth), quantity: quantity && same(quantity) };
}

/** A long table without its grand total, and without each model's own. A task may be called "sum", so those must add up. */
export function withoutLongSummaries(whole: Part, context: Context): Part {
  if (whole.table.value) return whole;
  const totals = whole.model.length > 0 ? grandTotals(whole) : [];
  if (totals.length > 0)
    report(
      totals.map((row) => modelAt(whole, row)),
      totals.length,
      context,
    );
  const part = totals.length > 0 ? withOnly(whole, (row) => !totals.includes(row)) : whole;
  const { rows } = part.table;
  const last = Array.from({ length: Math.min(rows, ROWS_SEEN) }, (_, at) => rows - 1 - at);
  for (const column of part.labels.filter((label) => label.words && label !== part.quantity)) {
    const names = [...new Set(last.map((row) => textOf(column, row)))].filter(isSummary);
    if (names.length === 0 || isFiltered(column, context.options.where)) continue;
    const marked = (row: number): boolean => names.includes(textOf(column, row));
    if (addsUp(part, marked)) {
      const kept = withOnly(part, (row) => !marked(row));
      report(names, rows - kept.table.rows, context);
      return kept;
    }
    if (!['id', 'group', 'fold'].includes(roleOf(column.name) ?? '') || last.every(marked)) continue;
    const message = `The rows ${quoteSome(names)} of column ${quoteSome([column.name])} were read as samples. If they sum up the others, leave them out with where.`;
    doubt(context, 'summary-rows', message, [
      plus(context.options, 'where', ...names.map((name) => `${column.name}!=${name}`)),
    ]);
  }
  return part;
}
