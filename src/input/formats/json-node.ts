import { type ArgminError, badRequest, tooLarge } from '../../errors.js';
import { quote } from '../../wording.js';
import { describeFile, inFile } from '../table.js';
import { decode, lineAt } from './encoding.js';
import { NumberScanner } from './number-scanner.js';

// JSON.parse builds every cell on the heap before anything can be counted, keeps only the last of two equal keys,
// reorders keys that are numbers, and refuses the NaN that Python writes. So JSON is walked in place.

const [SPACE, QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP] = Buffer.from(' "\\,:[]{}');
const LITERALS = new Map<string, number | boolean | null>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['NaN', Number.NaN],
  ['Infinity', Number.POSITIVE_INFINITY],
  ['-Infinity', Number.NEGATIVE_INFINITY],
]);
const LONGEST_VALUE = 1 << 24;
const MOST_FIELDS = 200_000;

export type JsonCell = string | number | boolean | null;

/** The bytes of a JSON document, or of several in a row. */
export class JsonText {
  readonly numbers: NumberScanner;

  constructor(
    readonly bytes: Buffer,
    readonly file?: string,
  ) {
    this.numbers = new NumberScanner(bytes);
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

  *documents(): Generator<JsonNode> {
    for (let at = this.skipSpace(0); at < this.bytes.length; ) {
      const node = new JsonNode(this, at);
      if (node.kind === 'cell') throw this.malformed(at, 'an object, a list or the end');
      yield node;
      at = this.skipSpace(node.end);
    }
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

/** A value whose extent is known and whose content is read only on demand. */
export class JsonNode {
  readonly kind: 'list' | 'map' | 'cell';
  end = 0;
  /** The number of items or entries. */
  size = 0;

  constructor(
    readonly text: JsonText,
    readonly start: number,
  ) {
    const first = text.bytes[start];
    this.kind = first === OPEN_LIST ? 'list' : first === OPEN_MAP ? 'map' : 'cell';
    if (this.kind !== 'cell') this.#measure();
    else this.end = first === QUOTE ? text.endOfString(start) : this.#endOfLiteral();
  }

  *items(): Generator<JsonNode> {
    if (this.kind !== 'list') return;
    for (let item = 0, at = this.start + 1; item < this.size; item++) {
      const node = new JsonNode(this.text, this.text.skipSpace(at));
      at = this.#pastSeparator(node, item);
      yield node;
    }
  }

  *entries(): Generator<[string, JsonNode]> {
    if (this.kind !== 'map') return;
    const { text } = this;
    for (let entry = 0, at = this.start + 1; entry < this.size; entry++) {
      const start = text.skipSpace(at);
      if (text.bytes[start] !== QUOTE) throw text.malformed(start, 'a name in double quotes');
      const key = new JsonNode(text, start);
      const colon = text.skipSpace(key.end);
      if (text.bytes[colon] !== COLON) throw text.malformed(colon, 'a colon');
      const node = new JsonNode(text, text.skipSpace(colon + 1));
      at = this.#pastSeparator(node, entry);
      yield [key.cell() as string, node];
    }
  }

  /** The entries by name. Empty unless this is an object. */
  fields(): Map<string, JsonNode> {
    if (this.kind === 'map' && this.size > MOST_FIELDS) throw this.#tooLong();
    return new Map(this.entries());
  }

  first(): JsonNode | undefined {
    return this.kind === 'list' ? this.items().next().value : this.entries().next().value?.[1];
  }

  /** The value as a cell of a table. A list or an object is the text that spells it. */
  cell(): JsonCell {
    const { text, start, end } = this;
    if (end - start > LONGEST_VALUE) throw this.#tooLong();
    if (this.kind !== 'cell') return decode(text.bytes, start, end);
    if (text.bytes[start] === QUOTE) {
      const inner = decode(text.bytes, start + 1, end - 1);
      return inner.includes('\\') ? (this.#parse() as string) : inner;
    }
    const number = text.numbers.read(start);
    if (text.numbers.end === end && !Number.isNaN(number)) return number;
    const literal = LITERALS.get(decode(text.bytes, start, end));
    if (literal === undefined) throw text.malformed(start, 'a value');
    return literal;
  }

  /** The whole value, for small ones such as options. */
  value(): unknown {
    if (this.end - this.start > LONGEST_VALUE) throw this.#tooLong();
    return this.kind === 'cell' ? this.cell() : this.#parse();
  }

  #parse(): unknown {
    try {
      return JSON.parse(decode(this.text.bytes, this.start, this.end));
    } catch {
      throw this.text.malformed(this.start, 'a value');
    }
  }

  #tooLong(): ArgminError {
    const line = lineAt(this.text.bytes, this.start);
    return tooLarge(
      'value-too-large',
      `${describeFile(this.text.file)} has a value too large to read on line ${line}.`,
    );
  }

  #pastSeparator(node: JsonNode, position: number): number {
    const at = this.text.skipSpace(node.end);
    if (position === this.size - 1 ? at === this.end - 1 : this.text.bytes[at] === COMMA) return at + 1;
    throw this.text.malformed(at, 'a comma or a closing bracket');
  }

  #endOfLiteral(): number {
    const { bytes } = this.text;
    let at = this.start;
    while (bytes[at] > SPACE && bytes[at] !== COMMA && (bytes[at] | SPACE) !== CLOSE_MAP) at++;
    if (at === this.start) throw this.text.malformed(at, 'a value');
    return at;
  }

  #measure(): void {
    const { text, start } = this;
    const { bytes } = text;
    let commas = 0;
    let depth = 0;
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte < OPEN_LIST) {
        if (byte === QUOTE) at = text.endOfString(at) - 1;
        else if (depth === 1 && byte === COMMA) commas++;
      } else if (byte === OPEN_LIST || byte === OPEN_MAP) depth++;
      else if ((byte === CLOSE_LIST || byte === CLOSE_MAP) && --depth === 0) {
        if (byte !== bytes[start] + 2) throw text.malformed(at, 'a matching bracket');
        this.end = at + 1;
        this.size = text.skipSpace(start + 1) === at ? 0 : commas + 1;
        return;
      }
    }
    throw text.malformed(bytes.length, 'a closing bracket');
  }
}
