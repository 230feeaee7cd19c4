// flechette believes the lengths of the lists in Arrow's metadata, and one damaged length makes it fill the heap. It
// also takes a stream that is cut between batches for a whole one. So the messages are walked first.

/** The parts of a FlatBuffers table that have a length, by field number. */
interface Shape {
  /** Lists of fixed-size items. */
  lists?: number[];
  /** Lists of tables. */
  tables?: Record<number, () => Shape>;
}

const [SCHEMA, DICTIONARY_BATCH, UNION] = [1, 2, 14];
const FIELD: Shape = { lists: [6], tables: { 5: () => FIELD } };
const SCHEMA_SHAPE: Shape = { lists: [2], tables: { 1: () => FIELD } };
const BATCH_SHAPE: Shape = { lists: [1, 2, 4] };
const MOST_ITEMS = 1_000_000;

/** One message's metadata. Reading outside it throws. */
class Metadata {
  #items = 0;

  constructor(readonly bytes: Buffer) {}

  /** Where a field of the table at this position is, or 0 if it is left out. */
  field(table: number, field: number): number {
    const layout = table - this.bytes.readInt32LE(table);
    const offset = 4 + 2 * field < this.bytes.readInt16LE(layout) ? this.bytes.readInt16LE(layout + 4 + 2 * field) : 0;
    return offset && table + offset;
  }

  follow(position: number): number {
    return position + this.bytes.readInt32LE(position);
  }

  /** The positions of a list's items, were they tables. */
  list(table: number, field: number): number[] {
    const position = this.field(table, field);
    if (position === 0) return [];
    const start = this.follow(position);
    const length = this.bytes.readUInt32LE(start);
    this.#items += length;
    if (start + 4 * length > this.bytes.length || this.#items > MOST_ITEMS) throw new Error('a list overruns');
    return Array.from({ length }, (_, item) => start + 4 + 4 * item);
  }

  check(table: number, shape: Shape): void {
    for (const field of shape.lists ?? []) this.list(table, field);
    for (const [field, inner] of Object.entries(shape.tables ?? {})) {
      for (const item of this.list(table, Number(field))) this.check(this.follow(item), inner());
    }
    if (shape === FIELD && this.bytes[this.field(table, 2) || -1] === UNION)
      this.list(this.follow(this.field(table, 3)), 1);
  }
}

/** Checks a message's metadata, and returns the length of the body that follows it. */
function checkMessage(bytes: Buffer): number {
  const metadata = new Metadata(bytes);
  const message = metadata.follow(0);
  const type = bytes[metadata.field(message, 1) || -1];
  const header = metadata.follow(metadata.field(message, 2));
  metadata.list(message, 4);
  if (type === SCHEMA) metadata.check(header, SCHEMA_SHAPE);
  else metadata.check(type === DICTIONARY_BATCH ? metadata.follow(metadata.field(header, 1)) : header, BATCH_SHAPE);
  const body = metadata.field(message, 3);
  return body && Number(bytes.readBigUInt64LE(body));
}

/** Checks the message that starts here. Returns its end, or undefined for the mark that ends a stream. */
function pastMessage(bytes: Buffer, start: number): number | undefined {
  const at = start + (bytes.readInt32LE(start) === -1 ? 8 : 4);
  const length = bytes.readUInt32LE(at - 4);
  return length === 0 ? undefined : at + length + checkMessage(bytes.subarray(at, at + length));
}

/** A file ends in a footer with its schema and the places of its dictionaries and batches. */
function checkFile(bytes: Buffer): void {
  if (bytes.toString('latin1', bytes.length - 6) !== 'ARROW1') throw new Error('its footer is missing');
  const end = bytes.length - 10;
  const footer = new Metadata(bytes.subarray(end - bytes.readUInt32LE(end), end));
  const root = footer.follow(0);
  footer.check(footer.follow(footer.field(root, 1)), SCHEMA_SHAPE);
  footer.list(root, 4);
  for (const blocks of [footer.list(root, 2), footer.list(root, 3)]) {
    for (const block of blocks.keys()) pastMessage(bytes, Number(footer.bytes.readBigUInt64LE(blocks[0] + 24 * block)));
  }
}

export function checkMessages(bytes: Buffer): void {
  if (bytes[0] !== 0xff) checkFile(bytes);
  else {
    for (let at: number | undefined = 0; at !== undefined; at = pastMessage(bytes, at)) {
      if (at >= bytes.length) throw new Error('the mark that ends a stream is missing');
    }
  }
}
