import { summarize } from '../math/summary.js';

/** How one list of losses differs from another, row by row. */
export interface Difference {
  mean: number;
  /** Exactly 0 when the difference is constant. */
  sd: number;
  /** The farthest that a row lies from the mean. */
  reach: number;
}

/** "A few ulps" of the two losses. */
const ROUNDING = 4 * Number.EPSILON;

/** Differences smaller than this count as none: their inverse would overflow. */
export const RESOLUTION = 1e-200;

/**
 * Works from the differences themselves, so nothing cancels. A difference is constant when one number lies within
 * rounding of it on every row, and its mean is exactly 0 when 0 does.
 */
export function differenceOf(own: Float64Array, other: Float64Array): Difference {
  const differences = new Float64Array(own.length);
  let floor = -Infinity;
  let ceiling = Infinity;
  let lowest = Infinity;
  let highest = -Infinity;
  for (let row = 0; row < own.length; row++) {
    const difference = own[row] - other[row];
    differences[row] = difference;
    if (difference < lowest) lowest = difference;
    if (difference > highest) highest = difference;
    if (floor > ceiling) continue;
    const rounding = ROUNDING * Math.max(Math.abs(own[row]), Math.abs(other[row])) + RESOLUTION;
    if (difference - rounding > floor) floor = difference - rounding;
    if (difference + rounding < ceiling) ceiling = difference + rounding;
  }
  if (floor <= ceiling) return { mean: floor <= 0 && ceiling >= 0 ? 0 : (floor + ceiling) / 2, sd: 0, reach: 0 };
  const { sum, sumError, sd } = summarize(differences);
  const mean = (sum + sumError) / own.length;
  return { mean, sd, reach: Math.max(highest - mean, mean - lowest) };
}
