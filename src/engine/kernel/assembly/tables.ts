// With 0/1 losses a rival has few outcomes on a row. A table of the sums for every pattern of eight rivals' losses then
// serves them all in one look-up. An entry is a pair: a weight, and that times a difference.
import { BLOCK_SLOTS, SWEEP_BLOCK } from '../layout';

export const ENTRY = 16;
/** A rival has an entry for each of its two losses, and all that again for the model's other loss. */
export const OUTCOMES = 4 * ENTRY;
/** A table for each eight slots. Together they take three quarters of the first cache. */
const TABLE = 256 * ENTRY;
const TABLES = memory.data((BLOCK_SLOTS / 8) * TABLE, 64);

/** For each two rivals, the four sums of their outcomes; and for two and three such pairs. */
const PAIRS = memory.data(4 * 4 * ENTRY, 16);
const SIXTEEN = memory.data(16 * ENTRY, 16);
const SIXTY_FOUR = memory.data(64 * ENTRY, 16);

/** The entries of a column, among those of all blocks. */
export function entriesOf(outcomes: usize, column: u32): usize {
  return outcomes + ((column / SWEEP_BLOCK) * BLOCK_SLOTS + (column % SWEEP_BLOCK)) * OUTCOMES;
}

/** Its weights times the size of its scale. These fill one lane, so two bytes of a pattern share a table of them. */
export function stretchesOf(outcomes: usize, column: u32): usize {
  const place = column % SWEEP_BLOCK;
  const slot = SWEEP_BLOCK + (place >> 4) * 8 + (place & 7);
  return entriesOf(outcomes, column - place) + slot * OUTCOMES + (place & 8);
}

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
 * Adds a block of rivals to the entries in `sums` and the doubles in `stretches`, one for each row from `picks` to
 * `end`. A pick is the place of a row's pattern. The model has one loss on them all, and `outcomes` points at the first
 * rival's entries for that loss.
 */
export function lookUp(
  patterns: usize,
  picks: usize,
  end: usize,
  outcomes: usize,
  sums: usize,
  stretches: usize,
): void {
  for (let table = 0; table < BLOCK_SLOTS / 8; table++) {
    fillTable(TABLES + table * TABLE, outcomes + table * 8 * OUTCOMES);
  }
  for (let pick = picks, sum = sums, stretch = stretches; pick < end; pick += 4, sum += ENTRY, stretch += 8) {
    const pattern = load<u32>(patterns + load<u32>(pick));
    const first = (pattern << 4) & 0xff0;
    const second = (pattern >> 4) & 0xff0;
    const third = (pattern >> 12) & 0xff0;
    const fourth = (pattern >> 20) & 0xff0;
    const low = f64x2.add(v128.load(first, TABLES), v128.load(second, TABLES + TABLE));
    const high = f64x2.add(v128.load(third, TABLES + 2 * TABLE), v128.load(fourth, TABLES + 3 * TABLE));
    const ofLow = load<f64>(first, TABLES + 4 * TABLE) + load<f64>(second, TABLES + 4 * TABLE + 8);
    const ofHigh = load<f64>(third, TABLES + 5 * TABLE) + load<f64>(fourth, TABLES + 5 * TABLE + 8);
    v128.store(sum, f64x2.add(v128.load(sum), f64x2.add(low, high)));
    store<f64>(stretch, load<f64>(stretch) + (ofLow + ofHigh));
  }
}
