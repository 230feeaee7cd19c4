import { sharedDoubles } from '../../engine/matrix.js';
import { checkSize } from '../../engine/question/limits.js';
import type { FileContext } from '../context.js';
import { numberOf } from './cells.js';
import { Dictionary } from './dictionary.js';
import type { Column, Table } from './table.js';
import { cellsOf } from './thrift.js';

/** What pandas calls a column that has no name. */
export function unnamed(position: number): string {
  return `Unnamed: ${position}`;
}

function textFor(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString().replace('T00:00:00.000Z', '');
  if (cell instanceof Uint8Array) return Buffer.from(cell.buffer, cell.byteOffset, cell.length).toString('hex');
  if (typeof cell === 'object') return Array.isArray(cell) || ArrayBuffer.isView(cell) ? '[...]' : '{...}';
  return String(cell);
}

const locate: Table['locate'] = (row, { name }) => ({ row: row + 1, column: name });

/** Builds a table from cells that carry their own types. A cell that is never put is missing. */
export class TableBuilder {
  readonly table: Table;
  readonly #context: FileContext;
  readonly #byName = new Map<string, Column>();
  readonly #codes = new Map<Column, Uint32Array>();
  #texts?: Dictionary;

  constructor(context: FileContext, format: string, rows: number, explicit = false) {
    this.#context = context;
    this.table = { file: context.file, format, rows, columns: [], explicit, locate };
  }

  add(name: string, numbers?: Float64Array): Column {
    const { columns, rows } = this.table;
    this.#context.budget.checkWidth(columns.length + 1);
    this.#context.budget.spendCells(rows);
    const column = { name, numbers: numbers ?? cellsOf(Float64Array, rows).fill(Number.NaN) };
    // A first push would reserve room for sixteen more.
    if (columns.length === 0) this.table.columns = [column];
    else columns.push(column);
    this.#byName.set(name, column);
    return column;
  }

  addIndex(): Column {
    return Object.assign(this.add(unnamed(0)), { namesRows: true });
  }

  /** The column of that name, added if it is new. */
  column(name: string): Column {
    return this.#byName.get(name) ?? this.add(name);
  }

  put(column: Column, row: number, cell: unknown): void {
    if (typeof cell === 'number') column.numbers[row] = cell;
    else if (cell === null || cell === undefined) column.numbers[row] = Number.NaN;
    else if (typeof cell === 'bigint' && Number.isSafeInteger(Number(cell))) column.numbers[row] = Number(cell);
    else this.#putText(column, row, cell);
  }

  putRecord(row: number, record: Iterable<[name: string, cell: unknown]>): void {
    for (const [name, cell] of record) this.put(this.column(name), row, cell);
  }

  /** Marks a column of lists or records, which cannot be losses, without reading it. */
  putNested(column: Column): void {
    column.words = new Uint8Array(this.table.rows).fill(1);
    column.written = () => '[...]';
  }

  #putText(column: Column, row: number, cell: unknown): void {
    const text = textFor(cell).trim();
    // In a matrix, "0.5" is a mistake of the sender's. In a file of records it is how some writers spell numbers.
    const number = this.table.explicit && typeof cell === 'string' ? undefined : numberOf(text);
    column.numbers[row] = number ?? Number.NaN;
    if (number === undefined) {
      column.words ??= cellsOf(Uint8Array, this.table.rows);
      column.words[row] = 1;
    } else if (this.table.explicit) return;
    this.#texts ??= new Dictionary();
    this.#codesOf(column, this.#texts)[row] = this.#texts.codeOf(text) + 1;
    this.#context.budget.spendText(text.length, this.#texts.bytes);
  }

  #codesOf(column: Column, texts: Dictionary): Uint32Array {
    const known = this.#codes.get(column);
    if (known) return known;
    const codes = new Uint32Array(this.table.rows);
    this.#codes.set(column, codes);
    column.written = (row) => (codes[row] === 0 ? undefined : texts.textOf(codes[row] - 1));
    return codes;
  }
}

/** A matrix being filled: the cell in row i, column j of the file belongs at `i * rowStep + j * columnStep`. */
export interface Grid {
  table: Table;
  values: Float64Array;
  rowStep: number;
  columnStep: number;
  put(row: number, column: number, cell: unknown): void;
}

/** A table of models alone, laid out as the loss matrix is, so that it becomes that matrix without a copy. */
export function allocateGrid(
  context: FileContext,
  format: string,
  rows: number,
  columns: number,
  turned: boolean,
): Grid {
  const [samples, models] = turned ? [columns, rows] : [rows, columns];
  checkSize(samples, Math.max(models, 1), context.budget.limits);
  context.budget.checkWidth(models);
  const builder = new TableBuilder(context, format, samples, true);
  const { table } = builder;
  const values = sharedDoubles(samples * models);
  for (let model = 0; model < models; model++) {
    builder.add(String(model), values.subarray(model * samples, (model + 1) * samples));
  }
  if (!turned) {
    const put: Grid['put'] = (row, column, cell) => builder.put(table.columns[column], row, cell);
    return { table, values, rowStep: 1, columnStep: samples, put };
  }
  const lines = [...table.columns];
  table.turned = true;
  table.locate = (sample, model) => ({ row: lines.indexOf(model) + 1, column: String(sample) });
  const put: Grid['put'] = (row, column, cell) => builder.put(lines[row], column, cell);
  return { table, values, rowStep: samples, columnStep: 1, put };
}
