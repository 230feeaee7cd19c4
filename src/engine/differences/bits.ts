// 0/1 losses as bits, in the two orders in which the kernel reads them.
import { SWEEP_BLOCK } from '../kernel/layout.js';

export interface Bits {
  /** For each model, `columnWords` words with a bit for each row. */
  columns: Int32Array;
  columnWords: number;
  /** For each block of 32 models, a word for each row with a bit for each model. */
  rows: Int32Array;
}

/** `models` are the columns of `values` to take. */
export function packBits(values: Float64Array, samples: number, models: number[]): Bits {
  const columnWords = 2 * Math.ceil(samples / 64);
  const [byColumn, byRow] = [columnWords * models.length, samples * Math.ceil(models.length / SWEEP_BLOCK)];
  const words = new Int32Array(new SharedArrayBuffer(4 * (byColumn + byRow)));
  const [columns, rows] = [words.subarray(0, byColumn), words.subarray(byColumn)];
  for (let model = 0; model < models.length; model++) {
    const [source, block] = [models[model] * samples, Math.floor(model / SWEEP_BLOCK) * samples];
    for (let from = 0; from < samples; from += 32) {
      let word = 0;
      for (let row = from, end = Math.min(samples, from + 32); row < end; row++) {
        const bit = values[source + row] | 0;
        // A shift counts modulo 32.
        word |= bit << row;
        rows[block + row] |= bit << model;
      }
      columns[model * columnWords + (from >> 5)] = word;
    }
  }
  return { columns, columnWords, rows };
}
