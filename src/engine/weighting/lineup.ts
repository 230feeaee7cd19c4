import type { Contest } from './contest.js';

/** A rival is dropped when on every row its term is under exp(-50), or 2e-22, of the leader's spread. */
export const NEGLIGIBLE = 50;

/** Out-of-fold means this close, as a share of their size and spread, differ by rounding alone. */
const TIE = 1e-12;

/** The rivals that can matter at one lambda. */
export interface Lineup extends Contest {
  /** Infinite for the hard maximum. */
  lambda: number;
  leader: number;
  /** The drifts that it allows for. */
  drifts: Float64Array;
  /** A bound on the spread that any one rival brings to the weighted average. */
  unit: number;
  largestDrift: number;
  /** Whatever is held out, some rival's mean is at least this. */
  floor: number;
  /** Out-of-fold means this close share the hard maximum. */
  tieSlack: number;
}

/** Drops the rivals that stay far behind whichever fold is held out or, if `wide`, a fold and one more row. */
export function lineUp({ model, rivals, terms }: Contest, wanted: number, wide = false): Lineup {
  const { means, sds, reaches, scales } = terms;
  const drifts = wide ? terms.wideDrifts : terms.drifts;
  let leader = rivals[0];
  let floor = -Infinity;
  let largest = 0;
  let steepest = 1;
  for (let at = 0; at < rivals.length; at++) {
    const rival = rivals[at];
    const mean = means[rival];
    if (mean > means[leader]) leader = rival;
    if (mean - drifts[rival] > floor) floor = mean - drifts[rival];
    if (Math.abs(mean) + reaches[rival] > largest) largest = Math.abs(mean) + reaches[rival];
    if (Math.abs(scales[rival]) > steepest) steepest = Math.abs(scales[rival]);
  }
  // Long before its products overflow, a larger lambda changes nothing.
  const lambda = wanted === Infinity ? wanted : Math.min(wanted, 1e300 / Math.max(largest, steepest));
  let unit = sds[leader] || largest;
  // A copy of the candidate has no size of its own, yet the rivals that tie with it are rounded at theirs.
  const tieSlack = TIE * (Math.abs(means[leader]) + unit);
  const margin = (NEGLIGIBLE + Math.log(largest) - Math.log(unit)) / lambda + 2 * tieSlack;
  const kept = rivals.slice();
  let count = 0;
  let largestDrift = 0;
  for (let at = 0; at < rivals.length; at++) {
    const rival = rivals[at];
    const behind = floor - means[rival] - drifts[rival];
    if (behind > margin) continue;
    kept[count++] = rival;
    if (drifts[rival] > largestDrift) largestDrift = drifts[rival];
    if (sds[rival] > unit) unit = Math.max(unit, behind > 0 ? sds[rival] * Math.exp(-lambda * behind) : sds[rival]);
  }
  kept.length = count;
  return { model, rivals: kept, terms, lambda, leader, drifts, unit, largestDrift, floor, tieSlack };
}
