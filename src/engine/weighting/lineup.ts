import * as layout from '../kernel/layout.js';
import type { Contest, Rival } from './contest.js';

/** A rival is dropped when on every row its term is under exp(-50), or 2e-22, of the leader's spread. */
const NEGLIGIBLE = 50;

/** What a polynomial may get wrong, as a share of the leading rival's weight. */
const WEIGHT_ERROR = 1e-14;

/** Up to this size of exponent, no weight or total can overflow or vanish. */
const MILD_EXPONENT = 100;

/** Out-of-fold means this close, as a share of their size and spread, differ by rounding alone. */
const TIE = 1e-12;

/** The rivals that can matter at one lambda. */
export interface Lineup extends Contest {
  /** Infinite for the hard maximum. */
  lambda: number;
  leader: Rival;
  /** A bound on the spread that any one rival brings to the weighted average. */
  unit: number;
}

function leaderOf(rivals: Rival[]): Rival {
  let leader = rivals[0];
  for (const rival of rivals) if (rival.mean > leader.mean) leader = rival;
  return leader;
}

export function tieSlack({ mean, sd }: Rival): number {
  return TIE * (Math.abs(mean) + sd);
}

/** Drops the rivals that stay far behind whichever fold is held out. */
export function lineUp({ model, rivals }: Contest, wanted: number): Lineup {
  const leader = leaderOf(rivals);
  let floor = -Infinity;
  let largest = 0;
  let steepest = 1;
  for (const { mean, drift, reach, scale } of rivals) {
    if (mean - drift > floor) floor = mean - drift;
    if (Math.abs(mean) + reach > largest) largest = Math.abs(mean) + reach;
    if (Math.abs(scale) > steepest) steepest = Math.abs(scale);
  }
  // Long before its products overflow, a larger lambda changes nothing.
  const lambda = wanted === Infinity ? wanted : Math.min(wanted, 1e300 / Math.max(largest, steepest));
  let unit = leader.sd || largest;
  const margin = (NEGLIGIBLE + Math.log(largest) - Math.log(unit)) / lambda + 2 * tieSlack(leader);
  const kept = rivals.filter(({ mean, drift }) => mean + drift >= floor - margin);
  for (const { mean, drift, sd } of kept) {
    if (sd <= unit) continue;
    const behind = floor - mean - drift;
    unit = Math.max(unit, behind > 0 ? sd * Math.exp(-lambda * behind) : sd);
  }
  return { model, rivals: kept, lambda, leader, unit };
}

/** The lowest degree at which the series of exp, on exponents up to `bound`, is good enough for this weight. */
function degreeFor(bound: number, weight: number): number {
  if (bound > 1) return layout.FULL_RANGE;
  const square = bound * bound;
  // The first term left out is at least half of all that is left out.
  let error = (2 * weight * square * square) / 24;
  for (let degree = 3; degree <= layout.LARGEST_DEGREE; degree += 2) {
    if (error <= WEIGHT_ERROR) return degree;
    error *= square / ((degree + 2) * (degree + 3));
  }
  return layout.FULL_RANGE;
}

/**
 * Writes the kernel's record of each rival, and returns the flags that they call for. `pull` is how far a mean falls
 * for each unit in the held-out tile. That tile holds losses when `raw`, and centred sums otherwise.
 */
export function writeRecords(records: Float64Array, lineup: Lineup, pull: number, raw: boolean): number {
  const { rivals, leader } = lineup;
  const hard = lineup.lambda === Infinity;
  const lambda = hard ? 1 : lineup.lambda;
  const steep = hard || rivals.some(({ drift }) => lambda * drift > MILD_EXPONENT);
  for (let index = 0, at = 0; index < rivals.length; index++, at += layout.RIVAL_FIELDS) {
    const { model, copies, scale, centre, mean, drift, sd } = rivals[index];
    const base = lambda * (mean - leader.mean);
    const weight = copies * Math.exp(base);
    const degree = steep ? layout.FULL_RANGE : degreeFor(lambda * drift, weight * Math.max(1, sd / lineup.unit));
    records[at + layout.COLUMN] = model;
    records[at + layout.SCALE] = scale;
    records[at + layout.OFFSET] = 0;
    records[at + layout.BASE] = base;
    records[at + layout.CENTRE] = raw ? centre : 0;
    records[at + layout.SLOPE] = -lambda * pull * scale;
    records[at + layout.DEGREE] = degree;
    records[at + layout.FACTOR] = degree === layout.FULL_RANGE ? copies : weight;
    records[at + layout.MEAN] = mean;
    records[at + layout.WEIGHT] = 0;
  }
  return (steep ? layout.STEEP : 0) | (hard ? layout.HARD : 0);
}
