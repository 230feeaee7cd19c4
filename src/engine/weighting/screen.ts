// The leave-one-out stability check only compares a number with a threshold. Single precision mostly settles that, with
// a bound on its own error. What it leaves open goes to stability.ts, so no lambda depends on it.
import type { DistinctModels } from '../differences/distinct-models.js';
import { carve, kernel } from '../kernel/kernel.js';
import { SCREEN_BLOCK } from '../kernel/layout.js';
import { Moments } from '../math/moments.js';
import type { Contest } from './contest.js';
import { type DrawnTiles, fitsTile, tileOf } from './drawn-tiles.js';
import { NEGLIGIBLE } from './lineup.js';

const ROUNDING = 2 ** -24;
/** Past this exponent for one row, the kernel's series is too coarse. */
const MOST_EXPONENT = 4;
/** As shares of the change at which the check turns: the error that is worth a try, and what light rivals may add. */
const [MOST_ERROR, LIGHT_ERROR] = [0.3, 0.04];

/** The extremes among a contest's rivals, in the units of D. */
interface Extent {
  /** The two largest means, and the smallest. */
  top: number;
  second: number;
  bottom: number;
  /** The leader's. */
  sd: number;
  reach: number;
  /** The size at which a deviation is rounded. */
  size: number;
}

/** How one contest would be screened at one lambda. Errors are in units of its reach. */
interface Trial {
  contest: Contest;
  extent: Extent;
  lambda: number;
  /** The largest exponent that one row brings. */
  bound: number;
  squarings: number;
  rounding: number;
}

function extentOf({ model, rivals, terms }: Contest, sizes: Float64Array): Extent {
  const { means, reaches, scales } = terms;
  let [leader, second, bottom, reach, size] = [rivals[0], -Infinity, Infinity, 0, 0];
  for (let at = 0; at < rivals.length; at++) {
    const rival = rivals[at];
    const pair = (sizes[model] + sizes[rival]) * Math.abs(scales[rival]);
    if (at > 0 && means[rival] > second) second = Math.min(means[rival], means[leader]);
    if (means[rival] > means[leader]) leader = rival;
    if (means[rival] < bottom) bottom = means[rival];
    if (reaches[rival] > reach) reach = reaches[rival];
    if (pair > size) size = pair;
  }
  return { top: means[leader], second, bottom, sd: terms.sds[leader], reach, size };
}

/** The most that the kernel's average of deviations within ±1 can be off, when exponents are within ±`bound`. */
function errorOfAverage(bound: number, squarings: number, size: number, rivals: number): number {
  const parts = 2 ** squarings;
  const ofDeviation = 4 * ROUNDING * size;
  const ofSeries = ((bound / parts) ** 5 / 120) * Math.exp((2 * bound) / parts) + 8 * ROUNDING;
  const ofFactor = bound * ofDeviation + parts * ofSeries;
  const ofSum = (SCREEN_BLOCK + rivals / SCREEN_BLOCK + 8) * ROUNDING;
  return ofDeviation + 2 * ofFactor + 2 * ofSum;
}

/** Screens the steps of one batch's search. */
export class Screen {
  readonly #unit: number;
  readonly #extents: Extent[];
  /** The check turns where the changes are this share of the spread of y. */
  readonly #turn: number;

  constructor(
    private readonly distinct: DistinctModels,
    private readonly contests: Contest[],
    threshold: number,
    private readonly tiles?: DrawnTiles,
  ) {
    const { samples, sds, magnitudes } = distinct;
    const unit = sds.reduce((largest, sd) => Math.max(largest, sd));
    // No centred loss is larger. Beside that, its mean was rounded as a double, and the smallest floats have few digits.
    const sizes = magnitudes.map(
      (magnitude, model) => Math.min(2 * magnitude, sds[model] * Math.sqrt(samples)) + 1e-8 * magnitude + 1e-30 * unit,
    );
    this.#unit = unit;
    this.#extents = contests.map((contest) => extentOf(contest, sizes));
    this.#turn = Math.sqrt(threshold / samples);
  }

  /** What `areStable` would say of these contests, each at its lambda; or undefined where that is not certain. */
  verdicts(steps: { index: number; lambda: number }[], drawn: number[], step = 1): (boolean | undefined)[] {
    const trials = steps.map(({ index, lambda }) => this.#trialOf(index, lambda));
    const [rows, p] = [drawn.length, this.distinct.models.length];
    if (!trials.some(Boolean) || !fitsTile(rows)) return [];
    const tile = tileOf(this.distinct, drawn, this.#unit, step, this.tiles);
    const room = carve({ tile: tile.length / 2, copies: p + 1, means: p + 1, scales: p, y: rows, changes: rows });
    new Float32Array(room.tile.buffer, room.tile.byteOffset).set(tile);
    return trials.map((trial) => trial && this.#judge(trial, room));
  }

  #trialOf(index: number, lambda: number): Trial | undefined {
    const [contest, extent] = [this.contests[index], this.#extents[index]];
    const { top, second, sd, reach, size } = extent;
    // One rival alone needs no pass at all.
    if (lambda * (top - second) > NEGLIGIBLE) return undefined;
    const bound = (lambda * reach) / (this.distinct.samples - 2);
    const squarings = bound <= 0.25 ? 0 : bound <= 1 ? 2 : 4;
    const rounding = errorOfAverage(bound, squarings, size / reach, contest.rivals.length);
    const isWorthIt = bound <= MOST_EXPONENT && 2 * rounding < (MOST_ERROR * this.#turn * sd) / reach;
    return isWorthIt ? { contest, extent, lambda, bound, squarings, rounding } : undefined;
  }

  #judge(
    {
      contest: { model, rivals, terms },
      extent: { top, bottom, sd, reach },
      lambda,
      bound,
      squarings,
      rounding,
    }: Trial,
    { tile, copies, means, scales, y, changes }: Record<string, Float64Array>,
  ): boolean | undefined {
    const [n, p, turn] = [this.distinct.samples, scales.length, this.#turn];
    copies.fill(0, p).set(terms.copies);
    means.fill(0, p).set(terms.means);
    scales.set(terms.scales);
    // Leaving out two rows can raise a light rival's share by this much.
    const swing = Math.exp(4 * bound);
    const leftOut = kernel.screen(
      tile.byteOffset,
      y.length + 2,
      model,
      p,
      copies.byteOffset,
      means.byteOffset,
      scales.byteOffset,
      lambda,
      top,
      reach,
      this.#unit / reach,
      -bound,
      squarings,
      (LIGHT_ERROR * Math.min(1, (turn * sd) / reach)) / (swing * rivals.length),
      n,
      y.byteOffset,
      changes.byteOffset,
    );
    const [ofY, ofChanges] = [new Moments(1), new Moments(1)];
    ofY.add(y, 0, y.length);
    ofChanges.add(changes, 0, y.length);
    // The quarter to spare covers products of errors, and the n - 1 of a standard deviation.
    const error = 1.25 * (rounding + 2 * swing * leftOut);
    const ofCorrection = 4 * (bound / (n - 1)) ** 2;
    const spreadError = (1 + (top - bottom) / reach) * (error + ofCorrection) + Moments.noise(1, top / reach);
    const excess = ofChanges.rootMeanSquare - turn * ofY.sd;
    return Math.abs(excess) > 2 * error + turn * spreadError ? excess < 0 : undefined;
  }
}
