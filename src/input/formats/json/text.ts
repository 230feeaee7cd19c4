import { type ArgminError, badRequest } from '../../../errors.js';
import { quote } from '../../../wording.js';
import { describeFile, inFile } from '../../tables/table.js';
import { lineAt } from '../shared/encoding.js';
import { NumberScanner } from '../shared/number-scanner.js';

// JSON.parse builds every cell on the heap before anything can be counted, keeps only the last of two equal keys,
// reorders keys that are numbers, and refuses the NaN that Python writes. So JSON is walked in place.

const [SPACE, QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP] = Buffer.from(' "\\,[]{}');
const LARGE_VALUE = 4096;

interface Extent {
  end: number;
  /** The number of items or entries. */
  size: number;
}

/** Past the bytes between the comma and the opening bracket in ASCII: digits, signs and points, most of a matrix. */
function skipNumber(bytes: Buffer, from: number): number {
  const { length } = bytes;
  let at = from;
  while (at < length && bytes[at] > 0x2c && bytes[at] < 0x5b) at++;
  return at;
}

/** Past whole words of numbers and commas, where commas need not be counted. Brackets and letters have the bit 0x40. */
function skipList(words: DataView, from: number): number {
  let at = from;
  for (const last = words.byteLength - 4; at <= last; at += 4) {
    const word = words.getInt32(at);
    // Adding 0x5d sets the top bit of each byte that is above a quote.
    if ((word & 0xc0c0c0c0) !== 0 || (~(word + 0x5d5d5d5d) & 0x80808080) !== 0) break;
  }
  return at;
}

/** The bytes of a JSON document, or of several in a row. */
export class JsonText {
  readonly numbers: NumberScanner;
  readonly #words: DataView;
  /** The extents of large values, by their start, as found on the way through the value around them. */
  readonly #extents = new Map<number, Extent>();

  constructor(
    readonly bytes: Buffer,
    readonly file?: string,
  ) {
    this.numbers = new NumberScanner(bytes);
    this.#words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  skipSpace(from: number): number {
    let at = from;
    while (at < this.bytes.length && this.bytes[at] <= SPACE) at++;
    return at;
  }

  malformed(at: number, expected: string): ArgminError {
    const row = lineAt(this.bytes, at);
    const found = at >= this.bytes.length ? 'it ends' : `it has ${quote(this.bytes.toString('utf8', at, at + 20))}`;
    const detail = `${describeFile(this.file)} is not valid JSON: on line ${row} ${found} where ${expected} should be.`;
    return badRequest('malformed-json', detail, { ...inFile(this.file), row });
  }

  /** Finds the end of the list or object that starts here. Only its brackets and quotes are checked. */
  extentOf(start: number): Extent {
    const known = this.#extents.get(start);
    if (known) return known;
    const { bytes } = this;
    let depth = 0;
    let commas = 0;
    let child = 0;
    let childCommas = 0;
    for (
      let at = skipNumber(bytes, start);
      at < bytes.length;
      at = skipNumber(bytes, depth > 2 ? skipList(this.#words, at + 1) : at + 1)
    ) {
      const byte = bytes[at];
      if (byte === COMMA) {
        if (depth === 1) commas++;
        else if (depth === 2) childCommas++;
      } else if (byte === QUOTE) at = this.endOfString(at) - 1;
      else if (byte === OPEN_LIST || byte === OPEN_MAP) {
        if (++depth !== 2) continue;
        child = at;
        childCommas = 0;
      } else if (byte === CLOSE_LIST || byte === CLOSE_MAP) {
        if (--depth === 0) return this.#extent(start, at, commas);
        if (depth === 1 && at - child > LARGE_VALUE) this.#extents.set(child, this.#extent(child, at, childCommas));
      }
    }
    throw this.malformed(bytes.length, 'a closing bracket');
  }

  #extent(opening: number, closing: number, commas: number): Extent {
    const expected = this.bytes[opening] === OPEN_LIST ? CLOSE_LIST : CLOSE_MAP;
    if (this.bytes[closing] !== expected) throw this.malformed(closing, 'a matching bracket');
    return { end: closing + 1, size: this.skipSpace(opening + 1) === closing ? 0 : commas + 1 };
  }

  endOfString(start: number): number {
    const { bytes } = this;
    for (let at = start + 1; at < bytes.length; at++) {
      if (bytes[at] === QUOTE) return at + 1;
      if (bytes[at] === BACKSLASH) at++;
    }
    throw this.malformed(bytes.length, 'a closing quote');
  }
}
