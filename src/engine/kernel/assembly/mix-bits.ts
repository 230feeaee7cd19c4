import { BASE, FACTOR, RESCALED, SCALE, SWEEP_BLOCK, WEIGHT } from '../layout';
import { expFullRange } from './exp';
import { plainExponents, rescaledExponents } from './exponents';
import { differenceAt, pinned } from './lanes';
import { columnOf, field, pair, rivalAt } from './rival';
import { ENTRY, lookUp, OUTCOMES, tally } from './tables';

/** Four made-up rows, with every outcome: the model's loss is the first digit of the row's number, the rival's the second. */
const MINE = memory.data<f64>([0, 0, 1, 1], 16);
const THEIRS = memory.data<f64>([0, 1, 0, 1], 16);
const EXPONENTS = memory.data(32, 16);
const BLOCK_TOTALS = memory.data(SWEEP_BLOCK * 8, 16);

/** An outcome that no row has may have any exponent, and its weight must still be a number. */
const LARGEST_EXPONENT = 600;

/** For each column, its four entries. One that is no rival weighs nothing. */
function writeOutcomes(rivals: usize, count: i32, flags: i32, lambda: f64, n: f64, outcomes: usize): void {
  memory.fill(outcomes, 0, (blockOf(rivals, count - 1) + 1) * SWEEP_BLOCK * OUTCOMES);
  for (let index = 0; index < count; index++) {
    const rival = rivalAt(rivals, index);
    if (flags & RESCALED) rescaledExponents(rival, MINE, THEIRS, 32, EXPONENTS, lambda, n);
    else plainExponents(rival, MINE, THEIRS, 32, EXPONENTS);
    for (let at: usize = 0, entry = outcomes + columnOf(rival) * OUTCOMES; at < 32; at += 16, entry += 2 * ENTRY) {
      const exponent = f64x2.pmin(f64x2.add(pair(rival, BASE), v128.load(EXPONENTS + at)), pinned(LARGEST_EXPONENT));
      const weights = f64x2.mul(pair(rival, FACTOR), inline.always(expFullRange(exponent)));
      const products = f64x2.mul(weights, f64x2.mul(differenceAt(MINE, THEIRS, at), pair(rival, SCALE)));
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

/**
 * `mix` with TALLY, for 0/1 losses held out one at a time. `patterns` has `rows` words for each block of columns, and
 * the rivals are in the order of their columns. `outcomes` has room for four entries a column, `sums` for one a row,
 * and `picks` for a word a row.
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
): void {
  writeOutcomes(rivals, count, flags, lambda, n, outcomes);
  const zeros = sortRows(patterns + (own / SWEEP_BLOCK) * rows * 4, rows, own, picks);
  const middle = picks + zeros * 4;
  const end = picks + rows * 4;

  memory.fill(sums, 0, rows * ENTRY);
  for (let index = 0, block = -1; index < count; index++) {
    if (blockOf(rivals, index) === block) continue;
    block = blockOf(rivals, index);
    const words = patterns + block * rows * 4;
    const entries = outcomes + block * SWEEP_BLOCK * OUTCOMES;
    lookUp(words, picks, middle, entries, sums);
    lookUp(words, middle, end, entries + 2 * ENTRY, sums + zeros * ENTRY);
  }

  // A row's sums give way to its share: the inverse of its total weight.
  for (let row = 0; row < rows; row++) {
    const total = load<f64>(sums + row * ENTRY);
    store<f64>(out + load<u32>(picks + row * 4) * 2, load<f64>(sums + row * ENTRY, 8) / total);
    store<f64>(sums + row * 8, 1 / total);
  }

  for (let index = 0, block = -1; index < count; index++) {
    if (blockOf(rivals, index) !== block) {
      block = blockOf(rivals, index);
      const words = patterns + block * rows * 4;
      const entries = outcomes + block * SWEEP_BLOCK * OUTCOMES;
      memory.fill(BLOCK_TOTALS, 0, SWEEP_BLOCK * 8);
      tally(words, picks, middle, entries, sums, BLOCK_TOTALS);
      tally(words, middle, end, entries + 2 * ENTRY, sums + zeros * 8, BLOCK_TOTALS);
    }
    const rival = rivalAt(rivals, index);
    store<f64>(
      rival + WEIGHT * 8,
      field(rival, WEIGHT) + load<f64>(BLOCK_TOTALS + (columnOf(rival) % SWEEP_BLOCK) * 8),
    );
  }
}
