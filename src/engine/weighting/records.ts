import * as layout from '../kernel/layout.js';
import type { Rival } from './contest.js';
import type { Lineup } from './lineup.js';

/** What a series may get wrong on its worst row, as a share of the leading rival's weight. */
const WEIGHT_ERROR = 1e-13;

/** Up to this size of exponent, no weight or total can overflow or vanish. */
const MILD_EXPONENT = 100;

/** What the tile of held-out rows holds. */
export interface HeldOut {
  /** Losses as they are, or sums from which the mean has been taken. */
  content: 'losses' | 'zero-one losses' | 'centred';
  /** How far a mean falls for each unit in that tile. */
  pull: number;
  /** The most that one row of it can move a rival's mean. */
  drift(rival: Rival): number;
}

/** The lowest degree at which the series of exp, on exponents up to `bound`, is good enough for this weight. */
export function degreeFor(bound: number, weight: number): number {
  if (bound > 1) return layout.FULL_RANGE;
  const square = bound * bound;
  // The first term left out is at least half of all that is left out.
  let error = (weight * square * square) / 12;
  let allowed = WEIGHT_ERROR;
  for (let degree = 3; degree <= layout.LARGEST_DEGREE; degree += 2) {
    if (error <= allowed) return degree;
    error *= square;
    allowed *= (degree + 2) * (degree + 3);
  }
  return layout.FULL_RANGE;
}

/** Writes the kernel's record of each rival, and returns the flags that they call for. */
export function writeRecords(records: Float64Array, lineup: Lineup, { content, pull, drift }: HeldOut): number {
  const { rivals, leader, unit } = lineup;
  const hard = lineup.lambda === Infinity;
  const lambda = hard ? 1 : lineup.lambda;
  const steep = hard || lambda * lineup.largestDrift > MILD_EXPONENT;
  const integers = new Int32Array(records.buffer, records.byteOffset, 2 * records.length);
  for (let index = 0, at = 0; index < rivals.length; index++, at += layout.RIVAL_FIELDS) {
    const rival = rivals[index];
    const base = lambda * (rival.mean - leader.mean);
    const factor = steep ? rival.copies : rival.copies * Math.exp(base);
    integers[2 * (at + layout.COLUMN)] = rival.model;
    records[at + layout.SCALE] = rival.scale;
    records[at + layout.OFFSET] = 0;
    records[at + layout.BASE] = base;
    records[at + layout.CENTRE] = content === 'centred' ? 0 : rival.centre;
    records[at + layout.SLOPE] = -lambda * pull * rival.scale;
    records[at + layout.DEGREE] =
      content === 'zero-one losses'
        ? layout.THREE_VALUED
        : degreeFor(lambda * drift(rival), factor * Math.max(1, rival.sd / unit));
    records[at + layout.FACTOR] = factor;
    records[at + layout.MEAN] = rival.mean;
    records[at + layout.WEIGHT] = 0;
  }
  return (steep ? layout.STEEP : 0) | (hard ? layout.HARD : 0);
}
