import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import {
  type AsyncBuffer,
  type Compressors,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type SchemaElement,
} from 'hyparquet';
import { decompressLz4, decompressZstd } from 'hyparquet-compressors';
import type { FileContext } from '../../context.js';
import { TableBuilder } from '../../tables/builder.js';
import type { Table } from '../../tables/table.js';
import { decodeLz4Block } from '../shared/lz4.js';
import { markPandasIndex } from '../shared/pandas-index.js';
import { timestampText, timeText } from '../shared/timestamps.js';
import { checkPages, type Rows } from './pages.js';

/** Each stops at the size that the page claims. Snappy is built into hyparquet. */
const compressors: Compressors = {
  GZIP: (page, size) => gunzipSync(page, { maxOutputLength: size + 1 }),
  BROTLI: (page, size) => brotliDecompressSync(page, { maxOutputLength: size + 1 }),
  ZSTD: (page, size) => decompressZstd(page, new Uint8Array(size)),
  LZ4: decompressLz4,
  LZ4_RAW: (page, size) => {
    const content = new Uint8Array(size);
    return content.subarray(0, decodeLz4Block(page, content, 0));
  },
};

const parsers = {
  timestampFromMicroseconds: (ticks: bigint) => timestampText(ticks, 6),
  timestampFromNanoseconds: (ticks: bigint) => timestampText(ticks, 9),
};

const DIGITS: Record<string, number | undefined> = { MILLIS: 3, MICROS: 6, NANOS: 9, TIME_MILLIS: 3, TIME_MICROS: 6 };

/** Types that hold no number, and that hyparquet refuses or would parse. */
function isOpaque({ converted_type: old, logical_type: type }: SchemaElement): boolean {
  return ['INTERVAL', 'BSON'].includes(old ?? '') || ['GEOMETRY', 'GEOGRAPHY'].includes(type?.type ?? '');
}

/** hyparquet gives a time of day as a plain number. */
function converterFor({ converted_type: old, logical_type: type }: SchemaElement): (cell: unknown) => unknown {
  const digits = DIGITS[type?.type === 'TIME' ? type.unit : (old ?? '')];
  return (cell) =>
    digits === undefined || cell === null || cell === undefined ? cell : timeText(BigInt(cell as number), digits);
}

export async function read(bytes: Buffer, context: FileContext): Promise<Table> {
  const file: AsyncBuffer = {
    byteLength: bytes.length,
    slice: (start, end) => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
  const metadata = await parquetMetadataAsync(file);
  const rows = Number(metadata.num_rows);
  const groupRows = metadata.row_groups.map((group) => Number(group.num_rows));
  const fields = parquetSchema(metadata).children;
  if (rows * fields.length > context.budget.cellsLeft) context.budget.spendCells(rows * fields.length);
  if (groupRows.some((size) => !(size >= 0)) || groupRows.reduce((sum, size) => sum + size, 0) !== rows) {
    throw new Error('its row groups do not add up to its rows');
  }
  context.budget.spendBytes(-bytes.length);
  const builder = new TableBuilder(context, 'parquet', rows);
  for (const { element, children } of fields) {
    const column = builder.add(element.name);
    if (children.length > 0 || element.repetition_type === 'REPEATED' || isOpaque(element)) {
      builder.putNested(column);
      continue;
    }
    const flipped: Rows[] = [];
    let firstRow = 0;
    for (const [position, { columns }] of metadata.row_groups.entries()) {
      const meta = columns.find((chunk) => chunk.meta_data?.path_in_schema[0] === element.name)?.meta_data;
      if (!meta) throw new Error('a row group lacks a column');
      const chunk = { meta, firstRow, rows: groupRows[position], optional: element.repetition_type !== 'REQUIRED' };
      flipped.push(...checkPages(bytes, chunk, compressors, context.budget));
      firstRow += chunk.rows;
    }
    // A scan keeps what it last read of each column, so each column gets its own.
    const scan = await parquetScan({
      file,
      metadata,
      compressors,
      parsers,
      columns: [element.name],
      useOffsetIndex: false,
    });
    const convert = converterFor(element);
    for (const { rowStart, rowEnd } of scan.ranges) {
      const cells = await scan.readColumn({ column: element.name, rowStart, rowEnd });
      if (cells.length !== rowEnd - rowStart) throw new Error('a column is shorter than its row group');
      for (let row = rowStart; row < rowEnd; row++) builder.put(column, row, convert(cells[row - rowStart]));
    }
    for (const { from, to } of flipped) {
      for (let row = from; row < to; row++) column.numbers[row] = (column.numbers[row] + 2 ** 31) % 2 ** 32;
    }
  }
  return markPandasIndex(builder.table, metadata.key_value_metadata?.find(({ key }) => key === 'pandas')?.value);
}
