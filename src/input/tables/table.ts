import type { CheckedOptions } from '../../../schemas/options.js';
import type { Warning } from '../../../schemas/result.js';
import { LONGEST_NAME } from '../../engine/question/limits.js';
import { type ArgminError, badData, type Place } from '../../errors.js';
import { nearest, quote, quoteSome } from '../../wording.js';
import type { Budget } from '../budget.js';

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
}

/** What every format is read into. */
export interface Table {
  file?: string;
  sheet?: string;
  format: string;
  rows: number;
  columns: Column[];
  /** Every column is a model, so none is guessed to be an id. */
  explicit?: boolean;
  /** The columns that a request lists as its models. */
  models?: Column[];
  /** The column of a log that holds the score to compare. */
  value?: Column;
  /** The file had a row per model, and these columns are those rows. */
  turned?: boolean;
  /** Where the file has this cell. */
  locate(row: number, column: Column): Pick<Place, 'row' | 'column'>;
}

/** What the stages that read one request share. */
export interface Context {
  options: CheckedOptions;
  budget: Budget;
  warnings: Warning[];
}

/** The context of reading one file. */
export interface Source extends Context {
  file?: string;
  /** The request has no other file. */
  alone: boolean;
}

const MOST_CHOICES = 200;

/** A cell as text, which is empty when nothing was written. */
export function textOf(column: Column, row: number): string {
  return column.written?.(row) ?? (Number.isNaN(column.numbers[row]) ? '' : String(column.numbers[row]));
}

export function namesOf(columns: Column[]): string[] {
  return columns.map(({ name }) => name);
}

/** A refusal that one of these values of an option would settle. */
export function ask(code: string, detail: string, option: keyof CheckedOptions, choices: string[]): ArgminError {
  const offered = choices.filter(({ length }) => length <= LONGEST_NAME).slice(0, MOST_CHOICES);
  return badData(code, detail, { option, ...(offered.length > 0 && { choices: offered }) });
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
  throw ask('unknown-column', detail, option, option === 'where' ? [] : names);
}

export function requireColumn(table: Table, name: string, option: keyof CheckedOptions): Column {
  return findInSome([table], name, option)[0];
}

/** Narrows a table, in place, to these rows, which are in rising order. */
export function keepRows(table: Table, kept: Uint32Array): void {
  const pick = <Cells extends Float64Array | Uint8Array>(cells: Cells): Cells => {
    for (let row = 0; row < kept.length; row++) cells[row] = cells[kept[row]];
    return cells.subarray(0, kept.length) as Cells;
  };
  for (const column of table.columns) {
    const { written } = column;
    column.numbers = pick(column.numbers);
    column.words &&= pick(column.words);
    if (!column.words?.includes(1)) column.words = undefined;
    column.written = written && ((row) => written(kept[row]));
  }
  const { locate } = table;
  table.locate = (row, column) => locate(kept[row], column);
  table.rows = kept.length;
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
