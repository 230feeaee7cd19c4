import { asWords } from '../kernel/kernel.js';
import * as layout from '../kernel/layout.js';
import type { Lineup } from './lineup.js';

// As constants of this module they are folded into the loop, which imports are not.
const { BASE, CENTRE, COLUMN, DEGREE, FACTOR, FULL_RANGE, MEAN, OFFSET, RIVAL_FIELDS, SCALE, SLOPE, WEIGHT } = layout;

/** What a series may get wrong on its worst row, as a share of the least total weight that a row can have. */
const WEIGHT_ERROR = 2e-11;

/** Up to this size of exponent, no weight or total can overflow or vanish. */
const MILD_EXPONENT = 100;

/** What the tile of held-out rows holds. */
export interface HeldOut {
  /** Losses as they are, bits for the kernel's tables, or sums from which the mean has been taken. */
  content: 'losses' | 'bits' | 'centred';
  /** How far a mean falls for each unit in that tile. */
  pull: number;
  /** How much of the lineup's drift one row of it can bring. */
  share: number;
}

export function isSteep({ lambda, largestDrift }: Lineup): boolean {
  return lambda === Infinity || lambda * largestDrift > MILD_EXPONENT;
}

/** The lowest degree at which the series of exp, on exponents up to `bound`, is good enough for this weight. */
export function degreeFor(bound: number, weight: number): number {
  if (bound > 1) return FULL_RANGE;
  const square = bound * bound;
  // The first term left out is at least half of all that is left out.
  let error = (weight * square * square) / 12;
  let allowed = WEIGHT_ERROR;
  for (let degree = 3; degree <= layout.LARGEST_DEGREE; degree += 2) {
    if (error <= allowed) return degree;
    error *= square;
    allowed *= (degree + 2) * (degree + 3);
  }
  return FULL_RANGE;
}

/** Writes the kernel's record of each rival, and returns the flags that they call for. */
export function writeRecords(records: Float64Array, lineup: Lineup, { content, pull, share }: HeldOut): number {
  const { rivals, leader, unit, drifts, floor } = lineup;
  const { copies, scales, centres, means, sds } = lineup.terms;
  const hard = lineup.lambda === Infinity;
  const lambda = hard ? 1 : lineup.lambda;
  const steep = isSteep(lineup);
  const hasSeries = !steep && content !== 'bits';
  const isCentred = content === 'centred';
  const scarcity = Math.exp(lambda * (means[leader] - floor));
  const integers = asWords(records);
  for (let index = 0, at = 0; index < rivals.length; index++, at += RIVAL_FIELDS) {
    const rival = rivals[index];
    const base = lambda * (means[rival] - means[leader]);
    const factor = hasSeries ? copies[rival] * Math.exp(base) : copies[rival];
    integers[2 * (at + COLUMN)] = rival;
    records[at + SCALE] = scales[rival];
    records[at + OFFSET] = 0;
    records[at + BASE] = base;
    records[at + CENTRE] = isCentred ? 0 : centres[rival];
    records[at + SLOPE] = -lambda * pull * scales[rival];
    records[at + DEGREE] = hasSeries
      ? degreeFor(lambda * share * drifts[rival], factor * scarcity * Math.max(1, sds[rival] / unit))
      : FULL_RANGE;
    records[at + FACTOR] = factor;
    records[at + MEAN] = means[rival];
    records[at + WEIGHT] = 0;
  }
  return (steep ? layout.STEEP : 0) | (hard ? layout.HARD : 0);
}

/** Each rival's average weight, once every row has been mixed under TALLY. */
export function averageWeights(records: Float64Array, { rivals }: Lineup, samples: number): number[] {
  return rivals.map((_, index) => records[index * RIVAL_FIELDS + WEIGHT] / samples);
}
