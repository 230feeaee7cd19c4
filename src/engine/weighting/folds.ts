import { type DistinctModels, lossesOf, meanOf } from '../differences/distinct-models.js';
import { Random } from '../math/random.js';
import { sharedDoubles } from '../matrix.js';

/** V folds. Leave-one-out needs no such table: wherever `Folds` is optional, its absence means leave-one-out. */
export interface Folds {
  sizes: Int32Array;
  foldOfRow: Int32Array;
  /** How far a model's mean falls when a fold is held out: fold v of model s is at `s * V + v`. */
  drifts: Float64Array;
}

export function cutFolds(distinct: DistinctModels, count: number, shuffleSeed: number | undefined): Folds {
  const n = distinct.samples;
  const order = shuffleSeed === undefined ? undefined : new Random(shuffleSeed, 'folds').shuffled(n);
  const sizes = new Int32Array(new SharedArrayBuffer(4 * count));
  const foldOfRow = new Int32Array(new SharedArrayBuffer(4 * n));
  for (let fold = 0; fold < count; fold++) {
    const [from, to] = [Math.floor((fold * n) / count), Math.floor(((fold + 1) * n) / count)];
    sizes[fold] = to - from;
    for (let place = from; place < to; place++) foldOfRow[order ? order[place] : place] = fold;
  }

  const drifts = sharedDoubles(distinct.models.length * count);
  for (let model = 0; model < distinct.models.length; model++) {
    const losses = lossesOf(distinct, model);
    const mean = meanOf(distinct, model);
    const sums = drifts.subarray(model * count, (model + 1) * count);
    for (let row = 0; row < n; row++) sums[foldOfRow[row]] += losses[row] - mean;
    // The mean was rounded, and nearly identical models differ by little more than that.
    const meanError = sums.reduce((total, sum) => total + sum) / n;
    for (let fold = 0; fold < count; fold++) sums[fold] = (sums[fold] - sizes[fold] * meanError) / (n - sizes[fold]);
  }
  return { sizes, foldOfRow, drifts };
}

/** The most that holding out any one fold moves the mean difference of two models. */
export function largestDrift({ sizes, drifts }: Folds, model: number, rival: number): number {
  const count = sizes.length;
  let largest = 0;
  for (let fold = 0; fold < count; fold++) {
    largest = Math.max(largest, Math.abs(drifts[model * count + fold] - drifts[rival * count + fold]));
  }
  return largest;
}
