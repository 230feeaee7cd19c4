import {
  BASE,
  DEGREE,
  FACTOR,
  FULL_RANGE,
  HARD,
  MOST_TILE_ROWS,
  OFFSET,
  RESCALED,
  SCALE,
  STEEP,
  TALLY,
  WEIGHT,
} from '../layout';
import { expFullRange, expSeries } from './exp';
import { plainExponents, rescaledExponents } from './exponents';
import { addTo, columnBytes, differenceAt, fill, sumOfLanes } from './lanes';
import { columnIn, field, pair, rivalAt } from './rival';

// A number for each row of the tile.
const TOTALS = memory.data(MOST_TILE_ROWS * 8, 64);
const SUMS = memory.data(MOST_TILE_ROWS * 8, 64);
const PEAKS = memory.data(MOST_TILE_ROWS * 8, 64);

/** In place of a degree: weight 1 for the rivals that lead a row, 0 for the others. */
const LEADERS = -1;

function raisePeaks(rival: usize, exponents: usize, bytes: usize, slack: f64): void {
  const base = f64x2.splat(field(rival, BASE) - slack);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(at, f64x2.pmax(v128.load(at, PEAKS), f64x2.add(base, v128.load(exponents + at))), PEAKS);
  }
}

function weightOf(exponent: v128, base: v128, at: usize, degree: i32): v128 {
  if (degree > FULL_RANGE) return inline.always(expSeries(exponent, degree));
  const belowPeak = f64x2.sub(f64x2.add(base, exponent), v128.load(at, PEAKS));
  if (degree === FULL_RANGE) return inline.always(expFullRange(belowPeak));
  return v128.and(f64x2.splat(1), f64x2.ge(belowPeak, f64x2.splat(0)));
}

/** Turns one rival's exponents into weights, in place, and adds its share to every row. */
function weigh(rival: usize, mine: usize, theirs: usize, bytes: usize, weights: usize, degree: i32): void {
  const base = pair(rival, BASE);
  const factor = pair(rival, FACTOR);
  const scale = pair(rival, SCALE);
  const offset = pair(rival, OFFSET);
  for (let at: usize = 0; at < bytes; at += 16) {
    const weight = f64x2.mul(factor, inline.always(weightOf(v128.load(weights + at), base, at, degree)));
    const value = f64x2.sub(f64x2.mul(differenceAt(mine, theirs, at), scale), offset);
    v128.store(weights + at, weight);
    addTo(TOTALS + at, weight);
    addTo(SUMS + at, f64x2.mul(weight, value));
  }
}

/** Gives each degree a loop of its own. */
function weighByDegree(rival: usize, mine: usize, theirs: usize, bytes: usize, weights: usize, degree: i32): void {
  if (degree === LEADERS) inline.always(weigh(rival, mine, theirs, bytes, weights, LEADERS));
  else if (degree === FULL_RANGE) inline.always(weigh(rival, mine, theirs, bytes, weights, FULL_RANGE));
  else if (degree <= 3) inline.always(weigh(rival, mine, theirs, bytes, weights, 3));
  else if (degree <= 5) inline.always(weigh(rival, mine, theirs, bytes, weights, 5));
  else if (degree <= 7) inline.always(weigh(rival, mine, theirs, bytes, weights, 7));
  else if (degree <= 9) inline.always(weigh(rival, mine, theirs, bytes, weights, 9));
  else if (degree <= 11) inline.always(weigh(rival, mine, theirs, bytes, weights, 11));
  else if (degree <= 13) inline.always(weigh(rival, mine, theirs, bytes, weights, 13));
  else inline.always(weigh(rival, mine, theirs, bytes, weights, 15));
}

/** Adds a rival's weights to its running sum. By now TOTALS holds the inverse of each row's total. */
function tally(rival: usize, weights: usize, bytes: usize): void {
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 32) {
    const near = f64x2.mul(v128.load(weights + at), v128.load(at, TOTALS));
    const far = f64x2.mul(v128.load(weights + at, 16), v128.load(at, TOTALS + 16));
    sum = f64x2.add(sum, f64x2.add(near, far));
  }
  store<f64>(rival + WEIGHT * 8, field(rival, WEIGHT) + sumOfLanes(sum));
}

/**
 * For each row of the tile `values`, writes to `out` the weighted average of column `own` less each rival's column.
 * The tile `held` says how holding that row out moves the weights. `scratch` has room for a column per rival.
 * `slack` is how close to the lead counts as a tie under HARD; `lambda` and `n` serve RESCALED.
 */
export function mix(
  values: usize,
  held: usize,
  rows: i32,
  own: i32,
  rivals: usize,
  count: i32,
  flags: i32,
  slack: f64,
  lambda: f64,
  n: f64,
  scratch: usize,
  out: usize,
): void {
  const bytes = columnBytes(rows);
  memory.fill(TOTALS, 0, bytes);
  memory.fill(SUMS, 0, bytes);
  fill(PEAKS, PEAKS + bytes, flags & STEEP ? -f64.MAX_VALUE : 0);

  for (let index = 0; index < count; index++) {
    const rival = rivalAt(rivals, index);
    const exponents = scratch + index * bytes;
    const theirs = columnIn(held, bytes, rival);
    if (flags & RESCALED) rescaledExponents(rival, held + own * bytes, theirs, bytes, exponents, lambda, n);
    else plainExponents(rival, held + own * bytes, theirs, bytes, exponents);
    if (flags & STEEP) raisePeaks(rival, exponents, bytes, slack);
  }
  for (let index = 0; index < count; index++) {
    const rival = rivalAt(rivals, index);
    const degree = flags & HARD ? LEADERS : i32(field(rival, DEGREE));
    weighByDegree(rival, values + own * bytes, columnIn(values, bytes, rival), bytes, scratch + index * bytes, degree);
  }

  for (let at: usize = 0; at < bytes; at += 16) {
    const inverse = f64x2.div(f64x2.splat(1), v128.load(at, TOTALS));
    v128.store(at, inverse, TOTALS);
    v128.store(out + at, f64x2.mul(v128.load(at, SUMS), inverse));
  }
  if (!(flags & TALLY)) return;
  fill(TOTALS + rows * 8, TOTALS + bytes, 0);
  for (let index = 0; index < count; index++) tally(rivalAt(rivals, index), scratch + index * bytes, bytes);
}
