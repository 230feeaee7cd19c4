import { normalTail, studentTail } from './tails.js';

const HALVINGS = 64;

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

/** Student's tail on so many degrees of freedom, or without them the normal's. */
export function upperTail(statistic: number, degrees?: number): number {
  return degrees ? studentTail(statistic, degrees) : normalTail(statistic);
}

/** The statistic whose `upperTail` is this chance. */
export function upperQuantile(chance: number, degrees?: number): number {
  if (chance > 0.5) return -upperQuantile(1 - chance, degrees);
  let high = 1;
  while (upperTail(high, degrees) > chance) high *= 2;
  return bisect((statistic) => upperTail(statistic, degrees) > chance, high > 1 ? high / 2 : 0, high);
}
