import { readFileSync } from 'node:fs';
import { builtFile } from '../../package.js';

/** The functions of assembly/, where their arguments are explained. */
interface Kernel {
  memory: WebAssembly.Memory;
  heapBase: WebAssembly.Global;
  centre(tile: number, rows: number, columns: number, means: number): void;
  spread(tile: number, rows: number, own: number, first: number, columns: number, sums: number, peaks: number): void;
  project(tile: number, rows: number, columns: number, weights: number, draws: number, sums: number): void;
  wager(count: number, values: number, sums: number, squares: number, tallies: number, factors: number): void;
  perturb(
    tile: number,
    rows: number,
    own: number,
    rivals: number,
    count: number,
    n: number,
    y: number,
    changes: number,
  ): void;
  mix(
    values: number,
    held: number,
    rows: number,
    own: number,
    rivals: number,
    count: number,
    flags: number,
    slack: number,
    lambda: number,
    n: number,
    scratch: number,
    out: number,
  ): void;
}

const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;

/** One instance for each thread, with a small memory of its own through which tiles of the shared matrix pass. */
export const kernel = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(builtFile('kernel.wasm'))))
  .exports as unknown as Kernel;

/**
 * Divides the kernel's memory into arrays of these lengths; an array's `byteOffset` is its address. They hold
 * leftovers, and last until the next call, which reuses the memory and may grow it.
 */
export function carve<Name extends string>(lengths: Record<Name, number>): Record<Name, Float64Array> {
  let end: number = kernel.heapBase.value;
  const places = Object.entries<number>(lengths).map(([name, length]) => {
    const start = Math.ceil(end / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    end = start + length * Float64Array.BYTES_PER_ELEMENT;
    return { name, start, length };
  });
  const lacking = end - kernel.memory.buffer.byteLength;
  if (lacking > 0) kernel.memory.grow(Math.ceil(lacking / PAGE_BYTES));
  const { buffer } = kernel.memory;
  const arrays = places.map(({ name, start, length }) => [name, new Float64Array(buffer, start, length)]);
  return Object.fromEntries(arrays);
}
