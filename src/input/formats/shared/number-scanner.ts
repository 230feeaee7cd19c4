import { LONGEST_NUMBER } from '../../tables/cells.js';

const [PLUS, MINUS, POINT, ZERO, LOWER_E] = Buffer.from('+-.0e');

/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The number that four bytes spell, the first in the lowest place, or -1 unless all are digits. */
function fourDigits(word: number): number {
  const digits = (word - 0x30303030) | 0;
  // A byte under "0" borrows, and one over "9" carries, into its top bit.
  if (((digits | (word + 0x46464646)) & 0x80808080) !== 0) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return (Math.imul(pairs, 100) + (pairs >>> 16)) & 0xffff;
}

/** What rounding took from the product of a and b (Dekker, 1971). */
function productError(a: number, b: number): number {
  const aSplit = 134217729 * a;
  const bSplit = 134217729 * b;
  const aHigh = aSplit - (aSplit - a);
  const bHigh = bSplit - (bSplit - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** (high * shift + low) / divisor to the nearest double, or NaN when that is too near a tie to tell. */
function divideExactly(high: number, shift: number, low: number, divisor: number): number {
  const rounded = high * shift;
  const quotient = rounded / divisor;
  const remainder = rounded - quotient * divisor - productError(quotient, divisor);
  const correction = (remainder + (productError(high, shift) + low)) / divisor;
  const result = quotient + correction * (1 - 1e-9);
  return result === quotient + correction * (1 + 1e-9) ? result : Number.NaN;
}

/**
 * Reads decimal numbers straight from bytes, to the same double as `Number` gives. Making a string of each cell
 * would be most of the cost of reading a file.
 */
export class NumberScanner {
  /** Just past the last number read. */
  end = 0;
  readonly #bytes: Buffer;
  readonly #words: DataView;
  readonly #mark: number;

  constructor(bytes: Buffer, mark = POINT) {
    this.#bytes = bytes;
    this.#words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#mark = mark;
  }

  /** The number that starts here, or NaN. */
  read(start: number): number {
    const bytes = this.#bytes;
    const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    // The first 12 to 15 significant digits are exact in `high`. Those after them go to `low`.
    let high = 0;
    let low = 0;
    let lowDigits = 0;
    let markAt = -1;
    let at = first;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) {
        if (bytes[at] !== this.#mark || markAt >= 0) break;
        markAt = at;
        for (; at + 5 <= bytes.length; at += 4) {
          const four = fourDigits(this.#words.getInt32(at + 1, true));
          if (four < 0) break;
          if (high < 1e11) high = 1e4 * high + four;
          else {
            low = 1e4 * low + four;
            lowDigits += 4;
          }
        }
      } else if (high < 1e14 && lowDigits === 0) high = 10 * high + digit;
      else {
        low = 10 * low + digit;
        lowDigits++;
      }
    }
    this.end = at;
    if (at - first === (markAt < 0 ? 0 : 1) || at - first > LONGEST_NUMBER) return Number.NaN;
    const decimals = (markAt < 0 ? 0 : at - markAt - 1) - ((bytes[at] | 0x20) === LOWER_E ? this.#exponent() : 0);
    let size = Number.NaN;
    if (decimals >= 0 && decimals < POWERS.length && lowDigits <= 7) {
      size = lowDigits === 0 ? high / POWERS[decimals] : divideExactly(high, POWERS[lowDigits], low, POWERS[decimals]);
    }
    if (Number.isNaN(size)) size = Number(bytes.toString('latin1', first, this.end).replace(',', '.'));
    return bytes[start] === MINUS ? -size : size;
  }

  #exponent(): number {
    const bytes = this.#bytes;
    const sign = bytes[this.end + 1];
    const first = this.end + (sign === MINUS || sign === PLUS ? 2 : 1);
    let exponent = 0;
    let at = first;
    for (; at < first + 9 && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++)
      exponent = 10 * exponent + bytes[at] - ZERO;
    if (at > first) this.end = at;
    return sign === MINUS ? -exponent : exponent;
  }
}
