// With 0/1 losses a rival has few outcomes on a row. A table of the sums for every pattern of several rivals' losses
// then serves them all in one look-up. An entry is a pair: a weight, and that times a difference.
import { BASE, FACTOR } from '../layout';
import { expFullRange } from './exp';
import { pinned } from './lanes';
import { pair } from './rival';

export const ENTRY = 16;
/** A table for each byte of a pattern. The spare line keeps the four out of each other's places in the cache. */
export const TABLE_BYTES = 2 * 256 * ENTRY + 64;
export const TABLES = memory.data(4 * TABLE_BYTES, 64);

/** Four made-up rows, with every outcome: the model's loss is the first digit of the row's number, the rival's the second. */
export const MINE = memory.data<f64>([0, 0, 1, 1], 16);
export const THEIRS = memory.data<f64>([0, 1, 0, 1], 16);

/** An outcome that no row has may have any exponent, and its weight must still be a number. */
const LARGEST_EXPONENT = 600;

/** A rival's weights on two of those rows. */
export function weightsOf(rival: usize, exponents: v128): v128 {
  const exponent = f64x2.pmin(f64x2.add(pair(rival, BASE), exponents), pinned(LARGEST_EXPONENT));
  return f64x2.mul(pair(rival, FACTOR), inline.always(expFullRange(exponent)));
}

/** Writes the entries of two outcomes. */
export function storeEntries(address: usize, weights: v128, differences: v128): void {
  const products = f64x2.mul(weights, differences);
  v128.store(address, f64x2.shuffle(weights, products, 0, 2));
  v128.store(address, f64x2.shuffle(weights, products, 1, 3), ENTRY);
}

/** Writes each of `count` entries of `others` plus each of the four of `first`, which vary fastest. */
export function addEach(out: usize, first: usize, others: usize, count: i32): void {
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

/** Where byte number `byte` of a pattern points. */
export function entryAt(start: usize, pattern: u32, byte: i32): usize {
  return start + (byte > 0 ? (pattern >> (8 * byte - 4)) & 0xff0 : (pattern << 4) & 0xff0);
}

/** Adds to each row's entry in `sums` the four that its pattern picks, from the part of the tables that `starts` names. */
export function lookUp(patterns: usize, starts: usize, rows: i32, sums: usize): void {
  for (let at: usize = 0, sum = sums; at < usize(rows) * 4; at += 4, sum += ENTRY) {
    const pattern = load<u32>(patterns + at);
    const start = load<u32>(starts + at);
    const first = v128.load(inline.always(entryAt(start, pattern, 0)), TABLES);
    const second = v128.load(inline.always(entryAt(start, pattern, 1)), TABLES + TABLE_BYTES);
    const third = v128.load(inline.always(entryAt(start, pattern, 2)), TABLES + 2 * TABLE_BYTES);
    const fourth = v128.load(inline.always(entryAt(start, pattern, 3)), TABLES + 3 * TABLE_BYTES);
    v128.store(sum, f64x2.add(v128.load(sum), f64x2.add(f64x2.add(first, second), f64x2.add(third, fourth))));
  }
}

/** The weighted average that an entry stands for. */
export function averageIn(entry: usize): f64 {
  return load<f64>(entry, 8) / load<f64>(entry);
}
