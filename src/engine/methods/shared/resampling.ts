import { tooLarge } from '../../../errors.js';
import { count } from '../../../wording.js';
import type { DistinctModels } from '../../differences/distinct-models.js';
import { carve, kernel } from '../../kernel/kernel.js';
import { forEachCentredTile, padded, tileRows } from '../../kernel/tiles.js';
import type { Random } from '../../math/random.js';
import { sharedDoubles } from '../../matrix.js';
import type { Shape } from './method.js';

/** The most numbers in a table of draws or of pairs: 256 MiB. */
const MOST_TABLE_CELLS = 2 ** 25;

const MOST_GROUP = 48;

/** The noise in each distinct model's mean, drawn many times: draw b of model s is at `s * resamples + b`. */
export interface Draws {
  resamples: number;
  values: Float64Array;
}

export function checkDrawsFit({ models }: Shape, resamples: number): void {
  if (resamples * models <= MOST_TABLE_CELLS) return;
  throw tooLarge(
    'too-much-work',
    `${count(resamples, 'resample')} of ${count(models, 'model')} do not fit in memory. ` +
      `Set resamples to at most ${Math.floor(MOST_TABLE_CELLS / models)}.`,
    { option: 'resamples' },
  );
}

export function checkPairsFit({ models }: Shape, what: string): void {
  if (models * models <= MOST_TABLE_CELLS) return;
  throw tooLarge(
    'too-much-work',
    `${what} keeps a number for each pair of models, and takes at most ` +
      `${count(Math.floor(Math.sqrt(MOST_TABLE_CELLS)), 'model')}. Use softmin or bonferroni for more.`,
    { option: 'method' },
  );
}

export function drawingWork({ samples, models }: Shape, resamples: number): number {
  return resamples * samples * (models / 4 + 15);
}

export function drawsOf({ resamples, values }: Draws, model: number): Float64Array {
  return values.subarray(model * resamples, (model + 1) * resamples);
}

/** Each draw is a weighted sum of the centred rows, so it needs no covariance matrix and works with p above n. */
export function drawNoise(
  distinct: DistinctModels,
  resamples: number,
  fillWeights: (weights: Float64Array) => void,
): Draws {
  const n = distinct.samples;
  const p = distinct.models.length;
  const height = tileRows(distinct);
  // So many draws share each pass over the matrix: fewer when their weights would take much memory.
  const group = Math.min(padded(resamples), n > 2 ** 17 ? 4 : MOST_GROUP);
  const weights = Array.from({ length: group }, () => new Float64Array(n));
  const { tile, means, weightTile, sums } = carve({
    tile: height * p,
    means: p,
    weightTile: height * group,
    sums: p * group,
  });
  const values = sharedDoubles(p * resamples);
  for (let first = 0; first < resamples; first += group) {
    const draws = Math.min(group, resamples - first);
    weights.slice(0, draws).forEach(fillWeights);
    sums.fill(0);
    forEachCentredTile(distinct, tile, means, (from, rows) => {
      weightTile.fill(0);
      for (const [draw, all] of weights.entries()) weightTile.set(all.subarray(from, from + rows), draw * padded(rows));
      kernel.project(tile.byteOffset, rows, p, weightTile.byteOffset, padded(draws), sums.byteOffset);
    });
    for (let model = 0; model < p; model++) {
      for (let draw = 0; draw < draws; draw++) {
        values[model * resamples + first + draw] = distinct.sign * sums[model * padded(draws) + draw];
      }
    }
  }
  return { resamples, values };
}

/** Weights that give Gaussian draws with the sample covariance or, with `degrees`, Student's. */
export function gaussianWeights(random: Random, degrees?: number): (weights: Float64Array) => void {
  return (weights) => {
    let chiSquare = 0;
    for (let degree = 0; degree < (degrees ?? 0); degree++) chiSquare += random.normal() ** 2;
    const scale = (degrees ? Math.sqrt(degrees / chiSquare) : 1) / Math.sqrt(weights.length - 1);
    for (let row = 0; row < weights.length; row++) weights[row] = scale * random.normal();
  };
}

/** Draws one resample's rows by Politis and Romano's stationary bootstrap, and adds each one's share to `weights`. */
export function drawRows(random: Random, n: number, blockLength: number, weights?: Float64Array): void {
  for (let taken = 0, row = 0; taken < n; taken++) {
    const continues = taken > 0 && blockLength > 1 && random.uniform() * blockLength > 1;
    row = continues ? (row + 1) % n : random.below(n);
    if (weights) weights[row] += 1 / n;
  }
}

/** Weights that give a resample's mean less the whole mean. */
export function bootstrapWeights(random: Random, blockLength: number): (weights: Float64Array) => void {
  return (weights) => drawRows(random, weights.length, blockLength, weights.fill(-1 / weights.length));
}

/** Raises each of `worse` to that draw's difference of a model from a rival, in units of `sd`, and `better` to its negative. */
export function raiseMaxima(
  worse: Float64Array,
  better: Float64Array,
  draws: Draws,
  model: number,
  rival: number,
  sd: number,
): void {
  const { resamples, values } = draws;
  const own = model * resamples;
  const other = rival * resamples;
  const scale = 1 / sd;
  for (let draw = 0; draw < resamples; draw++) {
    const standardized = (values[own + draw] - values[other + draw]) * scale;
    if (standardized > worse[draw]) worse[draw] = standardized;
    if (-standardized > better[draw]) better[draw] = -standardized;
  }
}

/** The observed statistic counts as one more draw, so the p-value is never 0. Ties count against rejection. */
export function simulatedPValue(maxima: Float64Array, statistic: number): number {
  const bar = statistic - 1e-9 * Math.max(1, Math.abs(statistic));
  return (1 + maxima.reduce((total, value) => total + Number(value >= bar), 0)) / (maxima.length + 1);
}

/** The value above which a statistic's simulated p-value is at most alpha. */
export function criticalValue(maxima: Float64Array, alpha: number): number {
  const place = Math.floor(alpha * (maxima.length + 1));
  return place === 0 ? Infinity : maxima.toSorted()[maxima.length - place];
}
