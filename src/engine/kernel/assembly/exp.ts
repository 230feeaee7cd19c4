import { LARGEST_DEGREE } from '../layout';

// Constants are loaded from memory: V8 rebuilds a vector constant from integers at every use, which is slower.
const INVERSE_FACTORIALS = memory.data((LARGEST_DEGREE + 1) * 16, 16);
for (let k = 0, inverse = 1.0; k <= LARGEST_DEGREE; k++, inverse /= k) {
  v128.store(INVERSE_FACTORIALS + k * 16, f64x2.splat(inverse));
}

export function pairOf(address: usize, value: f64): void {
  v128.store(address, f64x2.splat(value));
}

const LOG2_E = memory.data(16, 16);
pairOf(LOG2_E, Math.LOG2E);
const LN2 = memory.data(16, 16);
pairOf(LN2, Math.LN2);
/** Adding this rounds to a whole number, and leaves that number in the low bits. */
const ROUNDER = memory.data(16, 16);
pairOf(ROUNDER, 1.5 * 2.0 ** 52);
/** ln 2 in two parts. The first has so few bits that its multiples are exact. */
const LN2_HEAD = memory.data(16, 16);
pairOf(LN2_HEAD, 726817.0 / 2.0 ** 20);
const LN2_TAIL = memory.data(16, 16);
pairOf(LN2_TAIL, 4.7493250390316726e-7);
const UNDERFLOW = memory.data(16, 16);
pairOf(UNDERFLOW, -700);

/** 1 / k!, in both lanes. */
export function coefficient(k: i32): v128 {
  return v128.load(INVERSE_FACTORIALS + k * 16);
}

/** Terms k and k + 1 of the series over t^k, plus t^2 times those that follow. */
function twoTerms(k: i32, t: v128, square: v128, following: v128, degree: i32): v128 {
  if (k > degree) return following;
  const first = v128.load(INVERSE_FACTORIALS + k * 16);
  const both = f64x2.add(first, k > 0 ? f64x2.mul(t, v128.load(INVERSE_FACTORIALS + (k + 1) * 16)) : t);
  return k + 1 < degree ? f64x2.add(both, f64x2.mul(square, following)) : both;
}

/** The Taylor series of exp(t) up to an odd degree. Inlined with a constant degree, it has no branches left. */
export function expSeries(t: v128, degree: i32): v128 {
  const square = f64x2.mul(t, t);
  let sum = inline.always(twoTerms(12, t, square, t, degree));
  sum = inline.always(twoTerms(10, t, square, sum, degree));
  sum = inline.always(twoTerms(8, t, square, sum, degree));
  sum = inline.always(twoTerms(6, t, square, sum, degree));
  sum = inline.always(twoTerms(4, t, square, sum, degree));
  sum = inline.always(twoTerms(2, t, square, sum, degree));
  return inline.always(twoTerms(0, t, square, sum, degree));
}

/** exp(x) for x up to 700, as 2^k exp(rest) with |rest| at most ln(2) / 2. The relative error is under 1e-14. */
export function expFullRange(x: v128): v128 {
  const rounded = f64x2.add(f64x2.mul(x, v128.load(LOG2_E)), v128.load(ROUNDER));
  const k = f64x2.sub(rounded, v128.load(ROUNDER));
  const rest = f64x2.sub(f64x2.sub(x, f64x2.mul(k, v128.load(LN2_HEAD))), f64x2.mul(k, v128.load(LN2_TAIL)));
  const power = i64x2.add(inline.always(expSeries(rest, 11)), i64x2.shl(rounded, 52));
  return v128.and(power, f64x2.gt(x, v128.load(UNDERFLOW)));
}

/** 2^x for x within 1000 of 0. The relative error is under 1e-11. */
export function powerOfTwo(x: v128): v128 {
  const rounded = f64x2.add(x, v128.load(ROUNDER));
  const rest = f64x2.mul(f64x2.sub(x, f64x2.sub(rounded, v128.load(ROUNDER))), v128.load(LN2));
  return i64x2.add(inline.always(expSeries(rest, 9)), i64x2.shl(rounded, 52));
}
