import { normalTail, studentTail } from './tails.js';

const HALVINGS = 52;

/** Where a condition that holds at `low`, and up to some point after it, stops holding. */
export function bisect(holds: (x: number) => boolean, low: number, high: number): number {
  let [inside, outside] = [low, high];
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (inside + outside) / 2;
    if (middle === inside || middle === outside) break;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}

/**
 * Where a falling tail meets a chance between `low` and `high`. The logarithm of a tail is nearly straight, so the
 * Illinois form of false position needs a quarter of the steps that halving does.
 */
export function invertTail(tail: (x: number) => number, chance: number, low: number, high: number): number {
  const at = (x: number): { x: number; miss: number } => ({ x, miss: Math.log(tail(x) / chance) });
  let [other, last] = [at(low), at(high)];
  for (let step = 0; step < 2 * HALVINGS && last.miss !== 0; step++) {
    const width = last.x - other.x;
    if (Math.abs(width) <= 1e-14 * Math.abs(last.x)) break;
    // Far from the answer a tail may be flat, or have vanished.
    const isNear = Math.abs(last.miss - other.miss) < 10;
    const next = at(last.x - width * (isNear ? last.miss / (last.miss - other.miss) : 0.5));
    if (next.x === last.x) break;
    other = next.miss > 0 === last.miss > 0 ? { x: other.x, miss: isNear ? other.miss / 2 : other.miss } : last;
    last = next;
  }
  return last.x;
}

/** Student's tail on so many degrees of freedom, or without them the normal's. */
export function upperTail(statistic: number, degrees?: number): number {
  return degrees ? studentTail(statistic, degrees) : normalTail(statistic);
}

/** The statistic whose `upperTail` is this chance. */
export function upperQuantile(chance: number, degrees?: number): number {
  if (chance > 0.5) return -upperQuantile(1 - chance, degrees);
  let high = 1;
  while (upperTail(high, degrees) > chance) high *= 2;
  return invertTail((statistic) => upperTail(statistic, degrees), chance, high > 1 ? high / 2 : 0, high);
}
