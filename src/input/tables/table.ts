import type { CheckedOptions } from '../../../schemas/options.js';
import type { MarkKind } from '../../engine/design/marks.js';
import { badData, type Place } from '../../errors.js';
import { nearest, quote, quoteSome } from '../../wording.js';
import { ask, type RecordsFound } from '../unsettled.js';

/** A cell is a number, a word (any other text) or missing. */
export interface Column {
  name: string;
  /** NaN for a word and for a missing cell. */
  numbers: Float64Array;
  /** 1 for each word. Absent when there is none. */
  words?: Uint8Array;
  /** A cell as it was written, if it was text: the id "007" is not the id "7". */
  written?: (row: number) => string | undefined;
  /** The format itself says that this column names the rows. */
  namesRows?: boolean;
  /** The format or the tool says that it holds no results: it tells where a record is, or comes from above it. */
  isLabel?: boolean;
  /** The tool or the request says that it holds what the models predict. */
  isTruth?: boolean;
  /** A pattern made it. */
  isMatched?: boolean;
  /** It says which row a stacked value stood in. */
  isRowNumber?: boolean;
}

export type MarkColumns = Partial<Record<MarkKind, Column>>;

/** What every format is read into. Reading never changes it, so that many plans can be tried on it. */
export interface Table {
  file?: string;
  sheet?: string;
  format: string;
  rows: number;
  columns: Column[];
  /** Every column is a model, so none is guessed to be an id. */
  explicit?: boolean;
  /** What a header's upper row calls all the values. */
  title?: string;
  /** It came under the key `losses`, beside these options. */
  request?: CheckedOptions;
  /** The path at which nested JSON was read. */
  records?: string;
  /** Other paths at which the file has records. */
  otherRecords?(): RecordsFound[];
  /** The mean that a tool's file states for this score. */
  reported?(score: string): number | undefined;
  /** Columns that count only when an option for clusters, weights, groups or costs names them, as a log's metadata. */
  aside?: Column[];
  /** The lists that a request has beside its losses. They are among `aside`. */
  marks?: MarkColumns;
  /** The columns that a request or a tool lists as those with values. */
  listed?: Column[];
  /** A tool's names for rows that are models, and the columns that they were made from. */
  rowNames?: { names: string[]; columns: Column[] };
  /** The column of a log that holds the score to compare. */
  value?: Column;
  /** The file had a row per model, and these columns are those rows. */
  turned?: boolean;
  /** Where the file has this cell. */
  locate(row: number, column: Column): Pick<Place, 'row' | 'column'>;
}

/** A cell as text, which is empty when nothing was written. */
export function textOf(column: Column, row: number): string {
  return column.written?.(row) ?? (Number.isNaN(column.numbers[row]) ? '' : String(column.numbers[row]));
}

export function namesOf(columns: Column[]): string[] {
  return columns.map(({ name }) => name);
}

export function distinctNames(columns: Column[]): string[] {
  return [...new Set(namesOf(columns))];
}

export function inFile(file: string | undefined): Place {
  return file === undefined ? {} : { file };
}

export function placeOf(table: Table, row: number, column: Column): Place {
  return { ...inFile(table.file), ...table.locate(row, column) };
}

/** 'row 3, column "a" of "losses.csv"'. */
export function describePlace({ file, row, column }: Place): string {
  const cell = [row !== undefined && `row ${row}`, column !== undefined && `column ${quote(column)}`].filter(Boolean);
  return [cell.join(', '), file !== undefined && quote(file)].filter(Boolean).join(' of ');
}

/** A file at the start of a sentence. */
export function describeFile(file: string | undefined): string {
  return file === undefined ? 'The data' : `The file ${quote(file)}`;
}

/** The column of that name, in any case if the spelling leaves no doubt. */
export function findColumn({ columns }: Table, name: string): Column | undefined {
  const exact = columns.filter((column) => column.name === name);
  if (exact.length > 1) {
    throw badData('repeated-column', `${exact.length} columns are named ${quote(name)}. Rename all but one.`, {
      column: name,
    });
  }
  if (exact.length === 1) return exact[0];
  const loose = columns.filter((column) => column.name.toLowerCase() === name.toLowerCase());
  return loose.length === 1 ? loose[0] : undefined;
}

/** The column that an option names, in each table that has it. One table at least must. */
export function findInSome(tables: Table[], name: string, option: keyof CheckedOptions): Column[] {
  const found = tables.flatMap((table) => findColumn(table, name) ?? []);
  if (found.length > 0) return found;
  const names = [...new Set(tables.flatMap(({ columns }) => namesOf(columns)))];
  const file = tables.length === 1 ? tables[0].file : undefined;
  const hint = names.length > 0 ? ` The nearest is ${quote(nearest(name, names))}, of ${quoteSome(names, 8)}.` : '';
  const detail = `${describeFile(file)} has no column ${quote(name)}, which ${option} names.${hint}`;
  throw ask('unknown-column', detail, option, option === 'where' ? [] : names, []);
}

export function requireColumn(table: Table, name: string, option: keyof CheckedOptions): Column {
  return findColumn(table, name) ?? findInSome([table], name, option)[0];
}

export function withAside(table: Table): Table {
  return table.aside ? { ...table, columns: [...table.columns, ...table.aside] } : table;
}

/** Copies the cells of these rows. */
export function pickRows<Cells extends Float64Array | Uint8Array>(cells: Cells, kept: Uint32Array, into: Cells): Cells {
  for (let row = 0; row < kept.length; row++) into[row] = cells[kept[row]];
  return into;
}

/** The table with each column made anew. `rowOf` gives the row that each of the new ones was. */
export function remade(table: Table, remake: (column: Column) => Column, rowOf = (row: number): number => row): Table {
  const twins = new Map(withAside(table).columns.map((column) => [column, remake(column)]));
  const twinOf = (column: Column): Column => twins.get(column) as Column;
  const originals = new Map([...twins].map(([original, column]) => [column, original]));
  return {
    ...table,
    columns: table.columns.map(twinOf),
    aside: table.aside?.map(twinOf),
    marks:
      table.marks && Object.fromEntries(Object.entries(table.marks).map(([kind, column]) => [kind, twinOf(column)])),
    listed: table.listed?.map(twinOf),
    value: table.value && twins.get(table.value),
    locate: (row, column) => table.locate(rowOf(row), originals.get(column) ?? column),
  };
}

/** The table with only these rows, which are in rising order. */
export function withRows(table: Table, kept: Uint32Array): Table {
  if (kept.length === table.rows) return table;
  const narrow = ({ numbers, words, written, ...rest }: Column): Column => {
    const keptWords = words && pickRows(words, kept, new Uint8Array(kept.length));
    return {
      ...rest,
      numbers: pickRows(numbers, kept, new Float64Array(kept.length)),
      words: keptWords?.includes(1) ? keptWords : undefined,
      written: written && ((row) => written(kept[row])),
    };
  };
  return { ...remade(table, narrow, (row) => kept[row]), rows: kept.length };
}

/** The positions, from 0 up to `length`, that pass. */
export function positionsWhere(length: number, passes: (position: number) => boolean): Uint32Array {
  const positions = new Uint32Array(length);
  let found = 0;
  for (let position = 0; position < length; position++) {
    if (passes(position)) positions[found++] = position;
  }
  return positions.subarray(0, found);
}
