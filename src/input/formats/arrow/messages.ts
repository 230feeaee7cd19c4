// flechette believes the lengths in Arrow's metadata, and one damaged length makes it fill the heap. It also takes a
// stream that is cut between batches for a whole one, and big-endian numbers for little. So the messages are walked
// first. Fields are known by their numbers in Arrow's Schema.fbs, Message.fbs and File.fbs.

const [SCHEMA_MESSAGE, DICTIONARY_MESSAGE, UNION_TYPE] = [1, 2, 14];
const MOST_ITEMS = 1_000_000;
/** A dictionary is unpacked onto the heap. */
const LONGEST_DICTIONARY = 5_000_000;

/** FlatBuffers data. Reading outside it throws. */
class Metadata {
  readonly root: number;
  #items = 0;

  constructor(readonly bytes: Buffer) {
    this.root = this.follow(0);
  }

  /** Where a field of the table at this position is, or 0 if it is left out. */
  field(table: number, field: number): number {
    const layout = table - this.bytes.readInt32LE(table);
    const offset = 4 + 2 * field < this.bytes.readInt16LE(layout) ? this.bytes.readInt16LE(layout + 4 + 2 * field) : 0;
    return offset && table + offset;
  }

  byte(table: number, field: number): number {
    const position = this.field(table, field);
    return position && this.bytes[position];
  }

  long(position: number): number {
    return position && Number(this.bytes.readBigUInt64LE(position));
  }

  follow(position: number): number {
    return position + this.bytes.readInt32LE(position);
  }

  inner(table: number, field: number): number {
    return this.follow(this.field(table, field));
  }

  /** The positions of a list's items, once they are known to fit. */
  list(table: number, field: number, itemBytes = 4): number[] {
    if (this.field(table, field) === 0) return [];
    const start = this.inner(table, field);
    const length = this.bytes.readUInt32LE(start);
    this.#items += length;
    if (start + itemBytes * length > this.bytes.length || this.#items > MOST_ITEMS) throw new Error('a list overruns');
    return Array.from({ length }, (_, item) => start + 4 + itemBytes * item);
  }
}

function checkField(metadata: Metadata, field: number): void {
  const children = metadata.list(field, 5);
  if (children.length > 0 && metadata.field(field, 4) !== 0) throw new Error('a dictionary holds lists or records');
  metadata.list(field, 6);
  if (metadata.byte(field, 2) === UNION_TYPE) metadata.list(metadata.inner(field, 3), 1);
  for (const child of children) checkField(metadata, metadata.follow(child));
}

function checkSchema(metadata: Metadata, schema: number): void {
  if (metadata.byte(schema, 0) !== 0) throw new Error('it is big-endian');
  metadata.list(schema, 2);
  for (const field of metadata.list(schema, 1)) checkField(metadata, metadata.follow(field));
}

function checkBatch(metadata: Metadata, batch: number, bodyBytes: number, longest: number): void {
  const overruns = (buffer: number): boolean => metadata.long(buffer) + metadata.long(buffer + 8) > bodyBytes;
  if (metadata.list(batch, 2, 16).some(overruns)) throw new Error('a buffer overruns its batch');
  if (metadata.list(batch, 1, 16).some((node) => metadata.long(node) > longest))
    throw new Error('a column is too long');
  metadata.list(batch, 4, 8);
}

/** Checks the message that starts here. Returns its end, or undefined for the mark that ends a stream. */
function pastMessage(bytes: Buffer, start: number): number | undefined {
  const at = start + (bytes.readInt32LE(start) === -1 ? 8 : 4);
  const length = bytes.readUInt32LE(at - 4);
  if (length === 0) return undefined;
  const metadata = new Metadata(bytes.subarray(at, at + length));
  const { root } = metadata;
  const [type, header] = [metadata.byte(root, 1), metadata.inner(root, 2)];
  const bodyBytes = metadata.long(metadata.field(root, 3));
  metadata.list(root, 4);
  if (type === SCHEMA_MESSAGE) checkSchema(metadata, header);
  else if (type === DICTIONARY_MESSAGE) checkBatch(metadata, metadata.inner(header, 1), bodyBytes, LONGEST_DICTIONARY);
  else checkBatch(metadata, header, bodyBytes, Number.MAX_SAFE_INTEGER);
  return at + length + bodyBytes;
}

/** A file ends in a footer with its schema and the places of its dictionaries and batches. */
function checkFile(bytes: Buffer): void {
  if (bytes.toString('latin1', bytes.length - 6) !== 'ARROW1') throw new Error('its footer is missing');
  const end = bytes.length - 10;
  const footer = new Metadata(bytes.subarray(end - bytes.readUInt32LE(end), end));
  const { root } = footer;
  checkSchema(footer, footer.inner(root, 1));
  footer.list(root, 4);
  for (const block of [...footer.list(root, 2, 24), ...footer.list(root, 3, 24)])
    pastMessage(bytes, footer.long(block));
}

function checkStream(bytes: Buffer): void {
  for (let at: number | undefined = 0; at !== undefined; at = pastMessage(bytes, at)) {
    if (at >= bytes.length) throw new Error('the mark that ends a stream is missing');
  }
}

export function checkMessages(bytes: Buffer): void {
  (bytes[0] === 0xff ? checkStream : checkFile)(bytes);
}
