import { BASE, DEGREE, FULL_RANGE } from '../layout';
import { expFullRange, expSeries } from './exp';
import { plainExponents } from './exponents';
import { pinned } from './lanes';
import { field, pair } from './rival';

function expInPlace(start: usize, end: usize, degree: i32): void {
  for (let at = start; at < end; at += 32) {
    const near = v128.load(at);
    const far = v128.load(at, 16);
    v128.store(at, degree === FULL_RANGE ? inline.always(expFullRange(near)) : inline.always(expSeries(near, degree)));
    v128.store(
      at,
      degree === FULL_RANGE ? inline.always(expFullRange(far)) : inline.always(expSeries(far, degree)),
      16,
    );
  }
}

/** Turns exponents into their exponentials. Each degree gets a loop of its own. */
export function exponentiate(start: usize, bytes: usize, degree: i32): void {
  const end = start + bytes;
  if (degree <= FULL_RANGE) inline.always(expInPlace(start, end, FULL_RANGE));
  else if (degree <= 3) inline.always(expInPlace(start, end, 3));
  else if (degree <= 5) inline.always(expInPlace(start, end, 5));
  else if (degree <= 7) inline.always(expInPlace(start, end, 7));
  else if (degree <= 9) inline.always(expInPlace(start, end, 9));
  else if (degree <= 11) inline.always(expInPlace(start, end, 11));
  else inline.always(expInPlace(start, end, 13));
}

/** Each row's weight for a rival, short of its FACTOR, when no exponent can overflow. */
export function mildWeights(rival: usize, mine: usize, theirs: usize, bytes: usize, out: usize): void {
  plainExponents(rival, mine, theirs, bytes, out);
  exponentiate(out, bytes, i32(field(rival, DEGREE)));
}

/** Raises each row's peak to the rival's log weight, less `slack`. */
export function raisePeaks(rival: usize, exponents: usize, bytes: usize, slack: f64, peaks: usize): void {
  const base = pinned(field(rival, BASE) - slack);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(peaks + at, f64x2.pmax(v128.load(peaks + at), f64x2.add(base, v128.load(exponents + at))));
  }
}

/** Turns exponents into weights relative to each row's peak: their exponentials or, when `hard`, 1 at the peak. */
export function steepWeights(rival: usize, exponents: usize, bytes: usize, peaks: usize, hard: bool): void {
  const base = pair(rival, BASE);
  const zero = f64x2.splat(0);
  const one = pinned(1);
  for (let at: usize = 0; at < bytes; at += 16) {
    const belowPeak = f64x2.sub(f64x2.add(base, v128.load(exponents + at)), v128.load(peaks + at));
    v128.store(exponents + at, hard ? v128.and(one, f64x2.le(zero, belowPeak)) : belowPeak);
  }
  if (!hard) exponentiate(exponents, bytes, FULL_RANGE);
}
