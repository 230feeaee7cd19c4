import { badRequest } from '../../errors.js';
import { quote, quoteSome } from '../../wording.js';
import { ask } from '../unsettled.js';
import { numberOf } from './cells.js';
import { someTexts } from './profile.js';
import { type Column, positionsWhere, requireColumn, type Table, textOf, withRows } from './table.js';

export interface Condition {
  name: string;
  negated: boolean;
  text: string;
}

export function parseCondition(condition: string): Condition {
  const equals = condition.indexOf('=');
  const negated = condition[equals - 1] === '!';
  const name = condition.slice(0, Math.max(0, negated ? equals - 1 : equals)).trim();
  if (name !== '') return { name, negated, text: condition.slice(equals + 1).trim() };
  throw badRequest('invalid-option', `where must be column=value or column!=value, not ${quote(condition)}.`, {
    option: 'where',
  });
}

function matcher(column: Column, text: string): (row: number) => boolean {
  const number = numberOf(text);
  // NaN, null and the like find the missing cells that have no spelling, as in JSON.
  const isBlank = (row: number): boolean =>
    Number.isNaN(number) && column.written?.(row) === undefined && Number.isNaN(column.numbers[row]);
  return (row) => column.numbers[row] === number || textOf(column, row) === text || isBlank(row);
}

/** A row passes with any of the values wanted for a column, and none of those unwanted. */
function filterFor(column: Column, conditions: Condition[]): (row: number) => boolean {
  const [wanted, unwanted] = [false, true].map((negated) =>
    conditions.filter((condition) => condition.negated === negated).map(({ text }) => matcher(column, text)),
  );
  return (row) => (wanted.length === 0 || wanted.some((is) => is(row))) && !unwanted.some((is) => is(row));
}

/** A value that no row has is a slip, which would otherwise keep or drop the wrong rows without a word. */
function checkOccurs(tables: Table[], { name, negated, text }: Condition): void {
  const columns = tables.map((table) => requireColumn(table, name, 'where'));
  const occurs = (column: Column): boolean => {
    const matches = matcher(column, text);
    return column.numbers.some((_, row) => matches(row));
  };
  if (columns.some(occurs)) return;
  const texts = someTexts(columns, 50);
  const choices = texts.map((value) => `${name}${negated ? '!=' : '='}${value}`);
  const detail = `No row has ${quote(text)} in column ${quote(name)}, as where expects. It has ${quoteSome(texts)}.`;
  throw ask('no-matching-rows', detail, 'where', choices, []);
}

/** The tables with only the rows that match. */
export function applyWhere(tables: Table[], where: string[] = []): Table[] {
  const conditions = where.map(parseCondition);
  if (conditions.length === 0) return tables;
  for (const condition of conditions) checkOccurs(tables, condition);
  return tables.map((table) => {
    const columns = conditions.map(({ name }) => requireColumn(table, name, 'where'));
    const conditionsOn = (column: Column): Condition[] => conditions.filter((_, at) => columns[at] === column);
    const filters = [...new Set(columns)].map((column) => filterFor(column, conditionsOn(column)));
    return withRows(
      table,
      positionsWhere(table.rows, (row) => filters.every((passes) => passes(row))),
    );
  });
}

/** Whether `where` has a condition on this column. */
export function isFiltered({ name }: Column, where: string[] = []): boolean {
  return where.some((condition) => parseCondition(condition).name.toLowerCase() === name.toLowerCase());
}

/** A condition for each of the first values of these columns, which have one name. */
export function conditionsFor(columns: Column[]): string[] {
  return someTexts(columns, 50).map((text) => `${columns[0].name}=${text.slice(0, 200)}`);
}
