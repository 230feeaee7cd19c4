// 0/1 losses as bits, in the two orders in which the kernel reads them.
import { SWEEP_BLOCK } from '../kernel/layout.js';
import type { Summary } from '../math/summary.js';

export interface Bits {
  /** For each model, `columnWords` words with a bit for each row. */
  columns: Int32Array;
  columnWords: number;
  /** For each block of 32 models, a word for each row with a bit for each model. */
  rows: Int32Array;
}

/** One column's words. Its summary and both orders come from these, since each pass over a large matrix is costly. */
export function packColumn(values: Float64Array): Int32Array {
  const words = new Int32Array(2 * Math.ceil(values.length / 64));
  for (let from = 0; from < values.length; from += 32) {
    let word = 0;
    // A shift counts modulo 32.
    for (let row = from, end = Math.min(values.length, from + 32); row < end; row++) word |= values[row] << row;
    words[from >> 5] = word;
  }
  return words;
}

/** As `summarize`, from a column's words. Its sums are exact. */
export function summarizeBits(words: Int32Array, n: number): Summary {
  let sum = 0;
  let checksum = 0;
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const pairs = word - ((word >>> 1) & 0x55555555);
    const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    sum += Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
    checksum = Math.imul(checksum ^ (checksum >>> 15) ^ word, 0x01000193);
  }
  return { sum, sumError: 0, sd: Math.sqrt((sum * (n - sum)) / (n * (n - 1))), magnitude: Math.min(1, sum), checksum };
}

/** Mirrors 32 words of 32 bits, by swapping ever smaller squares across the diagonal. */
function transpose(square: Int32Array): void {
  for (let side = 16, mask = 0xffff; side > 0; side >>= 1, mask ^= mask << side) {
    for (let at = 0; at < 32; at++) {
      if (at & side) continue;
      const differing = ((square[at] >>> side) ^ square[at + side]) & mask;
      square[at] ^= differing << side;
      square[at + side] ^= differing;
    }
  }
}

/** From each model's words. */
export function bitsOf(packed: Int32Array[], samples: number): Bits {
  const columnWords = packed[0].length;
  const [byColumn, byRow] = [columnWords * packed.length, samples * Math.ceil(packed.length / SWEEP_BLOCK)];
  const words = new Int32Array(new SharedArrayBuffer(4 * (byColumn + byRow)));
  const [columns, rows] = [words.subarray(0, byColumn), words.subarray(byColumn)];
  for (const [model, own] of packed.entries()) columns.set(own, model * columnWords);
  const square = new Int32Array(32);
  for (let first = 0, block = 0; first < packed.length; first += SWEEP_BLOCK, block += samples) {
    for (let from = 0; from < samples; from += 32) {
      for (let at = 0; at < 32; at++) square[at] = first + at < packed.length ? packed[first + at][from >> 5] : 0;
      transpose(square);
      for (let at = 0; at < 32 && from + at < samples; at++) rows[block + from + at] = square[at];
    }
  }
  return { columns, columnWords, rows };
}
