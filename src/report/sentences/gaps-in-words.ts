// Gaps and counts as a sentence says them.

import type { Result } from '../../../schemas/result.js';
import { count } from '../../wording.js';
import { termsOf } from '../terms.js';

export interface GapWords {
  exact(gap: number): string;
  about(gap: number): string;
  /** Rounded away from what it claims, so that the words are as true as the number. */
  atMost(gap: number): string;
  atLeast(gap: number): string;
}

function twoDigits(value: number, round: (value: number) => number): number {
  const [digits, power] = value.toExponential(11).split('e');
  return Number(`${round(Number(`${digits}e1`))}e${Number(power) - 1}`);
}

/** On 0/1 values a gap is said in points, and so is one of ratings. */
export function gapWordsOf(result: Result): GapWords {
  const { zeroOne } = result;
  const inPoints = zeroOne || termsOf(result).mean === 'rating';
  const said = (gap: number, round?: (value: number) => number): string => {
    const scaled = zeroOne ? 100 * gap : gap;
    const value = round ? twoDigits(scaled, round) : Number(scaled.toPrecision(12));
    return inPoints ? `${value} point${value === 1 ? '' : 's'}` : String(value);
  };
  return {
    exact: (gap) => said(gap),
    about: (gap) => said(gap, Math.round),
    atMost: (gap) => said(gap, Math.ceil),
    atLeast: (gap) => said(gap, Math.floor),
  };
}

function drawOf(result: Result): string {
  return result.clusterCount ? 'cluster' : termsOf(result).sample;
}

/** The independent draws: "400 samples", or "28 clusters". */
export function drawsIn(result: Result): string {
  return count(result.clusterCount ?? result.samples, drawOf(result));
}

export function aboutSoMany(result: Result, needed: number): string {
  return count(twoDigits(needed, Math.ceil), drawOf(result));
}
