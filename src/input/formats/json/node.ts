import { type ArgminError, tooLarge } from '../../../errors.js';
import { describeFile } from '../../tables/table.js';
import { decode, lineAt } from '../shared/encoding.js';
import type { JsonText } from './text.js';

const [SPACE, QUOTE, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP] = Buffer.from(' ",:[]{}');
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
    if (this.kind === 'cell') this.end = first === QUOTE ? text.endOfString(start) : this.#endOfLiteral();
    else ({ end: this.end, size: this.size } = text.extentOf(start));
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
    while (bytes[at] > SPACE && bytes[at] !== COMMA && bytes[at] !== CLOSE_LIST && bytes[at] !== CLOSE_MAP) at++;
    if (at === this.start) throw this.text.malformed(at, 'a value');
    return at;
  }
}

/** The one document of JSON, or the many of JSON Lines. */
export function* documentsOf(text: JsonText): Generator<JsonNode> {
  for (let at = text.skipSpace(0); at < text.bytes.length; ) {
    const node = new JsonNode(text, at);
    if (node.kind === 'cell') throw text.malformed(at, 'an object, a list or the end');
    yield node;
    at = text.skipSpace(node.end);
  }
}
