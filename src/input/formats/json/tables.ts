import { badData } from '../../../errors.js';
import { count, quote } from '../../../wording.js';
import type { FileContext } from '../../context.js';
import { raggedList, raggedRow, rowsOfLists } from '../../request.js';
import { allocateGrid, type Grid, TableBuilder, unnamed } from '../../tables/builder.js';
import { Dictionary } from '../../tables/dictionary.js';
import type { Column, Table } from '../../tables/table.js';
import { JsonNode } from './node.js';
import { readPlainList } from './plain-list.js';
import type { JsonText } from './text.js';

const [COMMA, OPEN_LIST, CLOSE_LIST, ZERO] = Buffer.from(',[]0');

/** From here on, the trip through the kernel pays. */
const LONG_LIST = 12;

/** The values of JSON, and how many there are, without holding them all. */
export interface Nodes {
  size: number;
  items(): Iterable<JsonNode>;
}

/** Reads a list of exactly `length` plain numbers and returns its end, or returns -1 on meeting anything else. */
function readNumbers(
  text: JsonText,
  start: number,
  length: number,
  into: Float64Array,
  first: number,
  step: number,
): number {
  const { bytes, numbers } = text;
  if (bytes[start] !== OPEN_LIST || length === 0) return -1;
  const end = length >= LONG_LIST ? readPlainList(bytes, start, length, into, first, step) : -1;
  if (end >= 0) return end;
  let at = start;
  for (let item = 1, target = first; item <= length; item++, target += step) {
    // Losses of 0 and 1 are common, and need none of the scanner's care.
    const digit = bytes[at + 1] - ZERO;
    if (bytes[at + 2] === COMMA && digit >= 0 && digit <= 9 && item < length) {
      into[target] = digit;
      at += 2;
      continue;
    }
    const number = numbers.read(text.skipSpace(at + 1));
    at = text.skipSpace(numbers.end);
    if (Number.isNaN(number) || bytes[at] !== (item < length ? COMMA : CLOSE_LIST)) return -1;
    into[target] = number;
  }
  return at + 1;
}

function checkRow(node: JsonNode, row: number, width: number): void {
  if (node.kind === 'list' && node.size === width) return;
  const found = node.kind === 'list' ? count(node.size, 'value') : 'no list';
  throw raggedRow(node.text.file, row + 1, found, `the first has ${count(width, 'value')}`);
}

/** Reads the row that starts here, and returns its end. */
function readRow(text: JsonText, start: number, row: number, width: number, grid: Grid): number {
  const end = readNumbers(text, start, width, grid.values, row * grid.rowStep, grid.columnStep);
  if (end >= 0) return end;
  const node = new JsonNode(text, start);
  // A fault in the JSON itself comes before one in its shape.
  for (const item of node.size === width ? [] : node.items()) item.cell();
  checkRow(node, row, width);
  let column = 0;
  for (const item of node.items()) grid.put(row, column++, item.cell());
  return node.end;
}

/** `[[0.1, 0.2], ...]`: a matrix. A flat list is one row, or one model's values if other files come with it. */
export function fromRows(list: JsonNode, context: FileContext): Table {
  const { text } = list;
  const first = list.first();
  const turned = context.options.layout === 'transposed';
  if (first?.kind === 'cell') {
    const grid = allocateGrid(context, 'json', 1, list.size, turned || !context.alone);
    readRow(text, list.start, 0, list.size, grid);
    return { ...grid.table, turned };
  }
  const width = first?.size ?? 0;
  const grid = allocateGrid(context, 'json', list.size, width, turned);
  for (let row = 0, at = list.start; row < list.size; row++) {
    at = text.skipSpace(readRow(text, text.skipSpace(at + 1), row, width, grid));
    if (text.bytes[at] !== (row < list.size - 1 ? COMMA : CLOSE_LIST)) throw text.malformed(at, 'a comma');
  }
  return grid.table;
}

/** Rows of any cells. They are named by `names`, else by a first row of text, else by position. */
export function fromNamedRows(rows: Nodes, format: string, context: FileContext, names?: JsonNode): Table {
  const [first] = rows.items();
  const top = names ?? first;
  context.budget.checkWidth(top?.size ?? 0);
  const cells = Array.from(top?.items() ?? [], (item) => item.cell());
  const headed = !names && (context.options.header ?? cells.every((cell) => typeof cell === 'string'));
  const builder = new TableBuilder(context, format, rows.size - Number(headed));
  const columns = cells.map((cell, at) => builder.add(names || headed ? String(cell) || unnamed(at) : String(at)));
  let row = -Number(headed);
  for (const node of rows.items()) {
    checkRow(node, row + Number(headed), columns.length);
    let column = 0;
    for (const item of row < 0 ? [] : node.items()) builder.put(columns[column++], row, item.cell());
    row++;
  }
  return builder.table;
}

/** A lone number for each model is a row of averages, which is refused later for what it is. */
function lengthOf({ kind, size }: JsonNode): number {
  return kind === 'list' ? size : 1;
}

function putItems(builder: TableBuilder, column: Column, list: JsonNode): void {
  if (readNumbers(list.text, list.start, lengthOf(list), column.numbers, 0, 1) >= 0) return;
  let row = 0;
  for (const item of list.kind === 'list' ? list.items() : [list]) builder.put(column, row++, item.cell());
}

export function putList(builder: TableBuilder, column: Column, list: JsonNode): void {
  const { file, rows } = builder.table;
  if (lengthOf(list) !== rows) throw raggedList(file, column.name, lengthOf(list), rows);
  putItems(builder, column, list);
}

/** `{"a": [0.1, ...], ...}`: a list for each column. */
export function fromLists(map: JsonNode, context: FileContext, explicit: boolean): Table {
  context.budget.checkWidth(map.size);
  const lists = [...map.entries()];
  const rows = rowsOfLists(
    lists.map(([name, list]) => [name, lengthOf(list)]),
    context,
  );
  const builder = new TableBuilder(context, 'json', rows, explicit);
  for (const [name, list] of lists) putItems(builder, builder.add(name), list);
  return builder.table;
}

/** `{"a": {"0": 0.1, ...}, ...}`, as pandas writes by default: for each column, its values by row name. */
export function fromMaps(map: JsonNode, context: FileContext): Table {
  context.budget.checkWidth(map.size);
  const ids = new Dictionary();
  for (const [, cells] of map.entries()) {
    for (const [id] of cells.entries()) ids.codeOf(id);
  }
  const builder = new TableBuilder(context, 'json', ids.size);
  const index = builder.addIndex();
  for (let row = 0; row < ids.size; row++) builder.put(index, row, ids.textOf(row));
  for (const [name, cells] of map.entries()) {
    const column = builder.add(name);
    const seen = new Uint8Array(ids.size);
    for (const [id, node] of cells.entries()) {
      const row = ids.codeOf(id);
      if (seen[row]++) throw badData('repeated-samples', `${quote(name)} has two values for ${quote(id)}.`);
      builder.put(column, row, node.cell());
    }
  }
  return builder.table;
}
