import { ROW_STEP } from '../layout';

/** The bytes that a column of this many rows takes, padding included. */
export function columnBytes(rows: i32): usize {
  return usize((rows + ROW_STEP - 1) & -ROW_STEP) * 8;
}

export function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function addLanes(address: usize, pair: v128): void {
  store<f64>(address, load<f64>(address) + sumOfLanes(pair));
}

export function differenceAt(first: usize, second: usize, at: usize): v128 {
  return f64x2.sub(v128.load(first + at), v128.load(second + at));
}

/** The two rows after those of `differenceAt`. Most loops take four rows a turn. */
export function nextDifferenceAt(first: usize, second: usize, at: usize): v128 {
  return f64x2.sub(v128.load(first + at, 16), v128.load(second + at, 16));
}

/** Adds to four consecutive doubles. */
export function addTo(address: usize, first: v128, second: v128): void {
  v128.store(address, f64x2.add(v128.load(address), first));
  v128.store(address, f64x2.add(v128.load(address, 16), second), 16);
}

export function fill(start: usize, end: usize, value: f64): void {
  for (let address = start; address < end; address += 8) store<f64>(address, value);
}

const PIN = memory.data(8, 8);

/** A loop's constant in both lanes. V8 moves arithmetic from before a loop into it, but leaves a load where it is. */
export function pinned(value: f64): v128 {
  store<f64>(PIN, value);
  return v128.load64_splat(PIN);
}
