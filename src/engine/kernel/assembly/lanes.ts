import { ROW_STEP } from '../layout';

/** The bytes that a column of this many rows takes, padding included. */
export function columnBytes(rows: i32): usize {
  return usize((rows + ROW_STEP - 1) & -ROW_STEP) * 8;
}

export function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function differenceAt(first: usize, second: usize, at: usize): v128 {
  return f64x2.sub(v128.load(first + at), v128.load(second + at));
}

export function addTo(address: usize, amount: v128): void {
  v128.store(address, f64x2.add(v128.load(address), amount));
}

export function fill(start: usize, end: usize, value: f64): void {
  for (let address = start; address < end; address += 8) store<f64>(address, value);
}
