import { decode } from '../shared/encoding.js';

const [TAB, LF, CR, SPACE, QUOTE, ZERO] = Buffer.from('\t\n\r "0');

/** The delimiter of a table in which any run of blanks separates fields. */
export const BLANKS = SPACE;
/** The delimiter of a table with one column. */
export const NO_DELIMITER = -1;

/** No cell is usefully longer, and a string has a largest size. */
const LONGEST_FIELD = 1 << 24;

/** The apostrophe that keeps a spreadsheet from running a quoted cell, as a race writes it. It is no part of the text. */
const FORMULA_GUARD = /^'(?='*[=+\-@＝＋－＠])/;

/** Walks delimited text field by field, and makes a string only when asked. */
export class CsvScanner {
  readonly bytes: Buffer;
  readonly delimiter: number;
  /** Where the next field starts. */
  at = 0;
  /** The last field, without its quotes and the blanks around it. */
  start = 0;
  end = 0;
  quoted = false;
  /** The last field opened a quote that never closes. */
  unclosed = false;
  /** Set for a race's values file. In any other, such an apostrophe may be part of a name. */
  isGuarded = false;

  constructor(bytes: Buffer, delimiter: number) {
    this.bytes = bytes;
    this.delimiter = delimiter;
  }

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  /** Steps over one field, and says whether its row has another. */
  next(): boolean {
    const { bytes, delimiter } = this;
    const start = this.#skipBlanks(this.at);
    this.quoted = bytes[start] === QUOTE && this.#readQuoted(start);
    if (this.quoted) return this.#leaveField(this.end + 1);
    const other = delimiter === BLANKS ? TAB : delimiter;
    let at = start;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === delimiter || byte === LF || byte === CR || byte === other) break;
    }
    let end = at;
    while (end > start && bytes[end - 1] <= SPACE) end--;
    this.start = start;
    this.end = end;
    return this.#leaveField(at);
  }

  /**
   * Steps over fields of one digit, at most so many and never the last of a row, and says how many there were.
   * Leaderboards are mostly 0s and 1s, which need none of the care of `next`.
   */
  skipDigits(most: number): number {
    const { bytes, delimiter, at: start } = this;
    if (delimiter === BLANKS) return 0;
    const end = Math.min(bytes.length - 1, start + 2 * most);
    let at = start;
    while (at < end && bytes[at + 1] === delimiter && (bytes[at] - ZERO) >>> 0 < 10 && bytes[at] !== delimiter) at += 2;
    this.at = at;
    return (at - start) >> 1;
  }

  text(): string {
    const text = decode(this.bytes, this.start, Math.min(this.end, this.start + LONGEST_FIELD));
    if (!this.quoted) return text.trim();
    return (this.isGuarded ? text.replace(FORMULA_GUARD, '') : text).replaceAll('""', '"').trim();
  }

  /** The fields of the next row, stopping once there are more than `most`. */
  row(most: number): string[] {
    const fields: string[] = [];
    for (let more = true; more && fields.length <= most; fields.push(this.text())) more = this.next();
    return fields;
  }

  #skipBlanks(from: number): number {
    const { bytes } = this;
    let at = from;
    while (at < bytes.length && (bytes[at] === SPACE || (bytes[at] === TAB && this.delimiter !== TAB))) at++;
    return at;
  }

  #endsRow(at: number): boolean {
    return at >= this.bytes.length || this.bytes[at] === LF || this.bytes[at] === CR;
  }

  /** A field with more after its closing quote, like `"5" tall`, was not quoted after all. */
  #readQuoted(opening: number): boolean {
    const { bytes } = this;
    let at = opening + 1;
    while (at < bytes.length && (bytes[at] !== QUOTE || bytes[at + 1] === QUOTE)) at += bytes[at] === QUOTE ? 2 : 1;
    this.unclosed = at >= bytes.length;
    this.start = opening + 1;
    this.end = Math.min(at, bytes.length);
    const after = this.#skipBlanks(at + 1);
    return this.#endsRow(after) || (this.delimiter === BLANKS ? after > at + 1 : bytes[after] === this.delimiter);
  }

  #leaveField(from: number): boolean {
    const at = this.#skipBlanks(from);
    if (this.#endsRow(at)) {
      this.at = at + (this.bytes[at] === CR && this.bytes[at + 1] === LF ? 2 : 1);
      return false;
    }
    this.at = this.delimiter === BLANKS ? at : at + 1;
    return true;
  }
}
