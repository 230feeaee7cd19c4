const LONGEST_KEPT = 1000;

/** A prompt may serve as an id. Its start and its digest tell it apart as well as the whole. */
function shorten(text: string): string {
  if (text.length <= LONGEST_KEPT) return text;
  // Loading it takes a thirtieth of a small run.
  const { createHash } = process.getBuiltinModule('node:crypto');
  return `${text.slice(0, LONGEST_KEPT - 50)}... ${createHash('sha256').update(text).digest('base64url')}`;
}

/**
 * Numbers texts 0, 1, 2, ... in the order first seen. It lives in typed arrays, since a Map of ten million ids
 * takes more than the heap has.
 */
export class Dictionary {
  size = 0;
  #bytes = Buffer.alloc(0);
  /** Text k is the bytes from `#starts[k]` up to `#starts[k + 1]`. */
  #starts = new Uint32Array(9);
  /** Open addressing, at most half full: a code plus one, or 0 where free. */
  #slots = new Uint32Array(16);

  get bytes(): number {
    return this.#starts[this.size];
  }

  codeOf(text: string): number {
    if (2 * this.size === this.#slots.length) this.#grow();
    const start = this.bytes;
    const end = this.#write(shorten(text), start);
    const slot = this.#slotOf(start, end);
    if (this.#slots[slot] === 0) {
      this.#slots[slot] = ++this.size;
      this.#starts[this.size] = end;
    }
    return this.#slots[slot] - 1;
  }

  textOf(code: number): string {
    return this.#bytes.toString('utf8', this.#starts[code], this.#starts[code + 1]);
  }

  /** Puts a text after those kept, where the next one overwrites it unless it is new. */
  #write(text: string, start: number): number {
    // Normalizing can triple a text, and UTF-8 can triple that.
    const room = start + 9 * text.length;
    if (room > this.#bytes.length) {
      const larger = Buffer.allocUnsafeSlow(2 * room);
      this.#bytes.copy(larger, 0, 0, start);
      this.#bytes = larger;
    }
    const bytes = this.#bytes;
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      // macOS spells é as two characters, and other systems as one.
      if (unit > 0x7f) return start + bytes.write(text.normalize(), start);
      bytes[start + at] = unit;
    }
    return start + text.length;
  }

  /** The slot that holds these bytes, or the free one where they belong. */
  #slotOf(start: number, end: number): number {
    const bytes = this.#bytes;
    const mask = this.#slots.length - 1;
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (this.#slots[slot] !== 0 && !this.#holds(this.#slots[slot] - 1, start, end)) slot = (slot + 1) & mask;
    return slot;
  }

  #holds(code: number, start: number, end: number): boolean {
    const shift = this.#starts[code] - start;
    if (this.#starts[code + 1] !== end + shift) return false;
    for (let at = end - 1; at >= start; at--) {
      if (this.#bytes[at] !== this.#bytes[at + shift]) return false;
    }
    return true;
  }

  #grow(): void {
    const starts = new Uint32Array(this.#slots.length + 1);
    starts.set(this.#starts);
    this.#starts = starts;
    this.#slots = new Uint32Array(2 * this.#slots.length);
    for (let code = 0; code < this.size; code++) this.#slots[this.#slotOf(starts[code], starts[code + 1])] = code + 1;
  }
}
