import { CENTRE, LEAST_SD, MEAN, SCALE, SLOPE } from '../layout';
import { differenceAt, nextDifferenceAt, pinned } from './lanes';
import { field, pair } from './rival';

/** How far holding each row out moves a rival's log weight. */
export function plainExponents(rival: usize, mine: usize, theirs: usize, bytes: usize, out: usize): void {
  const centre = pair(rival, CENTRE);
  const slope = pair(rival, SLOPE);
  for (let at: usize = 0; at < bytes; at += 32) {
    const far = nextDifferenceAt(mine, theirs, at);
    v128.store(out + at, f64x2.mul(f64x2.sub(differenceAt(mine, theirs, at), centre), slope));
    v128.store(out + at, f64x2.mul(f64x2.sub(far, centre), slope), 16);
  }
}

/**
 * The same when the leave-one-out mean is divided by its own standard deviation. Without a row that lies z from the
 * mean of a standardized column, the mean is z / (n - 1) lower and the variance is (n - 1 - z^2 n / (n - 1)) / (n - 2).
 */
export function rescaledExponents(
  rival: usize,
  mine: usize,
  theirs: usize,
  bytes: usize,
  out: usize,
  lambda: f64,
  n: f64,
): void {
  const centre = pair(rival, CENTRE);
  const scale = pair(rival, SCALE);
  const whole = pinned(field(rival, MEAN) * lambda);
  const pull = pinned(lambda / (n - 1));
  const mostVariance = pinned((n - 1) / (n - 2));
  const varianceShare = pinned(n / ((n - 1) * (n - 2)));
  const leastVariance = pinned(LEAST_SD * LEAST_SD);
  for (let at: usize = 0; at < bytes; at += 16) {
    const z = f64x2.mul(f64x2.sub(differenceAt(mine, theirs, at), centre), scale);
    const variance = f64x2.sub(mostVariance, f64x2.mul(f64x2.mul(z, z), varianceShare));
    const sd = f64x2.sqrt(f64x2.pmax(variance, leastVariance));
    v128.store(out + at, f64x2.sub(f64x2.div(f64x2.sub(whole, f64x2.mul(z, pull)), sd), whole));
  }
}
