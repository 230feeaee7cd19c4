// Numbers of samples as a sentence says them.
import type { Result } from '../../../schemas/result.js';
import { count } from '../../wording.js';
import { termsOf } from '../terms.js';
import { roundedTo } from '../text/numbers.js';

function drawOf(result: Result): string {
  return result.clusterCount ? 'cluster' : termsOf(result).sample;
}

/** The independent draws: "400 samples", or "28 clusters". */
export function drawsIn(result: Result): string {
  return count(result.clusterCount ?? result.samples, drawOf(result));
}

export function aboutSoMany(result: Result, needed: number): string {
  return count(roundedTo(needed, 2, Math.ceil), drawOf(result));
}
