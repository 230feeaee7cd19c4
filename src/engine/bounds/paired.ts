// Bounds from one pair of models at a time. They are the same under every method.
import type { Comparison } from '../differences/compare.js';
import { differenceOf } from '../differences/difference.js';
import { type DistinctModels, lossesOf } from '../differences/distinct-models.js';
import { upperQuantile } from '../math/quantiles.js';
import type { ResolvedOptions } from '../methods/shared/method.js';
import { allowsGap, disagreementsOf, tangoBound } from './tango.js';

/** A t bound from fewer differences than this is mostly far too tight. */
const LEAST_DIFFERENCES = 5;

/** A model less the baseline, positive when worse. */
export interface BaselineBounds {
  difference: number;
  atLeast: number | null;
  atMost: number | null;
}

export class PairedBounds {
  readonly #distinct: DistinctModels;
  readonly #critical: number;
  /** A series in time has no standard error that one pair's spread could give. */
  readonly #isSeries: boolean;

  constructor(distinct: DistinctModels, { alpha, coverage, blockLength = 1 }: ResolvedOptions) {
    const { samples, modelCount, isZeroOne, degrees = samples - 1 } = distinct;
    const chance = coverage === 'simultaneous' ? alpha / (modelCount - 1) : alpha;
    this.#distinct = distinct;
    this.#critical = upperQuantile(chance, isZeroOne ? undefined : degrees);
    this.#isSeries = blockLength > 1;
  }

  /** The largest upper bound against any rival. Only the one against the true best must hold, so none is corrected. */
  gapAtMost({ model, gaps, sds, reaches }: Comparison, best: number): number | null {
    const { samples, copies, isZeroOne } = this.#distinct;
    if (this.#isSeries) return null;
    // Starting from the best mean, few others are larger.
    let most = best === model ? 0 : Math.max(0, this.#upper(gaps[best], sds[best]));
    // A difference of 0/1 values has a variance of at most 1.
    const widest = Math.abs(this.#critical) / Math.sqrt(samples);
    for (let rival = 0; rival < gaps.length; rival++) {
      if (rival === model && copies[model] === 1) continue;
      if (!this.#canBound(model, rival, gaps[rival], sds[rival], reaches[rival])) return null;
      if (isZeroOne && sds[rival] > 0 && gaps[rival] + widest < most) continue;
      // Solving for a score bound costs fifty times as much as seeing that it is not the largest.
      if (isZeroOne && !allowsGap(disagreementsOf(gaps[rival], sds[rival], samples), most, this.#critical)) continue;
      most = Math.max(most, this.#upper(gaps[rival], sds[rival]));
    }
    return most;
  }

  versus(model: number, baseline: number): BaselineBounds {
    const distinct = this.#distinct;
    const found = differenceOf(lossesOf(distinct, model), lossesOf(distinct, baseline));
    const difference = distinct.sign * found.mean;
    if (this.#isSeries || !this.#canBound(model, baseline, found.mean, found.sd, found.reach))
      return { difference, atLeast: null, atMost: null };
    return { difference, atLeast: -this.#upper(-difference, found.sd), atMost: this.#upper(difference, found.sd) };
  }

  #upper(gap: number, sd: number): number {
    const { samples, isZeroOne } = this.#distinct;
    if (isZeroOne) return tangoBound(disagreementsOf(gap, sd, samples), this.#critical);
    return Math.min(Number.MAX_VALUE, gap + (this.#critical * sd) / Math.sqrt(samples));
  }

  #canBound(model: number, rival: number, mean: number, sd: number, reach: number): boolean {
    const { samples, isZeroOne, asRead } = this.#distinct;
    if (isZeroOne) return true;
    if (mean === 0 && sd === 0) return false;
    // Four rows cannot hold more than four times the largest square, which mostly spares the count.
    const largest = reach + Math.abs(mean);
    const squares = (samples - 1) * (sd / largest) ** 2 + samples * (mean / largest) ** 2;
    return (!asRead && squares > LEAST_DIFFERENCES - 0.5) || differOften(this.#distinct, model, rival);
  }
}

function differOften(distinct: DistinctModels, model: number, rival: number): boolean {
  const { samples, values } = distinct.asRead ?? distinct;
  const { cluster, weight, rows } = distinct.asRead ?? {};
  const [own, other] = [distinct.models[model] * samples, distinct.models[rival] * samples];
  const units: number[] = [];
  for (let at = 0; at < (rows?.length ?? samples); at++) {
    const row = rows ? rows[at] : at;
    // Two holes are alike too.
    if (Object.is(values[own + row] + 0, values[other + row] + 0) || weight?.[row] === 0) continue;
    const unit = cluster?.[row] ?? row;
    if (!units.includes(unit) && units.push(unit) === LEAST_DIFFERENCES) return true;
  }
  return false;
}
