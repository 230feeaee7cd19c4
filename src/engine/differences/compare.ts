import { asWords, carve, kernel } from '../kernel/kernel.js';
import { forEachCentredTile, tileRows } from '../kernel/tiles.js';
import { sharedDoubles } from '../matrix.js';
import type { Bits } from './bits.js';
import { differenceOf, RESOLUTION } from './difference.js';
import { type DistinctModels, gapOf, lossesOf } from './distinct-models.js';

/** One model's losses less each distinct model's. The lists run over those; the model's own entries are 0. */
export interface Comparison {
  model: number;
  /** The mean difference, signed so that positive means that this model is worse. */
  gaps: Float64Array;
  /** Exactly 0 for a constant difference. */
  sds: Float64Array;
  /** The farthest that a row lies from the mean difference. */
  reaches: Float64Array;
}

/** Models that share each load of a tile: fewer among thousands, since a batch holds a dozen numbers for each pair. */
const BATCH = { most: 32, least: 8, pairs: 2 ** 15 };

export function inBatches({ models }: DistinctModels, items = [...models.keys()]): number[][] {
  const size = Math.min(BATCH.most, Math.max(BATCH.least, Math.floor(BATCH.pairs / models.length)));
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** The predicted cost of comparing each tested model with all. */
export function comparingWork({ samples, models, tested }: Record<'samples' | 'models' | 'tested', number>): number {
  return (samples / 5 + 20) * models * tested;
}

/** Whether a spread from centred columns is good to about 12 digits, and so cannot be a constant difference either. */
function isTrusted({ sds, magnitudes }: DistinctModels, model: number, rival: number, sd: number): boolean {
  return (
    sd > 1e-4 * (sds[model] + sds[rival]) &&
    sd > 1e-9 * (magnitudes[model] + magnitudes[rival]) &&
    sd > Math.sqrt(RESOLUTION) &&
    sd < Infinity
  );
}

function emptyComparison(model: number, p: number): Comparison {
  const lists = new Float64Array(3 * p);
  return { model, gaps: lists.subarray(0, p), sds: lists.subarray(p, 2 * p), reaches: lists.subarray(2 * p) };
}

/** Two 0/1 models are known by their sums and by how often they disagree. */
function compareBits(
  { samples: n, sums, sign }: DistinctModels,
  { columns, columnWords }: Bits,
  batch: number[],
  first: number,
): Comparison[] {
  const p = sums.length;
  const { bits, counts } = carve({ bits: columns.length / 2, counts: p });
  asWords(bits).set(columns);
  return batch.map((model) => {
    const comparison = emptyComparison(model, p);
    const { gaps, sds, reaches } = comparison;
    kernel.disagree(bits.byteOffset, 4 * columnWords, model, first, p, counts.byteOffset);
    for (let rival = first; rival < p; rival++) {
      const apart = counts[rival];
      const net = sums[model] - sums[rival];
      if (apart === 0) continue;
      const mean = net / n;
      // The difference is 1 on (apart + net) / 2 rows, -1 on (apart - net) / 2, and 0 on the rest.
      const highest = apart + net > 0 ? 1 : apart < n ? 0 : -1;
      const lowest = apart - net > 0 ? -1 : apart < n ? 0 : 1;
      gaps[rival] = sign * mean;
      sds[rival] = Math.sqrt((apart * n - net * net) / (n * (n - 1)));
      reaches[rival] = Math.max(highest - mean, mean - lowest);
    }
    return comparison;
  });
}

function finish(
  distinct: DistinctModels,
  model: number,
  first: number,
  squares: Float64Array,
  peaks: Float64Array,
): Comparison {
  const p = distinct.models.length;
  const { gaps, sds, reaches } = emptyComparison(model, p);
  for (let rival = first; rival < p; rival++) {
    if (rival === model) continue;
    gaps[rival] = gapOf(distinct, model, rival);
    sds[rival] = Math.sqrt(squares[rival] / (distinct.samples - 1));
    reaches[rival] = Math.sqrt(peaks[rival]);
    if (isTrusted(distinct, model, rival, sds[rival])) continue;
    const { mean, sd, reach } = differenceOf(lossesOf(distinct, model), lossesOf(distinct, rival));
    gaps[rival] = distinct.sign * mean;
    sds[rival] = sd;
    reaches[rival] = reach;
  }
  return { model, gaps, sds, reaches };
}

/** Compares a batch of models with every model from `first` on, in one pass over the matrix. */
export function compare(distinct: DistinctModels, batch: number[], first = 0): Comparison[] {
  if (distinct.bits) return compareBits(distinct, distinct.bits, batch, first);
  const p = distinct.models.length;
  const { tile, means, squares, peaks } = carve({
    tile: tileRows(distinct) * p,
    means: p,
    squares: batch.length * p,
    peaks: batch.length * p,
  });
  const places = batch.map((model, index) => ({
    model,
    squares: squares.subarray(index * p, (index + 1) * p).fill(0),
    peaks: peaks.subarray(index * p, (index + 1) * p).fill(0),
  }));
  forEachCentredTile(distinct, tile, means, (_from, rows) => {
    for (const { model, squares, peaks } of places) {
      kernel.spread(tile.byteOffset, rows, model, first, p, squares.byteOffset, peaks.byteOffset);
    }
  });
  return places.map(({ model, squares, peaks }) => finish(distinct, model, first, squares, peaks));
}

/** The standard deviation of every pair's difference: models r and s are at `r * p + s`, for p distinct models. */
export function pairSds(distinct: DistinctModels): Float64Array {
  const p = distinct.models.length;
  const table = sharedDoubles(p * p);
  for (const batch of inBatches(distinct)) {
    for (const { model, sds } of compare(distinct, batch, batch[0])) {
      for (let rival = model + 1; rival < p; rival++) {
        table[model * p + rival] = sds[rival];
        table[rival * p + model] = sds[rival];
      }
    }
  }
  return table;
}

/** Models that are tested together. Their comparisons are made when first needed, for the test and the bounds alike. */
export class Batch {
  #comparisons?: Comparison[];

  constructor(
    private readonly distinct: DistinctModels,
    readonly models: number[],
  ) {}

  get comparisons(): Comparison[] {
    this.#comparisons ??= compare(this.distinct, this.models);
    return this.#comparisons;
  }
}
