import { addLanes, sumOfLanes } from './lanes';

const BOUNDS = memory.data<f64>([0, 0, 4, 4], 16);

/**
 * How the rivals of one model lie apart. h[s, t], the variance of D[s] - D[t], comes from three spreads by the law of
 * cosines. `between` has the spreads from rivals `first` on to all others, `stride` bytes for each.
 *
 * `lists` has five lists of that stride: the model's own spreads, their inverses, two kinds of weight u and w, and
 * h w, which is added to. So are the two `sums`, over s > t: of u[s] u[t] h, and of w[s] w[t] h^2.
 */
export function scatter(between: usize, first: i32, rows: i32, stride: usize, lists: usize, sums: usize): void {
  const inverses = lists + stride;
  const soft = inverses + stride;
  const sharp = soft + stride;
  const pulls = sharp + stride;
  const least = v128.load(BOUNDS);
  const most = v128.load(BOUNDS, 16);
  for (let row = 0; row < rows; row++) {
    const own = usize(first + row) * 8;
    if (load<f64>(soft + own) === 0) continue;
    const spreads = between + row * stride;
    const spread = v128.load64_splat(lists + own);
    const inverse = v128.load64_splat(inverses + own);
    const weight = v128.load64_splat(sharp + own);
    let softSum = f64x2.splat(0);
    let pull = softSum;
    let squares = softSum;
    // The last lane may be s itself, whose h is 0.
    for (let at: usize = 0; at < own; at += 16) {
      const apart = v128.load(spreads + at);
      const unlike = f64x2.sub(spread, v128.load(lists + at));
      const rough = f64x2.mul(
        f64x2.mul(f64x2.sub(apart, unlike), inverse),
        f64x2.mul(f64x2.add(apart, unlike), v128.load(inverses + at)),
      );
      const h = f64x2.pmin(f64x2.pmax(rough, least), most);
      const weighted = f64x2.mul(h, v128.load(sharp + at));
      softSum = f64x2.add(softSum, f64x2.mul(h, v128.load(soft + at)));
      pull = f64x2.add(pull, weighted);
      squares = f64x2.add(squares, f64x2.mul(weighted, h));
      v128.store(pulls + at, f64x2.add(v128.load(pulls + at), f64x2.mul(h, weight)));
    }
    addLanes(pulls + own, pull);
    store<f64>(sums, load<f64>(sums) + load<f64>(soft + own) * sumOfLanes(softSum));
    addLanes(sums + 8, f64x2.mul(squares, weight));
  }
}
