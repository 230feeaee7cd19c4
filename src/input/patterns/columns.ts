// The columns that patterns make. They are ordinary ones, but that {model} and {sample} take those roles.
import type { CheckedOptions } from '../../../schemas/options.js';
import { badRequest } from '../../errors.js';
import { numberOf } from '../tables/cells.js';
import { type Column, remade, type Table } from '../tables/table.js';
import { oncePerText } from '../tables/thrift.js';
import type { Matched } from './notation.js';

/** What a file's own column is called once a pattern has taken its name. */
export function displaced(name: string): string {
  return `own.${name}`;
}

/** A column with each of these texts on so many rows in turn. */
export function matchedColumn(name: string, texts: string[], each: number): Column {
  const numbers = new Float64Array(texts.length * each);
  const parsed = texts.map((text) => numberOf(text));
  const words = parsed.includes(undefined) ? new Uint8Array(numbers.length) : undefined;
  for (const [at, number] of parsed.entries()) {
    numbers.fill(number ?? Number.NaN, at * each, (at + 1) * each);
    if (number === undefined) words?.fill(1, at * each, (at + 1) * each);
  }
  return { name, numbers, words, written: (row) => texts[Math.floor(row / each)], isLabel: true, isMatched: true };
}

/** The table with these names set free for new columns. */
export function freeing(table: Table, names: string[]): Table {
  const clash = table.columns.find(({ name, isMatched }) => isMatched && names.includes(name));
  if (clash) throw badRequest('conflicting-options', `Two patterns make a column {${clash.name}}. Rename one.`);
  if (!table.columns.some(({ name }) => names.includes(name))) return table;
  return remade(table, (column) =>
    names.includes(column.name) ? { ...column, name: displaced(column.name) } : column,
  );
}

/** The tables with what filePattern matched in their paths. */
export function withPathColumns(tables: Table[], matches?: Map<string, Matched>): Table[] {
  if (!matches) return tables;
  const [first = []] = matches.values();
  const makers = first.map(([name]) => oncePerText((text, rows) => matchedColumn(name, [text], rows)));
  return tables.map((whole) => {
    const matched = matches.get(whole.file ?? '') ?? [];
    const table = freeing(
      whole,
      matched.map(([name]) => name),
    );
    const columns = matched.map(([, text], at) => makers[at](text, table.rows));
    return { ...table, columns: columns.concat(table.columns) };
  });
}

/** Sets the options that matched columns of these names stand for, unless they are given. */
export function takeRoles(names: string[], options: CheckedOptions): void {
  if (names.includes('model')) options.modelColumn ??= ['model'];
  if (names.includes('sample')) options.sampleColumn ??= ['sample'];
}
