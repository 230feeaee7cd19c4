import { CompressionType, type DataType, setCompressionCodec, Type, tableFromIPC } from '@uwdata/flechette';
import { decompressZstd } from 'hyparquet-compressors';
import type { Budget } from '../../budget.js';
import type { FileContext } from '../../context.js';
import { TableBuilder } from '../../tables/builder.js';
import type { Table } from '../../tables/table.js';
import { decodeLz4Frame } from '../shared/lz4.js';
import { markPandasIndex } from '../shared/pandas-index.js';
import { timestampText, timeText } from '../shared/timestamps.js';
import { checkMessages } from './messages.js';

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

/** Arrow's units are the second and each thousandth of the one before. */
function converterFor(outer: DataType): (cell: unknown) => unknown {
  const type = outer.typeId === Type.Dictionary ? outer.dictionary : outer;
  if (type.typeId !== Type.Time && type.typeId !== Type.Timestamp) return (cell) => cell;
  const toText = type.typeId === Type.Time ? timeText : timestampText;
  return (cell) => (cell === null ? cell : toText(BigInt(cell as number), 3 * type.unit));
}

/** Reads Arrow's file format (Feather) and its stream format. */
export function read(bytes: Buffer, context: FileContext): Table {
  checkMessages(bytes);
  meterCodecs(context.budget);
  const aligned = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  const arrow = tableFromIPC(aligned, { useBigInt: true, useBigIntTimestamp: true, useDate: true });
  const builder = new TableBuilder(context, 'arrow', arrow.numRows);
  for (const [position, { name, type }] of arrow.schema.fields.entries()) {
    const cells = arrow.getChildAt(position);
    if (cells.length !== arrow.numRows) throw new Error('its columns differ in length');
    const column = builder.add(name);
    if ('children' in type) {
      builder.putNested(column);
      continue;
    }
    const convert = converterFor(type);
    let row = 0;
    for (const batch of cells.data) {
      for (let at = 0; at < batch.length; at++) builder.put(column, row++, convert(batch.at(at)));
    }
  }
  return markPandasIndex(builder.table, arrow.schema.metadata?.get('pandas'));
}
