import { CompressionType, setCompressionCodec, tableFromIPC } from '@uwdata/flechette';
import { decompressZstd } from 'hyparquet-compressors';
import type { Budget } from '../budget.js';
import { TableBuilder } from '../tables/builder.js';
import type { Source, Table } from '../tables/table.js';
import { checkMessages } from './arrow-messages.js';
import { decodeLz4Frame } from './lz4.js';
import { markPandasIndex } from './pandas-index.js';

type Decoder = (bytes: Uint8Array, size: number) => Uint8Array;

/** Codecs are global in flechette. Decoding never yields, so these serve one file only. */
function meterCodecs(budget: Budget): void {
  const set = (type: Parameters<typeof setCompressionCodec>[0], decoder: Decoder): void => {
    const decode: Decoder = (bytes, size) => {
      budget.spendBytes(Math.max(0, size - bytes.length));
      return size === 0 ? new Uint8Array(0) : decoder(bytes, size);
    };
    setCompressionCodec(type, { decode, encode: (bytes) => bytes });
  };
  set(CompressionType.LZ4_FRAME, decodeLz4Frame);
  set(CompressionType.ZSTD, (bytes, size) => decompressZstd(bytes, new Uint8Array(size)));
}

/** Reads Arrow's file format (Feather) and its stream format. */
export function read(bytes: Buffer, source: Source): Table {
  checkMessages(bytes);
  meterCodecs(source.budget);
  const aligned = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  const arrow = tableFromIPC(aligned, { useBigInt: true, useDate: true });
  const builder = new TableBuilder(source, 'arrow', arrow.numRows);
  for (const [position, { name, type }] of arrow.schema.fields.entries()) {
    const cells = arrow.getChildAt(position);
    if (cells.length !== arrow.numRows) throw new Error('its columns differ in length');
    const column = builder.add(name);
    if ('children' in type) {
      builder.putNested(column);
      continue;
    }
    let row = 0;
    for (const batch of cells.data) {
      for (let at = 0; at < batch.length; at++) builder.put(column, row++, batch.at(at));
    }
  }
  return markPandasIndex(builder.table, arrow.schema.metadata?.get('pandas'));
}
