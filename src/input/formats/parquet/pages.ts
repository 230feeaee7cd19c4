import type { ColumnMetaData, Compressors } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import type { Budget } from '../../budget.js';

// hyparquet believes the counts in a page, and one damaged count makes it grow an array until the process dies.

function check(holds: boolean): void {
  if (!holds) throw new Error('a page does not hold what it says');
}

/** Walks run-length encoded values until `count` are accounted for. Returns the sum of those one bit wide. */
function walkRuns(bytes: Uint8Array, width: number, count: number): number {
  let ones = 0;
  for (let at = 0, seen = 0; seen < count && width > 0; ) {
    let header = 0;
    for (let scale = 1, more = true; more; scale *= 128) {
      check(at < bytes.length && scale < 2 ** 35);
      header += (bytes[at] & 0x7f) * scale;
      more = bytes[at++] > 0x7f;
    }
    const length = Math.floor(header / 2);
    if (header % 2 === 0) {
      check(seen + length <= count + 8);
      ones += bytes[at] === 1 ? Math.min(length, count - seen) : 0;
      seen += length;
      at += Math.ceil(width / 8);
      continue;
    }
    const values = Math.min(8 * length, count - seen);
    for (let bit = 0; width === 1 && bit < values; bit++) ones += (bytes[at + (bit >> 3)] >> (bit & 7)) & 1;
    seen += 8 * length;
    at += length * width;
  }
  return ones;
}

function checkValues(values: Uint8Array, encoding: string, count: number): void {
  if (encoding === 'RLE') walkRuns(values.subarray(4), 1, count);
  else if (encoding.endsWith('_DICTIONARY') && count > 0) walkRuns(values.subarray(1), values[0], count);
}

/**
 * DuckDB starts a page of unsigned 32-bit integers with a zigzag number of 33 bits, of which hyparquet keeps 32. All
 * the page's values then have their top bit flipped. That number is the fourth varint.
 */
function losesTopBit(values: Uint8Array, encoding: string, { type }: ColumnMetaData): boolean {
  if (type !== 'INT32' || encoding !== 'DELTA_BINARY_PACKED') return false;
  let at = 0;
  for (let skipped = 0; skipped < 3 && at < values.length; at++) if (values[at] < 0x80) skipped++;
  return values.subarray(at, at + 4).every((byte) => byte >= 0x80) && (values[at + 4] & 0x10) !== 0;
}

export interface Rows {
  from: number;
  to: number;
}

interface Chunk {
  meta: ColumnMetaData;
  firstRow: number;
  rows: number;
  optional: boolean;
}

/**
 * Checks the pages of one flat column in one row group, and counts their content against the budget. Gives the rows
 * whose top bit hyparquet will get wrong.
 */
export function checkPages(
  bytes: Buffer,
  { meta, firstRow, rows, optional }: Chunk,
  compressors: Compressors,
  budget: Budget,
): Rows[] {
  const flipped: Rows[] = [];
  const start = Number(meta.dictionary_page_offset || meta.data_page_offset);
  const chunk = bytes.subarray(start, start + Number(meta.total_compressed_size));
  const reader = { view: new DataView(chunk.buffer, chunk.byteOffset, chunk.length), offset: 0 };
  for (let left = rows; left > 0; ) {
    const header = parquetHeader(reader);
    const { compressed_page_size: stored, uncompressed_page_size: size } = header;
    check(stored >= 0 && size >= 0 && reader.offset + stored <= chunk.length);
    budget.spendBytes(size);
    const page = chunk.subarray(reader.offset, reader.offset + stored);
    reader.offset += stored;
    if (header.type === 'DICTIONARY_PAGE') {
      check((header.dictionary_page_header?.num_values ?? Number.NaN) <= size + 2);
      continue;
    }
    const second = header.type === 'DATA_PAGE_V2' ? header.data_page_header_v2 : undefined;
    const { num_values: count = Number.NaN, encoding = '' } = second ?? header.data_page_header ?? {};
    check(count >= 0 && count <= left);
    const from = firstRow + rows - left;
    left -= count;
    const checkContent = (values: Uint8Array, present: number): void => {
      checkValues(values, encoding, present);
      if (present > 0 && losesTopBit(values, encoding, meta)) flipped.push({ from, to: from + count });
    };
    if (second) {
      const levels = second.definition_levels_byte_length + second.repetition_levels_byte_length;
      const present = optional ? walkRuns(page.subarray(second.repetition_levels_byte_length), 1, count) : count;
      check(present === count - second.num_nulls);
      const codec = second.is_compressed === false ? 'UNCOMPRESSED' : meta.codec;
      if (encoding === 'PLAIN' || present === 0) continue;
      checkContent(decompressPage(page.subarray(levels), size - levels, codec, compressors), present);
    } else {
      const content = decompressPage(page, size, meta.codec, compressors);
      const levels = optional ? 4 + new DataView(content.buffer, content.byteOffset).getUint32(0, true) : 0;
      checkContent(content.subarray(levels), optional ? walkRuns(content.subarray(4, levels), 1, count) : count);
    }
  }
  return flipped;
}
