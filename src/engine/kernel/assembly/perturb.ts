import { CENTRE, CORRECTION_DEGREE, FACTOR, MEAN, MOST_TILE_ROWS, SCALE, SLOPE } from '../layout';
import { expSeries } from './exp';
import { addTo, columnBytes, differenceAt, pinned } from './lanes';
import { columnIn, field, pair, rivalAt } from './rival';
import { mildWeights } from './weights';

const FACTORS = memory.data(MOST_TILE_ROWS * 8 + 16, 64);

// For every two rows: a total weight and a weighted sum without j, without j and i, and without j and k.
const AVERAGES = memory.data(MOST_TILE_ROWS * 8 * 6, 64);
const WITHOUT_J = 0;
const WITHOUT_JI = 32;
const WITHOUT_JK = 64;

function addShare(average: usize, weight: v128, value: v128): void {
  inline.always(addTo(average, weight, f64x2.mul(weight, value)));
}

function quotient(average: usize): v128 {
  return f64x2.div(v128.load(average, 16), v128.load(average));
}

/** Adds one rival, whose factors are in FACTORS, to the averages of each row. */
function addRival(rival: usize, mine: usize, theirs: usize, used: usize, n: f64, degree: i32): void {
  const centre = pair(rival, CENTRE);
  const scale = pair(rival, SCALE);
  const mean = pair(rival, MEAN);
  const factor = pair(rival, FACTOR);
  const shrink = pinned(-field(rival, SLOPE) / (n - 1));
  for (let at: usize = 0, averages = AVERAGES; at < used; at += 16, averages += 96) {
    const deviation = f64x2.sub(inline.always(differenceAt(mine, theirs, at)), centre);
    const centred = f64x2.mul(deviation, scale);
    const weight = f64x2.mul(factor, v128.load(at, FACTORS));
    const correction = inline.always(expSeries(f64x2.mul(deviation, shrink), degree));
    inline.always(addShare(averages + WITHOUT_J, f64x2.mul(weight, correction), f64x2.add(centred, mean)));
    inline.always(addShare(averages + WITHOUT_JI, f64x2.mul(weight, v128.load(at, FACTORS + 8)), centred));
    inline.always(addShare(averages + WITHOUT_JK, f64x2.mul(weight, v128.load(at, FACTORS + 16)), centred));
  }
}

/**
 * The leave-one-out stability check. The tile holds drawn rows in order, and each row j has the next two as i and k.
 * For all rows but the last two, writes y and the change between leaving out k and leaving out i.
 *
 * A weight without two rows is the product of a factor for each, so one exponential a row does the work of three.
 * Leaving out j alone shrinks its exponent by 1 / (n - 1) of itself, which a series of this `degree` corrects.
 */
export function perturb(
  tile: usize,
  rows: i32,
  own: i32,
  rivals: usize,
  count: i32,
  n: f64,
  degree: i32,
  y: usize,
  changes: usize,
): void {
  const bytes = columnBytes(rows);
  const used = usize(rows - 2) * 8;
  const mine = tile + own * bytes;
  memory.fill(AVERAGES, 0, bytes * 6);
  for (let index = 0; index < count; index++) {
    const rival = rivalAt(rivals, index);
    const theirs = columnIn(tile, bytes, rival);
    mildWeights(rival, mine, theirs, bytes, FACTORS);
    if (degree <= 3) inline.always(addRival(rival, mine, theirs, used, n, 3));
    else inline.always(addRival(rival, mine, theirs, used, n, CORRECTION_DEGREE));
  }
  for (let at: usize = 0, averages = AVERAGES; at < used; at += 16, averages += 96) {
    v128.store(y + at, quotient(averages + WITHOUT_J));
    v128.store(changes + at, f64x2.sub(quotient(averages + WITHOUT_JK), quotient(averages + WITHOUT_JI)));
  }
}
