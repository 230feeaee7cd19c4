// Plain decimals from text, with the 64-bit integers that JavaScript lacks.
import { MOST_LIST_BYTES } from '../layout';

/** The caller's text, with room to read a word past its end, and the numbers found in it. */
export const listText: usize = memory.data(MOST_LIST_BYTES + 8, 8);
export const listNumbers: usize = memory.data(4 * MOST_LIST_BYTES, 8);

const MOST_DIGITS = 19;
/** The powers of ten that a double holds exactly. */
const MOST_DECIMALS = 22;
const POWERS = memory.data((MOST_DECIMALS + 1) * 8, 8);
for (let k = 0, power = 1.0; k <= MOST_DECIMALS; k++, power *= 10) store<f64>(POWERS + k * 8, power);

const SPACE = 0x20;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const CLOSE = 0x5d;

/** The number that eight bytes spell, the first in the lowest place, or -1 unless all are digits. */
function eightDigits(word: u64): i64 {
  const ones = u64.MAX_VALUE / 0xff;
  let digits = word - ones * ZERO;
  // A byte under "0" borrows, and one over "9" carries, into its top bit.
  if ((digits | (word + ones * 0x46)) & (ones << 7)) return -1;
  digits = (digits * 10 + (digits >> 8)) & (u64.MAX_VALUE / 0x101);
  digits = (digits * 100 + (digits >> 16)) & (u64.MAX_VALUE / 0x10001);
  return u32(digits * 10000 + (digits >> 32));
}

/** The upper 26 bits of a double, whose products are exact (Dekker, 1971). */
function upperHalf(value: f64): f64 {
  const split = 134217729 * value;
  return split - (split - value);
}

/** The nearest double to a quotient, or NaN when that is too near a tie to tell. */
function divide(digits: u64, divisor: f64): f64 {
  const rounded = f64(digits);
  const quotient = rounded / divisor;
  if (digits >> 53 === 0) return quotient;
  const a = inline.always(upperHalf(quotient));
  const b = inline.always(upperHalf(divisor));
  const product = quotient * divisor;
  const lost = a * b - product + a * (divisor - b) + (quotient - a) * b + (quotient - a) * (divisor - b);
  const correction = (rounded - product - lost + f64(i64(digits - u64(rounded)))) / divisor;
  const result = quotient + correction * (1 - 1e-9);
  return result === quotient + correction * (1 + 1e-9) ? result : NaN;
}

/**
 * Reads a JSON list, from after its opening bracket to its closing one, to the same doubles as `Number` gives. Says how
 * many there are; or 0 on meeting anything but decimals without an exponent, each after at most one space.
 */
export function readList(): i32 {
  let at = listText;
  let count = 0;
  do {
    // Losses of 0 and 1 are common, and need none of the care below.
    for (; u32(load<u16>(at)) - (ZERO | (COMMA << 8)) < 10; at += 2)
      store<f64>(listNumbers + count++ * 8, f64(i32(load<u8>(at)) - ZERO));
    at += usize(load<u8>(at) === SPACE);
    const isNegative = load<u8>(at) === MINUS;
    const first = at + usize(isNegative);
    let digits: u64 = 0;
    for (at = first; u32(load<u8>(at)) - ZERO < 10; at++) digits = 10 * digits + load<u8>(at) - ZERO;
    if (at === first) return 0;
    // Zeros in front take no room in the integer.
    let used = at - first === 1 && digits === 0 ? 0 : i32(at - first);
    let decimals = 0;
    if (load<u8>(at) === POINT) {
      const point = ++at;
      if (used === 0) for (; load<u8>(at) === ZERO; at++) used--;
      for (
        let eight = eightDigits(load<u64>(at));
        eight >= 0;
        at += 8, eight = inline.always(eightDigits(load<u64>(at)))
      ) {
        digits = 100000000 * digits + eight;
      }
      for (; u32(load<u8>(at)) - ZERO < 10; at++) digits = 10 * digits + load<u8>(at) - ZERO;
      decimals = i32(at - point);
    }
    if (used + decimals > MOST_DIGITS || decimals > MOST_DECIMALS) return 0;
    const size = inline.always(divide(digits, load<f64>(POWERS + decimals * 8)));
    if (!(size >= 0)) return 0;
    store<u64>(listNumbers + count++ * 8, reinterpret<u64>(size) | (u64(isNegative) << 63));
  } while (load<u8>(at++) === COMMA);
  return load<u8>(at - 1) === CLOSE ? count : 0;
}
