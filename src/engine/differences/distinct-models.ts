import type { Marks } from '../design/marks.js';
import { type Summary, summarize } from '../math/summary.js';
import { columnOf, type LossMatrix } from '../matrix.js';
import { type Bits, bitsOf, packColumn, summarizeBits } from './bits.js';

/**
 * A matrix as the methods see it. Identical models count as one, with a number of copies, and every list here runs
 * over these distinct models.
 */
export interface DistinctModels {
  samples: number;
  /** All models, copies included. */
  modelCount: number;
  values: Float64Array;
  /** -1 when higher is better. Differences are multiplied by it, which spares a negated copy of the matrix. */
  sign: 1 | -1;
  /** The column of the matrix where each distinct model first appears. */
  models: Int32Array;
  copies: Int32Array;
  /** For each column of the matrix, its distinct model. */
  modelOfColumn: Int32Array;
  /** The sum of the losses, and what rounding took from it. */
  sums: Float64Array;
  sumErrors: Float64Array;
  sds: Float64Array;
  /** The largest absolute loss. */
  magnitudes: Float64Array;
  /** Whether every loss is 0 or 1, and then the losses as bits. */
  isZeroOne: boolean;
  bits?: Bits;
  /** Set where the rows are clusters or weighted samples. A normal tail then gives way to Student's, on so many. */
  degrees?: number;
  /**
   * The samples as they were read, where the rows here are centred in groups or are pseudo-values, and so hide which
   * of them differ. A group has only some `rows`.
   */
  asRead?: Pick<LossMatrix, 'samples' | 'values'> & Marks & { rows?: Uint32Array };
}

function sameValues(first: Float64Array, second: Float64Array): boolean {
  return first.every((value, row) => value === second[row]);
}

export function isZeroOne(values: Float64Array): boolean {
  // One test, which does not branch on the value itself.
  for (let at = 0; at < values.length; at++) if (values[at] * values[at] !== values[at]) return false;
  return true;
}

function distinctColumns(matrix: LossMatrix, summaries: Summary[]): { firsts: number[]; modelOfColumn: number[] } {
  const firsts: number[] = [];
  const lookalikes = new Map<number, number[]>();
  const modelOfColumn = summaries.map(({ checksum }, column) => {
    const alike = lookalikes.get(checksum) ?? [];
    lookalikes.set(checksum, alike);
    const twin = alike.find((model) => sameValues(columnOf(matrix, firsts[model]), columnOf(matrix, column)));
    if (twin !== undefined) return twin;
    alike.push(firsts.length);
    return firsts.push(column) - 1;
  });
  return { firsts, modelOfColumn };
}

export function distinctModelsOf(matrix: LossMatrix, sign: 1 | -1, areBits = isZeroOne(matrix.values)): DistinctModels {
  const columns = matrix.models.map((_, column) => columnOf(matrix, column));
  const packed = areBits ? columns.map(packColumn) : undefined;
  const summaries = packed?.map((words) => summarizeBits(words, matrix.samples)) ?? columns.map(summarize);
  const { firsts, modelOfColumn } = distinctColumns(matrix, summaries);
  const copies = new Int32Array(firsts.length);
  for (const model of modelOfColumn) copies[model]++;
  const list = (name: keyof Summary): Float64Array =>
    Float64Array.from(firsts.map((column) => summaries[column][name]));
  return {
    samples: matrix.samples,
    modelCount: matrix.models.length,
    values: matrix.values,
    sign,
    models: Int32Array.from(firsts),
    copies,
    modelOfColumn: Int32Array.from(modelOfColumn),
    sums: list('sum'),
    sumErrors: list('sumError'),
    sds: list('sd'),
    magnitudes: list('magnitude'),
    isZeroOne: areBits,
    bits:
      packed &&
      bitsOf(
        firsts.map((column) => packed[column]),
        matrix.samples,
      ),
  };
}

export function lossesOf(
  { values, samples, models }: DistinctModels,
  model: number,
  from = 0,
  rows = samples,
): Float64Array {
  const start = models[model] * samples + from;
  return values.subarray(start, start + rows);
}

/** Copies a model's losses on these rows. Where there are bits they are in the cache, and the matrix is not. */
export function pickLosses(
  distinct: DistinctModels,
  model: number,
  rows: Int32Array,
  into: Float64Array,
  at = 0,
): void {
  const { values, samples, models, bits } = distinct;
  if (bits) {
    const { columns } = bits;
    const start = model * bits.columnWords;
    for (let place = 0; place < rows.length; place++)
      into[at + place] = (columns[start + (rows[place] >> 5)] >> rows[place]) & 1;
  } else {
    const start = models[model] * samples;
    for (let place = 0; place < rows.length; place++) into[at + place] = values[start + rows[place]];
  }
}

export function meanOf({ sums, sumErrors, samples }: DistinctModels, model: number): number {
  return (sums[model] + sumErrors[model]) / samples;
}

/** How much worse a model's mean is than a rival's. It stays accurate when the two agree in most of their digits. */
export function gapOf({ sums, sumErrors, samples, sign }: DistinctModels, model: number, rival: number): number {
  return (sign * (sums[model] - sums[rival] + (sumErrors[model] - sumErrors[rival]))) / samples;
}

/** The distinct models, best mean first; equal means stay in input order. */
export function byMean(distinct: DistinctModels): number[] {
  return [...distinct.models.keys()].sort((first, second) => gapOf(distinct, first, second));
}
