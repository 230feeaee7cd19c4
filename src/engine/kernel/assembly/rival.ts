import { COLUMN, RIVAL_FIELDS } from '../layout';

export function rivalAt(rivals: usize, index: i32): usize {
  return rivals + index * RIVAL_FIELDS * 8;
}

export function field(rival: usize, name: i32): f64 {
  return load<f64>(rival + name * 8);
}

/** A field in both lanes. */
export function pair(rival: usize, name: i32): v128 {
  return v128.load64_splat(rival + name * 8);
}

export function columnOf(rival: usize): i32 {
  return load<i32>(rival + COLUMN * 8);
}

export function columnIn(tile: usize, bytes: usize, rival: usize): usize {
  return tile + columnOf(rival) * bytes;
}
