import { invertTail } from './quantiles.js';
import { normalDensity, normalTail } from './tails.js';

const STEP = 0.1;
/** Past this the tail is 0 or 1 in double precision. */
const FARTHEST = 60;

/**
 * The chance that the first of k independent standard normals exceeds the least of the others by more than q:
 * 1 less the integral of Phi(x + q)^(k - 1) phi(x). The trapezoid rule converges geometrically on so smooth a curve.
 */
export function guptaTail(q: number, k: number): number {
  if (Math.abs(q) > FARTHEST) return q > 0 ? 0 : 1;
  // For a large q the mass lies around -q / 2.
  const start = -9 - Math.max(0, q) / 2;
  let sum = 0;
  for (let step = 0; step * STEP < 18 + Math.min(Math.max(0, q) / 2, 4); step++) {
    const x = start + step * STEP;
    sum -= Math.expm1((k - 1) * Math.log1p(-normalTail(x + q))) * normalDensity(x);
  }
  return Math.min(1, sum * STEP);
}

export function guptaQuantile(alpha: number, k: number): number {
  return invertTail((q) => guptaTail(q, k), alpha, -FARTHEST, FARTHEST);
}
