// With 0/1 losses a rival has few outcomes on a row. A table of the sums for every pattern of eight rivals' losses then
// serves them all in one look-up. An entry is a pair: a weight, and that times a difference.
import { sumOfLanes } from './lanes';

export const ENTRY = 16;
/** A rival has an entry for each of its two losses, and all that again for the model's other loss. */
export const OUTCOMES = 4 * ENTRY;
/** A table for each byte of a pattern. Together they take half of the first cache. */
const TABLE = 256 * ENTRY;
const TABLES = memory.data(4 * TABLE, 64);
const HISTOGRAM = 256 * 8;

/** For each two rivals, the four sums of their outcomes; and for two and three such pairs. */
const PAIRS = memory.data(4 * 4 * ENTRY, 16);
const SIXTEEN = memory.data(16 * ENTRY, 16);
const SIXTY_FOUR = memory.data(64 * ENTRY, 16);

/** Writes each of `count` entries of `others` plus each of the four of `first`, which vary fastest. */
function addEach(out: usize, first: usize, others: usize, count: i32): void {
  const a = v128.load(first);
  const b = v128.load(first, ENTRY);
  const c = v128.load(first, 2 * ENTRY);
  const d = v128.load(first, 3 * ENTRY);
  for (let index = 0, at = out; index < count; index++, at += 4 * ENTRY) {
    const other = v128.load(others + index * ENTRY);
    v128.store(at, f64x2.add(a, other));
    v128.store(at, f64x2.add(b, other), ENTRY);
    v128.store(at, f64x2.add(c, other), 2 * ENTRY);
    v128.store(at, f64x2.add(d, other), 3 * ENTRY);
  }
}

function fillTable(table: usize, outcomes: usize): void {
  for (let pair = PAIRS, first = outcomes; pair < PAIRS + 16 * ENTRY; pair += 4 * ENTRY, first += 2 * OUTCOMES) {
    v128.store(pair, f64x2.add(v128.load(first), v128.load(first, OUTCOMES)));
    v128.store(pair, f64x2.add(v128.load(first, ENTRY), v128.load(first, OUTCOMES)), ENTRY);
    v128.store(pair, f64x2.add(v128.load(first), v128.load(first, OUTCOMES + ENTRY)), 2 * ENTRY);
    v128.store(pair, f64x2.add(v128.load(first, ENTRY), v128.load(first, OUTCOMES + ENTRY)), 3 * ENTRY);
  }
  addEach(SIXTEEN, PAIRS + 8 * ENTRY, PAIRS + 12 * ENTRY, 4);
  addEach(SIXTY_FOUR, PAIRS + 4 * ENTRY, SIXTEEN, 16);
  addEach(table, PAIRS, SIXTY_FOUR, 64);
}

/**
 * Adds a block of rivals to the entries in `sums`, one for each row from `picks` to `end`. A pick is the place of a
 * row's pattern. The model has one loss on them all, and `outcomes` points at the first rival's entries for that loss.
 */
export function lookUp(patterns: usize, picks: usize, end: usize, outcomes: usize, sums: usize): void {
  for (let byte = 0; byte < 4; byte++) fillTable(TABLES + byte * TABLE, outcomes + byte * 8 * OUTCOMES);
  for (let pick = picks, sum = sums; pick < end; pick += 4, sum += ENTRY) {
    const at = patterns + load<u32>(pick);
    const first = v128.load(usize(load<u8>(at)) << 4, TABLES);
    const second = v128.load(usize(load<u8>(at, 1)) << 4, TABLES + TABLE);
    const third = v128.load(usize(load<u8>(at, 2)) << 4, TABLES + 2 * TABLE);
    const fourth = v128.load(usize(load<u8>(at, 3)) << 4, TABLES + 3 * TABLE);
    v128.store(sum, f64x2.add(v128.load(sum), f64x2.add(f64x2.add(first, second), f64x2.add(third, fourth))));
  }
}

/** Folds a histogram in two, bit by bit. The halves are a rival's two losses, and give its summed weight. */
function fold(histogram: usize, outcomes: usize, totals: usize): void {
  for (let bit = 7, half: usize = HISTOGRAM / 2; bit >= 0; bit--, half >>= 1) {
    let zeros = f64x2.splat(0);
    let ones = zeros;
    for (let at = histogram; at < histogram + half; at += 16) {
      const zero = bit > 0 ? v128.load(at) : v128.load64_zero(at);
      const one = bit > 0 ? v128.load(at + half) : v128.load64_zero(at + half);
      zeros = f64x2.add(zeros, zero);
      ones = f64x2.add(ones, one);
      v128.store(at, f64x2.add(zero, one));
    }
    const own = outcomes + bit * OUTCOMES;
    const weight = load<f64>(own) * sumOfLanes(zeros) + load<f64>(own, ENTRY) * sumOfLanes(ones);
    store<f64>(totals + bit * 8, load<f64>(totals + bit * 8) + weight);
  }
}

/** Adds a row's share to the histogram of each byte of its pattern. These take the tables' place. */
function count(pattern: u32, share: f64): void {
  const first = (pattern << 3) & 0x7f8;
  const second = (pattern >> 5) & 0x7f8;
  const third = (pattern >> 13) & 0x7f8;
  const fourth = (pattern >> 21) & 0x7f8;
  store<f64>(first, load<f64>(first, TABLES) + share, TABLES);
  store<f64>(second, load<f64>(second, TABLES + HISTOGRAM) + share, TABLES + HISTOGRAM);
  store<f64>(third, load<f64>(third, TABLES + 2 * HISTOGRAM) + share, TABLES + 2 * HISTOGRAM);
  store<f64>(fourth, load<f64>(fourth, TABLES + 3 * HISTOGRAM) + share, TABLES + 3 * HISTOGRAM);
}

/** Adds to each rival's double in `totals` its weights on those rows, each times the row's double in `shares`. */
export function tally(patterns: usize, picks: usize, end: usize, outcomes: usize, shares: usize, totals: usize): void {
  memory.fill(TABLES, 0, 4 * HISTOGRAM);
  let pick = picks;
  let row = shares;
  // Fetching four patterns before any store takes a quarter off this loop.
  for (; pick + 16 <= end; pick += 16, row += 32) {
    const first = load<u32>(patterns + load<u32>(pick));
    const second = load<u32>(patterns + load<u32>(pick, 4));
    const third = load<u32>(patterns + load<u32>(pick, 8));
    const fourth = load<u32>(patterns + load<u32>(pick, 12));
    inline.always(count(first, load<f64>(row)));
    inline.always(count(second, load<f64>(row, 8)));
    inline.always(count(third, load<f64>(row, 16)));
    inline.always(count(fourth, load<f64>(row, 24)));
  }
  for (; pick < end; pick += 4, row += 8) count(load<u32>(patterns + load<u32>(pick)), load<f64>(row));
  for (let byte = 0; byte < 4; byte++)
    fold(TABLES + byte * HISTOGRAM, outcomes + byte * 8 * OUTCOMES, totals + byte * 64);
}
