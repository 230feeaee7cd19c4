// Signs that rows are not in random order.
import { summarize } from '../math/summary.js';

/** How seldom rows in random order should look sorted, over all the series that are looked at. */
const FALSE_ALARMS = 0.001;
const LEAST_ROWS = 20;

/** Whether neighbours are alike, or the running sum strays as a trend or long blocks make it. */
export function looksSorted(series: Float64Array, seriesCount: number): boolean {
  const n = series.length;
  const { sum, sd, magnitude } = summarize(series);
  if (n < LEAST_ROWS || !(sd > Math.max(1e-12 * magnitude, 1e-300))) return false;
  const mean = sum / n;
  const inverse = 1 / sd;
  let running = 0;
  let farthest = 0;
  let products = 0;
  let productSquares = 0;
  for (let row = 0, previous = 0; row < n; row++) {
    const deviation = (series[row] - mean) * inverse;
    const product = deviation * previous;
    running += deviation;
    if (Math.abs(running) > farthest) farthest = Math.abs(running);
    products += product;
    productSquares += product * product;
    previous = deviation;
  }
  // The tails of a Brownian bridge's farthest point, and of a normal. Rare values make either sum of squares too small.
  const surprise = Math.log((2 * seriesCount) / FALSE_ALARMS);
  return 2 * farthest * farthest > n * surprise || products > Math.sqrt(2 * surprise * Math.max(n, productSquares));
}
