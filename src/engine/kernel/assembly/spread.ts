import { columnBytes, differenceAt, fill, nextDifferenceAt, sumOfLanes } from './lanes';

/** Takes each column's mean off it, in place, and zeroes the padding. */
export function centre(tile: usize, rows: i32, columns: i32, means: usize): void {
  const bytes = columnBytes(rows);
  for (let column = 0; column < columns; column++) {
    const start = tile + column * bytes;
    const mean = v128.load64_splat(means + column * 8);
    for (let at = start; at < start + bytes; at += 16) v128.store(at, f64x2.sub(v128.load(at), mean));
    fill(start + rows * 8, start + bytes, 0);
  }
}

/**
 * Compares one column of a centred tile with each column from `first` on. Adds the squared differences to `sums`,
 * and raises `peaks` to the largest of them.
 */
export function spread(tile: usize, rows: i32, own: i32, first: i32, columns: i32, sums: usize, peaks: usize): void {
  const bytes = columnBytes(rows);
  const mine = tile + own * bytes;
  for (let column = first; column < columns; column++) {
    const theirs = tile + column * bytes;
    let sum = f64x2.splat(0);
    let peak = v128.load64_splat(peaks + column * 8);
    for (let at: usize = 0; at < bytes; at += 32) {
      const near = differenceAt(mine, theirs, at);
      const far = nextDifferenceAt(mine, theirs, at);
      const nearSquare = f64x2.mul(near, near);
      const farSquare = f64x2.mul(far, far);
      sum = f64x2.add(sum, f64x2.add(nearSquare, farSquare));
      peak = f64x2.pmax(peak, f64x2.pmax(nearSquare, farSquare));
    }
    store<f64>(sums + column * 8, load<f64>(sums + column * 8) + sumOfLanes(sum));
    store<f64>(peaks + column * 8, max(f64x2.extract_lane(peak, 0), f64x2.extract_lane(peak, 1)));
  }
}
