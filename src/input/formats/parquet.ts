import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { type AsyncBuffer, type Compressors, parquetMetadataAsync, parquetScan, parquetSchema } from 'hyparquet';
import { decompressLz4, decompressZstd } from 'hyparquet-compressors';
import { TableBuilder } from '../tables/builder.js';
import type { Source, Table } from '../tables/table.js';
import { decodeLz4Block } from './lz4.js';
import { markPandasIndex } from './pandas-index.js';
import { checkPages } from './parquet-pages.js';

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

export async function read(bytes: Buffer, source: Source): Promise<Table> {
  const file: AsyncBuffer = {
    byteLength: bytes.length,
    slice: (start, end) => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
  const metadata = await parquetMetadataAsync(file);
  const rows = Number(metadata.num_rows);
  const groupRows = metadata.row_groups.map((group) => Number(group.num_rows));
  const fields = parquetSchema(metadata).children;
  if (rows * fields.length > source.budget.cellsLeft) source.budget.spendCells(rows * fields.length);
  if (groupRows.some((size) => !(size >= 0)) || groupRows.reduce((sum, size) => sum + size, 0) !== rows) {
    throw new Error('its row groups do not add up to its rows');
  }
  source.budget.spendBytes(-bytes.length);
  const builder = new TableBuilder(source, 'parquet', rows);
  for (const { element, children } of fields) {
    const column = builder.add(element.name);
    if (children.length > 0 || element.repetition_type === 'REPEATED') {
      builder.putNested(column);
      continue;
    }
    for (const [position, { columns }] of metadata.row_groups.entries()) {
      const meta = columns.find((chunk) => chunk.meta_data?.path_in_schema[0] === element.name)?.meta_data;
      if (!meta) throw new Error('a row group lacks a column');
      const chunk = { meta, rows: groupRows[position], optional: element.repetition_type !== 'REQUIRED' };
      checkPages(bytes, chunk, compressors, source.budget);
    }
    // A scan keeps what it last read of each column, so each column gets its own.
    const scan = await parquetScan({ file, metadata, compressors, columns: [element.name], useOffsetIndex: false });
    for (const { rowStart, rowEnd } of scan.ranges) {
      const cells = await scan.readColumn({ column: element.name, rowStart, rowEnd });
      if (cells.length !== rowEnd - rowStart) throw new Error('a column is shorter than its row group');
      for (let row = rowStart; row < rowEnd; row++) builder.put(column, row, cells[row - rowStart]);
    }
  }
  return markPandasIndex(builder.table, metadata.key_value_metadata?.find(({ key }) => key === 'pandas')?.value);
}
