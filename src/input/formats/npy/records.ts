// NumPy's structured arrays, as `DataFrame.to_records` makes them: the one kind of .npy that names its columns.
import type { FileContext } from '../../context.js';
import { TableBuilder } from '../../tables/builder.js';
import type { Table } from '../../tables/table.js';

export interface Field {
  name: string;
  /** Its title starts with "index". */
  namesRows: boolean;
  /** A letter and a size, such as f8 or U12. */
  type: string;
  isLittle: boolean;
}

const TEXT = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const FIELD = String.raw`\s*\((?:\((${TEXT}),\s*(${TEXT})\)|(${TEXT})),\s*'([<>|=]?)([^']*)'\),?`;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

type Reader = (view: DataView, at: number, isLittle: boolean) => number | bigint;

const NUMBERS: Record<string, Reader> = {
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u8: (view, at, isLittle) => view.getBigUint64(at, isLittle),
  i8: (view, at, isLittle) => view.getBigInt64(at, isLittle),
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
};

/** Records read together: few enough that they stay in the cache while each field is taken from them. */
const TILE_BYTES = 2 ** 18;

/** The text of a Python string literal. */
function unquote(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/\\(x\w{2}|u\w{4}|U\w{8}|.)/g, (_, code: string) =>
      code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    );
}

/** The fields that a header lists, and the rest of it. Nothing, unless it lists plain fields. */
export function fieldsIn(header: string): { fields: Field[]; rest: string } | undefined {
  const opening = /^\{\s*'descr':\s*\[/.exec(header);
  if (!opening) return undefined;
  const [pattern, fields] = [new RegExp(FIELD, 'y'), [] as Field[]];
  let end = opening[0].length;
  pattern.lastIndex = end;
  for (let found = pattern.exec(header); found; found = pattern.exec(header)) {
    const [, title = '', titled, plain, endian, type] = found;
    fields.push({
      name: unquote(titled ?? plain),
      namesRows: title.startsWith('index', 1),
      type,
      isLittle: endian !== '>',
    });
    end = pattern.lastIndex;
  }
  return header[end] === ']' ? { fields, rest: header.slice(end) } : undefined;
}

/** V is the padding between aligned fields. */
export function isReadable({ name, type }: Field): boolean {
  return Object.hasOwn(NUMBERS, type) || (name ? /^[SU]\d+$/ : /^V\d+$/).test(type);
}

function sizeOf({ type }: Field): number {
  return Number(type.slice(1)) * (type[0] === 'U' ? 4 : 1);
}

/** Bytes are taken as UTF-8. Either kind is padded with zeros. */
function textAt(data: Buffer, at: number, field: Field): string {
  let end = at + sizeOf(field);
  if (field.type[0] === 'S') {
    while (end > at && data[end - 1] === 0) end--;
    return data.toString('utf8', at, end);
  }
  while (end > at && data.readUInt32LE(end - 4) === 0) end -= 4;
  let text = '';
  for (let next = at; next < end; next += 4)
    text += String.fromCodePoint(field.isLittle ? data.readUInt32LE(next) : data.readUInt32BE(next));
  return text;
}

export function readRecords(fields: Field[], rows: number, data: Buffer, context: FileContext): Table {
  const size = fields.reduce((sum, field) => sum + sizeOf(field), 0);
  if (data.length !== rows * size) throw new Error(`its shape needs ${rows * size} bytes and it has ${data.length}`);
  const builder = new TableBuilder(context, 'npy', rows);
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  let offset = 0;
  const places = fields.flatMap((field) => {
    const start = offset;
    offset += sizeOf(field);
    return field.type[0] === 'V'
      ? []
      : { field, start, column: Object.assign(builder.add(field.name), { namesRows: field.namesRows }) };
  });
  const height = Math.ceil(TILE_BYTES / (size || 1));
  for (let from = 0; from < rows && places.length > 0; from += height) {
    for (const { field, start, column } of places) {
      const read: Reader | undefined = NUMBERS[field.type];
      for (let row = from, at = from * size + start; row < Math.min(rows, from + height); row++, at += size) {
        builder.put(column, row, read ? read(view, at, field.isLittle) : textAt(data, at, field));
      }
    }
  }
  return builder.table;
}
