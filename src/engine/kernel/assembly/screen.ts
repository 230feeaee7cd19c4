// `perturb` in single precision, four rows at a time. weighting/screen.ts bounds what that can get wrong.
import { MOST_TILE_ROWS, SCREEN_BLOCK } from '../layout';
import { expFullRange } from './exp';
import { columnBytes, pinned, sumOfLanes } from './lanes';

// For each rival of a block: its weight and its mean, then its deviation and its factor on each row.
const WEIGHT = 0;
const MEAN = 16;
const ROWS = 32;
const BLOCK = memory.data(SCREEN_BLOCK * (ROWS + MOST_TILE_ROWS * 8) + 16, 64);

// For every four rows: a total weight and a weighted sum without j, without j and i, and without j and k.
const AVERAGES = memory.data(MOST_TILE_ROWS * 4 * 6, 64);

/** The series' coefficients, the correction for leaving out j alone, and a rival's scale. See `pinned`. */
const CONSTANTS = memory.data(7 * 16, 16);
const CORRECTION = 5 * 16;
const SCALE = 6 * 16;

/** A factor is a series of degree 4 in a small part of the exponent, squared so many times. */
function writeRival(mine: usize, theirs: usize, bytes: usize, out: usize, squarings: i32): void {
  const scale = v128.load(CONSTANTS + SCALE);
  const c0 = v128.load(CONSTANTS);
  const c1 = v128.load(CONSTANTS + 16);
  const c2 = v128.load(CONSTANTS + 32);
  const c3 = v128.load(CONSTANTS + 48);
  const c4 = v128.load(CONSTANTS + 64);
  const factors = out + bytes;
  for (let at: usize = 0; at < bytes; at += 16) {
    const z = f32x4.mul(f32x4.sub(v128.load(mine + at), v128.load(theirs + at)), scale);
    const square = f32x4.mul(z, z);
    const higher = f32x4.add(f32x4.add(c2, f32x4.mul(z, c3)), f32x4.mul(square, c4));
    let factor = f32x4.add(f32x4.add(c0, f32x4.mul(z, c1)), f32x4.mul(square, higher));
    if (squarings > 0) factor = inline.always(fourthPower(factor));
    if (squarings > 2) factor = inline.always(fourthPower(factor));
    v128.store(out + at, z);
    v128.store(factors + at, factor);
  }
}

function fourthPower(value: v128): v128 {
  const square = f32x4.mul(value, value);
  return f32x4.mul(square, square);
}

function addAt(address: usize, value: v128): void {
  v128.store(address, f32x4.add(v128.load(address), value));
}

/** Adds the rivals in BLOCK, up to `end`, to the averages of each row. */
function addBlock(end: usize, bytes: usize, used: usize): void {
  const correction = v128.load(CONSTANTS + CORRECTION);
  const stride = ROWS + 2 * bytes;
  for (let at: usize = 0, averages = AVERAGES; at < used; at += 16, averages += 96) {
    let totalJ = f32x4.splat(0);
    let sumJ = totalJ;
    let totalI = totalJ;
    let sumI = totalJ;
    let totalK = totalJ;
    let sumK = totalJ;
    for (let rival = BLOCK, deviations = BLOCK + at, factors = deviations + bytes; rival < end; ) {
      const z = v128.load(deviations, ROWS);
      const weight = f32x4.mul(v128.load(rival, WEIGHT), v128.load(factors, ROWS));
      const weighted = f32x4.mul(weight, z);
      const alone = f32x4.add(weight, f32x4.mul(weighted, correction));
      totalJ = f32x4.add(totalJ, alone);
      sumJ = f32x4.add(sumJ, f32x4.mul(alone, f32x4.add(z, v128.load(rival, MEAN))));
      const byI = v128.load(factors, ROWS + 4);
      totalI = f32x4.add(totalI, f32x4.mul(weight, byI));
      sumI = f32x4.add(sumI, f32x4.mul(weighted, byI));
      const byK = v128.load(factors, ROWS + 8);
      totalK = f32x4.add(totalK, f32x4.mul(weight, byK));
      sumK = f32x4.add(sumK, f32x4.mul(weighted, byK));
      rival += stride;
      deviations += stride;
      factors += stride;
    }
    inline.always(addAt(averages, totalJ));
    inline.always(addAt(averages + 16, sumJ));
    inline.always(addAt(averages + 32, totalI));
    inline.always(addAt(averages + 48, sumI));
    inline.always(addAt(averages + 64, totalK));
    inline.always(addAt(averages + 80, sumK));
  }
}

function averageAt(row: i32, which: i32): f64 {
  const total = AVERAGES + (row >> 2) * 96 + which * 32 + (row & 3) * 4;
  return f64(load<f32>(total, 16)) / f64(load<f32>(total));
}

/** Turns each column's copies into its weight when nothing is left out, and gives their total. */
function weigh(weights: usize, means: usize, columns: i32, lambda: f64, top: f64): f64 {
  const steepness = pinned(lambda);
  const peak = pinned(top);
  const zero = f64x2.splat(0);
  let total = zero;
  for (let at: usize = 0; at < usize(columns) * 8; at += 16) {
    const exponent = f64x2.pmin(f64x2.mul(f64x2.sub(v128.load(means + at), peak), steepness), zero);
    const weight = f64x2.mul(v128.load(weights + at), inline.always(expFullRange(exponent)));
    v128.store(weights + at, weight);
    total = f64x2.add(total, weight);
  }
  return sumOfLanes(total);
}

/**
 * The tile holds centred columns of floats. `copies`, `means` and `scales` have a double for each column, padded with
 * zeros to an even number. `top` is the largest mean. All that is written is in units of `reach`, and `stretch` times a
 * scale turns a difference in the tile into those. A deviation of one such unit gives the exponent `slope`.
 *
 * A rival with under `least` of the total weight is left out. Returns the share of all those together.
 */
export function screen(
  tile: usize,
  rows: i32,
  own: i32,
  columns: i32,
  copies: usize,
  means: usize,
  scales: usize,
  lambda: f64,
  top: f64,
  reach: f64,
  stretch: f64,
  slope: f64,
  squarings: i32,
  least: f64,
  n: f64,
  y: usize,
  changes: usize,
): f64 {
  const bytes = columnBytes(rows) / 2;
  const used = usize(rows - 2) * 4;
  const mine = tile + own * bytes;
  for (let k = 0, term = 1.0; k <= 4; k++, term *= slope / f64(k << squarings)) {
    v128.store(CONSTANTS + k * 16, f32x4.splat(f32(term)));
  }
  v128.store(CONSTANTS + CORRECTION, f32x4.splat(f32(-slope / (n - 1))));
  memory.fill(AVERAGES, 0, bytes * 6);
  const total = weigh(copies, means, columns, lambda, top);
  const full = BLOCK + SCREEN_BLOCK * (ROWS + 2 * bytes);
  let leftOut = 0.0;
  let rival = BLOCK;
  for (let column = 0; column < columns; column++) {
    const weight = load<f64>(copies + column * 8);
    if (weight <= least * total) {
      leftOut += weight;
      continue;
    }
    v128.store(rival, f32x4.splat(f32(weight)), WEIGHT);
    v128.store(rival, f32x4.splat(f32((load<f64>(means + column * 8) - top) / reach)), MEAN);
    v128.store(CONSTANTS + SCALE, f32x4.splat(f32(load<f64>(scales + column * 8) * stretch)));
    const theirs = tile + column * bytes;
    if (squarings <= 0) inline.always(writeRival(mine, theirs, bytes, rival + ROWS, 0));
    else if (squarings <= 2) inline.always(writeRival(mine, theirs, bytes, rival + ROWS, 2));
    else inline.always(writeRival(mine, theirs, bytes, rival + ROWS, 4));
    rival += ROWS + 2 * bytes;
    if (rival < full) continue;
    addBlock(rival, bytes, used);
    rival = BLOCK;
  }
  addBlock(rival, bytes, used);
  for (let row = 0; row < rows - 2; row++) {
    store<f64>(y + row * 8, averageAt(row, 0));
    store<f64>(changes + row * 8, averageAt(row, 2) - averageAt(row, 1));
  }
  return leftOut / total;
}
