import {
  CENTRE,
  DEGREE,
  FACTOR,
  FULL_RANGE,
  HARD,
  MOST_TILE_ROWS,
  OFFSET,
  RESCALED,
  SCALE,
  SLOPE,
  STEEP,
  TALLY,
  WEIGHT,
} from '../layout';
import { coefficient } from './exp';
import { plainExponents, rescaledExponents } from './exponents';
import { addLanes, addTo, columnBytes, differenceAt, fill, nextDifferenceAt } from './lanes';
import { columnIn, field, pair, rivalAt } from './rival';
import { exponentiate, mildWeights, raisePeaks, steepWeights } from './weights';

// A number for each row of the tile.
const TOTALS = memory.data(MOST_TILE_ROWS * 8, 64);
const SUMS = memory.data(MOST_TILE_ROWS * 8, 64);
const PEAKS = memory.data(MOST_TILE_ROWS * 8, 64);

/** Adds one rival's weight, and its weighted difference, to every row. */
function accumulate(rival: usize, mine: usize, theirs: usize, bytes: usize, weights: usize): void {
  const factor = pair(rival, FACTOR);
  const scale = pair(rival, SCALE);
  const offset = pair(rival, OFFSET);
  for (let at: usize = 0; at < bytes; at += 32) {
    const nearWeight = f64x2.mul(factor, v128.load(weights + at));
    const farWeight = f64x2.mul(factor, v128.load(weights + at, 16));
    const near = f64x2.sub(f64x2.mul(differenceAt(mine, theirs, at), scale), offset);
    const far = f64x2.sub(f64x2.mul(nextDifferenceAt(mine, theirs, at), scale), offset);
    inline.always(addTo(TOTALS + at, nearWeight, farWeight));
    inline.always(addTo(SUMS + at, f64x2.mul(nearWeight, near), f64x2.mul(farWeight, far)));
  }
}

/** As `expSeries`, but with the coefficients in registers: loading them on each turn would take a third of the time. */
function weighAndAccumulate(rival: usize, mine: usize, theirs: usize, bytes: usize, weights: usize, degree: i32): void {
  const centre = pair(rival, CENTRE);
  const slope = pair(rival, SLOPE);
  const scale = pair(rival, SCALE);
  const factor = pair(rival, FACTOR);
  const c2 = coefficient(2);
  const c3 = coefficient(3);
  const c4 = coefficient(4);
  const c5 = coefficient(5);
  const c6 = coefficient(6);
  const c7 = coefficient(7);
  const one = coefficient(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const difference = inline.always(differenceAt(mine, theirs, at));
    const t = f64x2.mul(f64x2.sub(difference, centre), slope);
    const square = f64x2.mul(t, t);
    let series = f64x2.add(c6, f64x2.mul(t, c7));
    if (degree > 7)
      series = f64x2.add(
        series,
        f64x2.mul(square, f64x2.add(inline.always(coefficient(8)), f64x2.mul(t, inline.always(coefficient(9))))),
      );
    series = inline.always(plusHigher(f64x2.add(c4, f64x2.mul(t, c5)), square, series, degree > 5));
    series = inline.always(plusHigher(f64x2.add(c2, f64x2.mul(t, c3)), square, series, degree > 3));
    series = f64x2.add(f64x2.add(one, t), f64x2.mul(square, series));
    const weight = f64x2.mul(factor, series);
    v128.store(weights + at, series);
    v128.store(at, f64x2.add(v128.load(at, TOTALS), weight), TOTALS);
    v128.store(at, f64x2.add(v128.load(at, SUMS), f64x2.mul(weight, f64x2.mul(difference, scale))), SUMS);
  }
}

function plusHigher(terms: v128, square: v128, higher: v128, isNeeded: bool): v128 {
  return isNeeded ? f64x2.add(terms, f64x2.mul(square, higher)) : terms;
}

/** `mildWeights` and `accumulate` in one pass, for the usual case: a row is held out alone, and a short series will do. */
function mixAtOnce(rival: usize, mine: usize, theirs: usize, bytes: usize, weights: usize, degree: i32): void {
  if (degree <= 3) inline.always(weighAndAccumulate(rival, mine, theirs, bytes, weights, 3));
  else if (degree <= 5) inline.always(weighAndAccumulate(rival, mine, theirs, bytes, weights, 5));
  else if (degree <= 7) inline.always(weighAndAccumulate(rival, mine, theirs, bytes, weights, 7));
  else inline.always(weighAndAccumulate(rival, mine, theirs, bytes, weights, 9));
}

/** Adds a rival's weights to its running sum. By now TOTALS holds the inverse of each row's total. */
function tally(rival: usize, weights: usize, bytes: usize): void {
  let near = f64x2.splat(0);
  let far = near;
  for (let at: usize = 0; at < bytes; at += 32) {
    near = f64x2.add(near, f64x2.mul(v128.load(weights + at), v128.load(at, TOTALS)));
    far = f64x2.add(far, f64x2.mul(v128.load(weights + at, 16), v128.load(at, TOTALS + 16)));
  }
  addLanes(rival + WEIGHT * 8, f64x2.mul(pair(rival, FACTOR), f64x2.add(near, far)));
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
  const ownHeld = held + own * bytes;
  memory.fill(TOTALS, 0, bytes);
  memory.fill(SUMS, 0, bytes);

  if (flags & STEEP) {
    fill(PEAKS, PEAKS + bytes, -f64.MAX_VALUE);
    for (let index = 0; index < count; index++) {
      const rival = rivalAt(rivals, index);
      const exponents = scratch + index * bytes;
      if (flags & RESCALED)
        rescaledExponents(rival, ownHeld, columnIn(held, bytes, rival), bytes, exponents, lambda, n);
      else plainExponents(rival, ownHeld, columnIn(held, bytes, rival), bytes, exponents);
      raisePeaks(rival, exponents, bytes, slack, PEAKS);
    }
  }
  for (let index = 0; index < count; index++) {
    const rival = rivalAt(rivals, index);
    const weights = scratch + index * bytes;
    const degree = i32(field(rival, DEGREE));
    if (!(flags & (STEEP | RESCALED)) && held === values && degree !== FULL_RANGE && degree <= 9) {
      mixAtOnce(rival, ownHeld, columnIn(held, bytes, rival), bytes, weights, degree);
      continue;
    }
    if (flags & STEEP) {
      steepWeights(rival, weights, bytes, PEAKS, (flags & HARD) > 0);
    } else if (flags & RESCALED) {
      rescaledExponents(rival, ownHeld, columnIn(held, bytes, rival), bytes, weights, lambda, n);
      exponentiate(weights, bytes, degree);
    } else {
      mildWeights(rival, ownHeld, columnIn(held, bytes, rival), bytes, weights);
    }
    accumulate(rival, values + own * bytes, columnIn(values, bytes, rival), bytes, weights);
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
