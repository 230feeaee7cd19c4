import { badData } from '../../../errors.js';
import { count, quote } from '../../../wording.js';
import type { FileContext } from '../../context.js';
import { allocateGrid } from '../../tables/builder.js';
import { describeFile, inFile, type Table } from '../../tables/table.js';
import { type Field, fieldsIn, isReadable, readRecords } from './records.js';

type Numbers = ArrayLike<number | bigint>;

const ARRAYS: Record<string, new (buffer: ArrayBufferLike, offset: number, length: number) => Numbers> = {
  b1: Uint8Array,
  i1: Int8Array,
  u1: Uint8Array,
  i2: Int16Array,
  u2: Uint16Array,
  i4: Int32Array,
  u4: Uint32Array,
  i8: BigInt64Array,
  u8: BigUint64Array,
  f2: Uint16Array,
  f4: Float32Array,
  f8: Float64Array,
};

/** Lines transposed together: few enough that the next cell of each is still in the cache. */
const TILE = 32;

/** Room for the names of as many columns as a table may have. */
const LONGEST_HEADER = 2 ** 23;

interface Header {
  type: string;
  bigEndian: boolean;
  fortran: boolean;
  shape: number[];
  /** Of a structured array. */
  fields?: Field[];
  data: Buffer;
}

function readHeader(bytes: Buffer, file: string | undefined): Header {
  const start = bytes[6] === 1 ? 10 : 12;
  const end = start + (bytes[6] === 1 ? bytes.readUInt16LE(8) : bytes.readUInt32LE(8));
  const whole = bytes.toString(bytes[6] < 3 ? 'latin1' : 'utf8', start, Math.min(end, LONGEST_HEADER));
  const { fields, rest: text = whole } = fieldsIn(whole) ?? {};
  const order = /'fortran_order':\s*(True|False)/.exec(text);
  const shape = /'shape':\s*\(([\d\sL,]*)\)/.exec(text);
  if (!order || !shape || end > bytes.length) throw new Error('its header cannot be read');
  const [, endian, type = 'records'] = /'descr':\s*'([<>|=]?)([^']*)'/.exec(text) ?? [];
  const sizes = (shape[1].match(/\d+/g) ?? []).map(Number);
  while (sizes.length > 2 && sizes.includes(1)) sizes.splice(sizes.lastIndexOf(1), 1);
  const odd = fields?.find((field) => !isReadable(field));
  if (odd) {
    const detail = `${describeFile(file)} has the field ${quote(odd.name)} of type ${quote(odd.type)}. Make it numbers, or text of a fixed width.`;
    throw badData('unsupported-array', detail, { ...inFile(file), column: odd.name });
  }
  if (fields ? sizes.length !== 1 : !Object.hasOwn(ARRAYS, type) || sizes.length > 2) {
    throw badData(
      'unsupported-array',
      `${describeFile(file)} holds ${count(sizes.length, 'dimension')} of type ${quote(type)}. ` +
        'Save a matrix of floats, integers or booleans, with a row for each sample.',
      inFile(file),
    );
  }
  return {
    type,
    bigEndian: endian === '>',
    fortran: order[1] === 'True',
    shape: sizes,
    fields,
    data: bytes.subarray(end),
  };
}

function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  const beyond = fraction === 0 ? Number.POSITIVE_INFINITY : Number.NaN;
  const size = exponent === 0x1f ? beyond : (exponent === 0 ? 2 * fraction : 1024 + fraction) * 2 ** (exponent - 25);
  return bits & 0x8000 ? -size : size;
}

function numbersOf({ type, bigEndian, data }: Header, length: number): Numbers {
  const size = Number(type[1]);
  if (data.length !== length * size)
    throw new Error(`its shape needs ${length * size} bytes and it has ${data.length}`);
  const swap = bigEndian && size > 1;
  const bytes = swap || data.byteOffset % size !== 0 ? Buffer.from(new Uint8Array(data).buffer) : data;
  if (swap) bytes[`swap${8 * size}` as 'swap16']();
  const numbers = new ARRAYS[type](bytes.buffer, bytes.byteOffset, length);
  if (type !== 'f2') return numbers;
  const halves = new Float32Array(length);
  for (let at = 0; at < length; at++) halves[at] = fromHalf(numbers[at] as number);
  return halves;
}

function transpose(from: Numbers, into: Float64Array, lines: number, length: number): void {
  for (let firstLine = 0; firstLine < lines; firstLine += TILE) {
    const lastLine = Math.min(firstLine + TILE, lines);
    for (let at = 0; at < length; at++) {
      for (let line = firstLine; line < lastLine; line++) into[at * lines + line] = Number(from[line * length + at]);
    }
  }
}

/** Reads NumPy's format straight into the loss matrix. */
export function read(bytes: Buffer, context: FileContext): Table {
  const header = readHeader(bytes, context.file);
  const { shape, fortran, fields } = header;
  if (fields) return readRecords(fields, shape[0], header.data, context);
  const turned = context.options.layout === 'transposed';
  // A flat array alone is a row of averages. Beside other files it is one model's losses.
  const flat = context.alone || turned ? [1, shape[0] ?? 1] : [shape[0] ?? 1, 1];
  const [rows, columns] = shape.length === 2 ? shape : flat;
  const { table, values } = allocateGrid(context, 'npy', rows, columns, turned);
  const numbers = numbersOf(header, values.length);
  const [lines, length] = fortran === turned ? [table.rows, table.columns.length] : [1, values.length];
  transpose(numbers, values, lines, length);
  return table;
}
