import { count } from '../../wording.js';
import type { FileContext } from '../context.js';
import {
  invalidLosses,
  type MarkList,
  nameModels,
  raggedRow,
  rowsOfLists,
  tableKey,
  withMarkLists,
} from '../request.js';
import { allocateGrid, TableBuilder } from '../tables/builder.js';
import type { Table } from '../tables/table.js';

type List = ArrayLike<unknown>;

function isList(value: unknown): value is List {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !isList(value);
}

function fromRows(rows: List, context: FileContext, turned: boolean): Table {
  const width = (rows[0] as List | undefined)?.length ?? 0;
  const { table, values, rowStep, columnStep, put } = allocateGrid(context, 'json', rows.length, width, turned);
  for (let row = 0; row < rows.length; row++) {
    const cells = rows[row];
    if (!isList(cells) || cells.length !== width) {
      const found = isList(cells) ? count(cells.length, 'value') : 'no list';
      throw raggedRow(undefined, row + 1, found, `the first has ${count(width, 'value')}`);
    }
    for (let column = 0, at = row * rowStep; column < width; column++, at += columnStep) {
      const cell = cells[column];
      if (typeof cell === 'number') values[at] = cell;
      else put(row, column, cell);
    }
  }
  return table;
}

function fromLists(lists: [string, unknown][], context: FileContext): Table {
  // A lone number for each model is a row of averages, which is refused later for what it is.
  const columns = lists.map(([, list]) => (isList(list) ? list : [list]));
  const rows = rowsOfLists(
    lists.map(([name], at) => [name, columns[at].length]),
    context,
  );
  const builder = new TableBuilder(context, 'json', rows, true);
  for (const [position, cells] of columns.entries()) {
    const column = builder.add(lists[position][0]);
    for (let row = 0; row < rows; row++) builder.put(column, row, cells[row]);
  }
  return builder.table;
}

function fromRecords(records: List, context: FileContext): Table {
  const builder = new TableBuilder(context, 'json', records.length);
  for (let row = 0; row < records.length; row++) {
    const record = records[row];
    if (!isRecord(record)) throw raggedRow(undefined, row + 1, 'no record', 'the first has one');
    builder.putRecord(row, Object.entries(record));
  }
  return builder.table;
}

function readLosses(key: string, { [key]: losses, models }: Record<string, unknown>, context: FileContext): Table {
  if (isRecord(losses)) return nameModels(fromLists(Object.entries(losses), context), models, true);
  if (!isList(losses)) throw invalidLosses(key);
  if (isRecord(losses[0])) return nameModels(fromRecords(losses, context), models, true);
  const rows = losses.length === 0 || isList(losses[0]) ? losses : [losses];
  return nameModels(fromRows(rows, context, context.options.layout === 'transposed'), models, false);
}

/** Reads the data of a request as a program holds it. */
export function readMemory(request: Record<string, unknown>, context: FileContext): Table {
  const listOf = (key: string): MarkList | undefined => {
    const list = request[key];
    if (list === undefined) return undefined;
    const fill: MarkList['fill'] = (builder, column) => {
      for (let row = 0; row < builder.table.rows; row++) builder.put(column, row, (list as List)[row]);
    };
    return { length: isList(list) ? list.length : undefined, fill };
  };
  const key = tableKey((name) => request[name] !== undefined, context.options);
  return withMarkLists(readLosses(key, request, context), listOf, context);
}
