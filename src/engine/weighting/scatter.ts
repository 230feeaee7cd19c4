// How a model's rivals lie apart from each other, under the weights that they get from all rows.
// h[s, t] is the variance of D[s] - D[t], which is 2 - 2 S[s, t] for S the covariance of the standardized D.
import type { DistinctModels } from '../differences/distinct-models.js';
import { carve, kernel } from '../kernel/kernel.js';
import type { Contest } from './contest.js';

export interface Scatter {
  /** (2 - 2 u'Su) / (1 - u'u) for the soft weights u: the typical h of two different rivals. 0 with only one. */
  typical: number;
  /** trace((H S)^2), for the sharp weights w and H = diag(w) - w w'. */
  noise: number;
}

/** Rows of the table of spreads that stay in cache while every contest of a batch passes over them. */
const TILE_CELLS = 2 ** 15;
/** Smaller weights count as 0. Their products would be subnormal, and a hundred times as slow. */
const LEAST_EXPONENT = -300;

function writeSoftmax(weights: Float64Array, { rivals, terms: { means, copies } }: Contest, lambda: number): void {
  const top = rivals.reduce((most, rival) => Math.max(most, means[rival]), -Infinity);
  let total = 0;
  for (const rival of rivals) {
    const exponent = lambda * (means[rival] - top);
    weights[rival] = exponent > LEAST_EXPONENT ? copies[rival] * Math.exp(exponent) : 0;
    total += weights[rival];
  }
  for (const rival of rivals) weights[rival] /= total;
}

/** 1 - u'u as the chance of drawing two different rivals, which does not cancel when one weight is nearly 1. */
function differentPairs(soft: Float64Array, { rivals, terms: { copies } }: Contest): number {
  let [pairs, before] = [0, 0];
  for (const rival of rivals) {
    pairs += soft[rival] * (2 * before + soft[rival] * (1 - 1 / copies[rival]));
    before += soft[rival];
  }
  return pairs;
}

/** H takes constants to 0, so the trace is a quarter of that with h for S: sum(w w h^2) - 2 sum(w (h w)^2) + (w'h w)^2. */
function traceOf(squares: number, sharp: Float64Array, pulls: Float64Array): number {
  let [pullSquares, average] = [0, 0];
  for (let rival = 0; rival < sharp.length; rival++) {
    pullSquares += sharp[rival] * pulls[rival] * pulls[rival];
    average += sharp[rival] * pulls[rival];
  }
  return Math.max(0, squares - 2 * pullSquares + average * average) / 4;
}

/** `sds` is the table of every pair's spread. No lambda may be under `softLambda`. */
export function scatterOf(
  { models }: DistinctModels,
  contests: Contest[],
  sds: Float64Array,
  softLambda: number,
  lambdas: number[],
): Scatter[] {
  const p = models.length;
  const stride = p + (p % 2);
  const height = Math.min(p, Math.ceil(TILE_CELLS / stride));
  const size = 5 * stride + 2;
  const { tile, all } = carve({ tile: height * stride, all: contests.length * size });
  all.fill(0);
  const places = contests.map((contest, index) => {
    const [spreads, inverses, soft, sharp, pulls, sums] = [0, 1, 2, 3, 4, 5].map((list) =>
      all.subarray(index * size + list * stride, index * size + Math.min(size, (list + 1) * stride)),
    );
    for (const rival of contest.rivals) {
      inverses[rival] = Math.abs(contest.terms.scales[rival]);
      spreads[rival] = sds[contest.model * p + rival];
    }
    writeSoftmax(soft, contest, softLambda);
    writeSoftmax(sharp, contest, lambdas[index]);
    return { contest, spreads, soft, sharp, pulls, sums };
  });
  for (let first = 0; first < p && places.length > 0; first += height) {
    const rows = Math.min(height, p - first);
    for (let row = 0; row < rows; row++)
      tile.set(sds.subarray((first + row) * p, (first + row) * (p + 1) + 1), row * stride);
    for (const { spreads, sums } of places)
      kernel.scatter(tile.byteOffset, first, rows, 8 * stride, spreads.byteOffset, sums.byteOffset);
  }
  return places.map(({ contest, soft, sharp, pulls, sums }) => ({
    typical: sums[0] && (2 * sums[0]) / differentPairs(soft, contest),
    noise: traceOf(2 * sums[1], sharp, pulls),
  }));
}
