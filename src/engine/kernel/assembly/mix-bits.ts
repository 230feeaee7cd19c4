import { BASE, FACTOR, RESCALED, RIVALS_SHOWN, SCALE, SWEEP_BLOCK, WEIGHT } from '../layout';
import { expFullRange } from './exp';
import { plainExponents, rescaledExponents } from './exponents';
import { differenceAt, pinned } from './lanes';
import { columnOf, field, pair, rivalAt } from './rival';
import { ENTRY, entriesOf, lookUp, stretchesOf } from './tables';

/** Four made-up rows, with every outcome: the model's loss is the first digit of the row's number, the rival's the second. */
const MINE = memory.data<f64>([0, 0, 1, 1], 16);
const THEIRS = memory.data<f64>([0, 1, 0, 1], 16);
const EXPONENTS = memory.data(32, 16);
/** The largest of the rivals' least weights, largest first. */
const FLOORS = memory.data(RIVALS_SHOWN * 8, 8);

/** An outcome that no row has may have any exponent, and its weight must still be a number. */
const LARGEST_EXPONENT = 600;

/** For each column, its four entries. One that is no rival weighs nothing. */
function writeOutcomes(rivals: usize, count: i32, flags: i32, lambda: f64, n: f64, outcomes: usize): void {
  memory.fill(outcomes, 0, entriesOf(0, (blockOf(rivals, count - 1) + 1) * SWEEP_BLOCK));
  for (let index = 0; index < count; index++) {
    const rival = rivalAt(rivals, index);
    if (flags & RESCALED) rescaledExponents(rival, MINE, THEIRS, 32, EXPONENTS, lambda, n);
    else plainExponents(rival, MINE, THEIRS, 32, EXPONENTS);
    let entry = entriesOf(outcomes, columnOf(rival));
    let stretch = stretchesOf(outcomes, columnOf(rival));
    for (let at: usize = 0; at < 32; at += 16, entry += 2 * ENTRY, stretch += 2 * ENTRY) {
      const exponent = f64x2.pmin(f64x2.add(pair(rival, BASE), v128.load(EXPONENTS + at)), pinned(LARGEST_EXPONENT));
      const weights = f64x2.mul(pair(rival, FACTOR), inline.always(expFullRange(exponent)));
      const scaled = f64x2.mul(weights, pair(rival, SCALE));
      const products = f64x2.mul(scaled, differenceAt(MINE, THEIRS, at));
      v128.store64_lane(stretch, f64x2.abs(scaled), 0);
      v128.store64_lane(stretch + ENTRY, f64x2.abs(scaled), 1);
      v128.store(entry, f64x2.shuffle(weights, products, 0, 2));
      v128.store(entry, f64x2.shuffle(weights, products, 1, 3), ENTRY);
    }
  }
}

function blockOf(rivals: usize, index: i32): i32 {
  return columnOf(rivalAt(rivals, index)) / SWEEP_BLOCK;
}

/** Lists the rows on which the model's loss is 0, and from the other end those where it is 1. Gives how many the first are. */
function sortRows(mine: usize, rows: i32, own: i32, picks: usize): i32 {
  let low = picks;
  for (let at: u32 = 0, high = picks + rows * 4 - 4; low <= high; at += 4) {
    const step = ((load<u32>(mine + at) >> own) & 1) * 4;
    store<u32>(low, at);
    store<u32>(high, at);
    low += 4 - step;
    high -= step;
  }
  return i32(low - picks) / 4;
}

/** The least and the most that one copy of a rival weighs on any row, before the row's total divides it. */
function extremesOf(rival: usize, outcomes: usize): v128 {
  const entries = entriesOf(outcomes, columnOf(rival));
  const first = f64x2(load<f64>(entries), load<f64>(entries, ENTRY));
  const second = f64x2(load<f64>(entries, 2 * ENTRY), load<f64>(entries, 3 * ENTRY));
  const lower = f64x2.pmin(first, second);
  const upper = f64x2.pmax(first, second);
  const least = f64x2.pmin(lower, f64x2.shuffle(lower, lower, 1, 0));
  const most = f64x2.pmax(upper, f64x2.shuffle(upper, upper, 1, 0));
  return f64x2.div(f64x2.shuffle(least, most, 0, 2), pair(rival, FACTOR));
}

/** What the rivals that are shown weigh at least, on every row. */
function floorOfShown(rivals: usize, count: i32, outcomes: usize): f64 {
  const last = FLOORS + (RIVALS_SHOWN - 1) * 8;
  memory.fill(FLOORS, 0, RIVALS_SHOWN * 8);
  for (let index = 0; index < count; index++) {
    let least = f64x2.extract_lane(extremesOf(rivalAt(rivals, index), outcomes), 0);
    for (let at = FLOORS; at <= last && least > load<f64>(last); at += 8) {
      const held = load<f64>(at);
      store<f64>(at, max(held, least));
      least = min(held, least);
    }
  }
  return load<f64>(last);
}

/** One rival's weights on the rows from `picks` to `end`, each times the row's double in `shares`. */
function tally(patterns: usize, bit: i32, picks: usize, end: usize, entries: usize, shares: usize): f64 {
  let total = 0.0;
  for (let pick = picks, share = shares; pick < end; pick += 4, share += 8) {
    total += load<f64>(share) * load<f64>(entries + ((load<u32>(patterns + load<u32>(pick)) >> bit) & 1) * ENTRY);
  }
  return total;
}

/**
 * `mix` for 0/1 losses held out one at a time. It tallies only the rivals that may be among those shown, and returns
 * the rows' sum of the weighted sizes of all rivals' scales. `patterns` has `rows` words for each block of columns, and
 * the rivals are in the order of their columns. `outcomes` has room for four entries a slot, `sums` for three doubles a
 * row, and `picks` for a word a row.
 */
export function mixBits(
  patterns: usize,
  rows: i32,
  own: i32,
  rivals: usize,
  count: i32,
  flags: i32,
  lambda: f64,
  n: f64,
  outcomes: usize,
  picks: usize,
  sums: usize,
  out: usize,
): f64 {
  writeOutcomes(rivals, count, flags, lambda, n, outcomes);
  const zeros = sortRows(patterns + (own / SWEEP_BLOCK) * rows * 4, rows, own, picks);
  const middle = picks + zeros * 4;
  const end = picks + rows * 4;
  const stretches = sums + rows * ENTRY;

  memory.fill(sums, 0, rows * (ENTRY + 8));
  for (let index = 0, block = -1; index < count; index++) {
    if (blockOf(rivals, index) === block) continue;
    block = blockOf(rivals, index);
    const words = patterns + block * rows * 4;
    const entries = entriesOf(outcomes, block * SWEEP_BLOCK);
    lookUp(words, picks, middle, entries, sums, stretches);
    lookUp(words, middle, end, entries + 2 * ENTRY, sums + zeros * ENTRY, stretches + zeros * 8);
  }

  // A row's sums give way to its share: the inverse of its total weight.
  let stretch = 0.0;
  for (let row = 0; row < rows; row++) {
    const total = load<f64>(sums + row * ENTRY);
    const share = 1 / total;
    store<f64>(out + load<u32>(picks + row * 4) * 2, load<f64>(sums + row * ENTRY, 8) / total);
    store<f64>(sums + row * 8, share);
    stretch += share * load<f64>(stretches + row * 8);
  }

  const floor = floorOfShown(rivals, count, outcomes);
  for (let index = 0; index < count; index++) {
    const rival = rivalAt(rivals, index);
    if (f64x2.extract_lane(extremesOf(rival, outcomes), 1) < floor) continue;
    const words = patterns + blockOf(rivals, index) * rows * 4;
    const bit = columnOf(rival) % SWEEP_BLOCK;
    const entries = entriesOf(outcomes, columnOf(rival));
    const ofZeros = tally(words, bit, picks, middle, entries, sums);
    const ofOnes = tally(words, bit, middle, end, entries + 2 * ENTRY, sums + zeros * 8);
    store<f64>(rival + WEIGHT * 8, field(rival, WEIGHT) + ofZeros + ofOnes);
  }
  return stretch;
}
