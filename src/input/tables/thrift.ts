// A request may have 100,000 files of a few cells each. This is what keeps their tables small.
import type { Column } from './table.js';

const [SLAB_BYTES, MOST_BYTES] = [8192, 256];

let [slab, used] = [new ArrayBuffer(0), 0];

interface Kind<Cells> {
  BYTES_PER_ELEMENT: number;
  new (length: number): Cells;
  new (buffer: ArrayBuffer, start: number, length: number): Cells;
}

/** Zeros. A typed array of its own costs some 300 bytes, so short ones are cut from slabs, as Node's Buffers are. */
export function cellsOf<Cells>(kind: Kind<Cells>, length: number): Cells {
  const bytes = 8 * Math.ceil((length * kind.BYTES_PER_ELEMENT) / 8);
  if (bytes > MOST_BYTES) return new kind(length);
  if (used + bytes > slab.byteLength) [slab, used] = [new ArrayBuffer(SLAB_BYTES), 0];
  used += bytes;
  return new kind(slab, used - bytes, length);
}

/** Lets tables of one length share a column that has one text on every row. */
export function oncePerText(make: (text: string, rows: number) => Column): typeof make {
  const made = new Map<string, Column>();
  return (text, rows) => {
    const key = `${rows} ${text}`;
    if (!made.has(key)) made.set(key, make(text, rows));
    return made.get(key) as Column;
  };
}

const NONE: never[] = [];
Object.freeze(NONE);

/** A list that has grown keeps room for sixteen more, and its copy has none. All empty lists are one. */
export function compact<Item>(list: Item[]): Item[] {
  return list.length > 0 ? list.slice() : NONE;
}
