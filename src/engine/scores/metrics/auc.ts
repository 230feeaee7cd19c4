import { countBelow } from '../../math/sorted.js';
import type { Metric } from './metric.js';

/**
 * The share of the pairs of a positive and a negative row that are in the right order, with ties as half. Only the
 * rarer side is sorted: each row of the other finds its place there, and leaves a count for the rows that it passes.
 */
export const auc: Metric['leaveEachOut'] = (scores, { classOf, sizes, positive }) => {
  const rows = scores.length;
  const isRarePositive = 2 * sizes[positive] <= rows;
  const [rare, sign] = isRarePositive ? [sizes[positive], 1] : [rows - sizes[positive], -1];
  const common = rows - rare;
  const isRare = (row: number): boolean => (classOf[row] === positive) === isRarePositive;
  const sorted = new Float64Array(rare);
  for (let row = 0, at = 0; row < rows; row++) if (isRare(row)) sorted[at++] = sign * scores[row];
  sorted.sort();

  // Summed up to a place, these are the common rows that the rare one there is above.
  const passed = new Float64Array(rare + 1);
  let pairs = 0;
  for (let row = 0; row < rows; row++) {
    const score = sign * scores[row];
    const from = countBelow(sorted, score, false);
    if (isRare(row)) scores[row] = from;
    else {
      const to = from < rare && sorted[from] === score ? countBelow(sorted, score, true) : from;
      passed[from] += 0.5;
      passed[to] += 0.5;
      scores[row] = rare - (from + to) / 2;
      pairs += scores[row];
    }
  }
  for (let at = 1; at < rare; at++) passed[at] += passed[at - 1];
  for (let row = 0; row < rows; row++) {
    scores[row] = isRare(row)
      ? (pairs - passed[scores[row]]) / ((rare - 1) * common)
      : (pairs - scores[row]) / (rare * (common - 1));
  }
  return pairs / (rare * common);
};
