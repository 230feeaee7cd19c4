import type { Contest, Rival } from './contest.js';

/** A rival is dropped when on every row its term is under exp(-50), or 2e-22, of the leader's spread. */
const NEGLIGIBLE = 50;

/** Out-of-fold means this close, as a share of their size and spread, differ by rounding alone. */
const TIE = 1e-12;

/** The rivals that can matter at one lambda. */
export interface Lineup extends Contest {
  /** Infinite for the hard maximum. */
  lambda: number;
  leader: Rival;
  /** A bound on the spread that any one rival brings to the weighted average. */
  unit: number;
  largestDrift: number;
}

function leaderOf(rivals: Rival[]): Rival {
  let leader = rivals[0];
  for (const rival of rivals) if (rival.mean > leader.mean) leader = rival;
  return leader;
}

export function tieSlack({ mean, sd }: Rival): number {
  return TIE * (Math.abs(mean) + sd);
}

/** Drops the rivals that stay far behind whichever fold is held out or, if `wide`, a fold and one more row. */
export function lineUp({ model, rivals }: Contest, wanted: number, wide = false): Lineup {
  const leader = leaderOf(rivals);
  let floor = -Infinity;
  let largest = 0;
  let steepest = 1;
  for (const rival of rivals) {
    const lowest = rival.mean - (wide ? rival.wideDrift : rival.drift);
    if (lowest > floor) floor = lowest;
    if (Math.abs(rival.mean) + rival.reach > largest) largest = Math.abs(rival.mean) + rival.reach;
    if (Math.abs(rival.scale) > steepest) steepest = Math.abs(rival.scale);
  }
  // Long before its products overflow, a larger lambda changes nothing.
  const lambda = wanted === Infinity ? wanted : Math.min(wanted, 1e300 / Math.max(largest, steepest));
  let unit = leader.sd || largest;
  const margin = (NEGLIGIBLE + Math.log(largest) - Math.log(unit)) / lambda + 2 * tieSlack(leader);
  const kept: Rival[] = [];
  let largestDrift = 0;
  for (const rival of rivals) {
    const drift = wide ? rival.wideDrift : rival.drift;
    const behind = floor - rival.mean - drift;
    if (behind > margin) continue;
    kept.push(rival);
    if (drift > largestDrift) largestDrift = drift;
    if (rival.sd > unit) unit = Math.max(unit, behind > 0 ? rival.sd * Math.exp(-lambda * behind) : rival.sd);
  }
  return { model, rivals: kept, lambda, leader, unit, largestDrift };
}
