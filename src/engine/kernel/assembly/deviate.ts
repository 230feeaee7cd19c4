import { addTo, differenceAt, fill, nextDifferenceAt, pinned, sumOfLanes } from './lanes';

/**
 * One step of the model confidence set by its max statistic. `draws` has `bytes` for each model, and `left` names
 * `count` of them, each by a 32-bit number, with their `shares` in the average.
 *
 * Writes to `spreads` the root of the sum of each one's squared deviations from that average, times `inverse`. Where
 * that is above `floor`, the deviations over it raise each draw's entry in `maxima`.
 */
export function deviate(
  draws: usize,
  bytes: usize,
  left: usize,
  shares: usize,
  count: i32,
  inverse: f64,
  floor: f64,
  average: usize,
  spreads: usize,
  maxima: usize,
): void {
  memory.fill(average, 0, bytes);
  fill(maxima, maxima + bytes, -Infinity);
  for (let index = 0; index < count; index++) {
    const own = draws + load<i32>(left + index * 4) * bytes;
    const share = v128.load64_splat(shares + index * 8);
    for (let at: usize = 0; at < bytes; at += 32) {
      inline.always(
        addTo(average + at, f64x2.mul(share, v128.load(own + at)), f64x2.mul(share, v128.load(own + at, 16))),
      );
    }
  }
  // Backwards, so as to start with the draws that are still in the cache.
  for (let index = count - 1; index >= 0; index--) {
    const own = draws + load<i32>(left + index * 4) * bytes;
    const scale = pinned(inverse);
    let nearSquares = f64x2.splat(0);
    let farSquares = nearSquares;
    for (let at: usize = 0; at < bytes; at += 32) {
      const near = f64x2.mul(inline.always(differenceAt(own, average, at)), scale);
      const far = f64x2.mul(inline.always(nextDifferenceAt(own, average, at)), scale);
      nearSquares = f64x2.add(nearSquares, f64x2.mul(near, near));
      farSquares = f64x2.add(farSquares, f64x2.mul(far, far));
    }
    const spread = sqrt(sumOfLanes(f64x2.add(nearSquares, farSquares)));
    store<f64>(spreads + index * 8, spread);
    if (!(spread > floor)) continue;
    const standard = pinned(inverse / spread);
    for (let at: usize = 0; at < bytes; at += 32) {
      const near = f64x2.mul(inline.always(differenceAt(own, average, at)), standard);
      const far = f64x2.mul(inline.always(nextDifferenceAt(own, average, at)), standard);
      v128.store(maxima + at, f64x2.pmax(v128.load(maxima + at), near));
      v128.store(maxima + at, f64x2.pmax(v128.load(maxima + at, 16), far), 16);
    }
  }
}
