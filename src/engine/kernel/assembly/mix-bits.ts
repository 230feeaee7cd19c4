import { RESCALED, SCALE, SWEEP_BLOCK, WEIGHT } from '../layout';
import { plainExponents, rescaledExponents } from './exponents';
import { addLanes, differenceAt } from './lanes';
import { columnOf, pair, rivalAt } from './rival';
import {
  addEach,
  averageIn,
  ENTRY,
  entryAt,
  lookUp,
  MINE,
  storeEntries,
  TABLE_BYTES,
  TABLES,
  THEIRS,
  weightsOf,
} from './tables';

/** A table has a half for each loss of the model itself. */
const HALF = 256 * ENTRY;
const EXPONENTS = memory.data(32, 16);
/** For each two rivals, the four sums of their outcomes; and for two and three such pairs. */
const PAIRS = memory.data(4 * 4 * ENTRY, 16);
const SIXTEEN = memory.data(16 * ENTRY, 16);
const SIXTY_FOUR = memory.data(64 * ENTRY, 16);

/** For each column, its four entries. One that is no rival weighs nothing. */
function writeOutcomes(rivals: usize, count: i32, flags: i32, lambda: f64, n: f64, outcomes: usize): void {
  for (let index = 0; index < count; index++) {
    const rival = rivalAt(rivals, index);
    if (flags & RESCALED) rescaledExponents(rival, MINE, THEIRS, 32, EXPONENTS, lambda, n);
    else plainExponents(rival, MINE, THEIRS, 32, EXPONENTS);
    for (let at: usize = 0; at < 32; at += 16) {
      const differences = f64x2.mul(differenceAt(MINE, THEIRS, at), pair(rival, SCALE));
      storeEntries(
        outcomes + columnOf(rival) * 4 * ENTRY + 2 * at,
        weightsOf(rival, v128.load(EXPONENTS + at)),
        differences,
      );
    }
  }
}

/** Half a table, for eight rivals. `outcomes` points at the first one's two entries for that half. */
function fillHalf(table: usize, outcomes: usize): void {
  for (let entry = 0; entry < 16; entry++) {
    const first = outcomes + (entry >> 2) * 8 * ENTRY;
    const second = first + 4 * ENTRY;
    v128.store(
      PAIRS + entry * ENTRY,
      f64x2.add(v128.load(first + (entry & 1) * ENTRY), v128.load(second + ((entry >> 1) & 1) * ENTRY)),
    );
  }
  addEach(SIXTEEN, PAIRS + 8 * ENTRY, PAIRS + 12 * ENTRY, 4);
  addEach(SIXTY_FOUR, PAIRS + 4 * ENTRY, SIXTEEN, 16);
  addEach(table, PAIRS, SIXTY_FOUR, 64);
}

/** The tables become histograms: each entry sums its rows' shares, in a lane for each loss of the model itself. */
function countPatterns(patterns: usize, shares: usize, rows: i32): void {
  for (let byte = 0; byte < 4; byte++) memory.fill(TABLES + byte * TABLE_BYTES, 0, HALF);
  for (let at: usize = 0, row = shares; at < usize(rows) * 4; at += 4, row += ENTRY) {
    const pattern = load<u32>(patterns + at);
    const share = v128.load(row);
    inline.always(addEntry(inline.always(entryAt(TABLES, pattern, 0)), share));
    inline.always(addEntry(inline.always(entryAt(TABLES + TABLE_BYTES, pattern, 1)), share));
    inline.always(addEntry(inline.always(entryAt(TABLES + 2 * TABLE_BYTES, pattern, 2)), share));
    inline.always(addEntry(inline.always(entryAt(TABLES + 3 * TABLE_BYTES, pattern, 3)), share));
  }
}

function addEntry(entry: usize, share: v128): void {
  v128.store(entry, f64x2.add(v128.load(entry), share));
}

/** Folds a histogram in two, bit by bit. The halves are a rival's two losses, and give its summed weight. */
function foldHistogram(histogram: usize, outcomes: usize, totals: usize): void {
  for (let bit = 7, half: usize = HALF / 2; bit >= 0; bit--, half >>= 1) {
    let zeros = f64x2.splat(0);
    let ones = zeros;
    for (let at = histogram; at < histogram + half; at += ENTRY) {
      const zero = v128.load(at);
      const one = v128.load(at + half);
      zeros = f64x2.add(zeros, zero);
      ones = f64x2.add(ones, one);
      v128.store(at, f64x2.add(zero, one));
    }
    const own = outcomes + bit * 4 * ENTRY;
    const atZero = f64x2.shuffle(v128.load(own), v128.load(own, 2 * ENTRY), 0, 2);
    const atOne = f64x2.shuffle(v128.load(own, ENTRY), v128.load(own, 3 * ENTRY), 0, 2);
    v128.store(totals + bit * ENTRY, f64x2.add(f64x2.mul(atZero, zeros), f64x2.mul(atOne, ones)));
  }
}

const BLOCK_TOTALS = memory.data(SWEEP_BLOCK * ENTRY, 16);

/**
 * `mix` with TALLY, for 0/1 losses held out one at a time. `patterns` has `rows` words for each block of columns, and
 * the rivals are in the order of their columns. `outcomes` has room for four entries a column, `sums` for one a row,
 * and `starts` for a word a row.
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
  starts: usize,
  sums: usize,
  out: usize,
): void {
  const blocks = columnOf(rivalAt(rivals, count - 1)) / SWEEP_BLOCK + 1;
  memory.fill(outcomes, 0, blocks * SWEEP_BLOCK * 4 * ENTRY);
  writeOutcomes(rivals, count, flags, lambda, n, outcomes);
  const mine = patterns + (own / SWEEP_BLOCK) * rows * 4;
  for (let row = 0; row < rows; row++) store<u32>(starts + row * 4, ((load<u32>(mine + row * 4) >> own) & 1) * HALF);

  memory.fill(sums, 0, rows * ENTRY);
  for (let index = 0, block = -1; index < count; index++) {
    if (columnOf(rivalAt(rivals, index)) / SWEEP_BLOCK === block) continue;
    block = columnOf(rivalAt(rivals, index)) / SWEEP_BLOCK;
    for (let byte = 0; byte < 4; byte++) {
      const eight = outcomes + (block * SWEEP_BLOCK + byte * 8) * 4 * ENTRY;
      fillHalf(TABLES + byte * TABLE_BYTES, eight);
      fillHalf(TABLES + byte * TABLE_BYTES + HALF, eight + 2 * ENTRY);
    }
    lookUp(patterns + block * rows * 4, starts, rows, sums);
  }

  // A row's sums give way to its share: the inverse of its total weight, in the lane of the model's own loss.
  for (let row = 0; row < rows; row++) {
    const entry = sums + row * ENTRY;
    const share = 1 / load<f64>(entry);
    store<f64>(out + row * 8, averageIn(entry));
    v128.store(entry, f64x2.splat(0));
    store<f64>(entry + (load<u32>(starts + row * 4) / HALF) * 8, share);
  }

  for (let index = 0, block = -1; index < count; index++) {
    const rival = rivalAt(rivals, index);
    if (columnOf(rival) / SWEEP_BLOCK !== block) {
      block = columnOf(rival) / SWEEP_BLOCK;
      countPatterns(patterns + block * rows * 4, sums, rows);
      for (let byte = 0; byte < 4; byte++) {
        const eight = outcomes + (block * SWEEP_BLOCK + byte * 8) * 4 * ENTRY;
        foldHistogram(TABLES + byte * TABLE_BYTES, eight, BLOCK_TOTALS + byte * 8 * ENTRY);
      }
    }
    addLanes(rival + WEIGHT * 8, v128.load(BLOCK_TOTALS + (columnOf(rival) % SWEEP_BLOCK) * ENTRY));
  }
}
