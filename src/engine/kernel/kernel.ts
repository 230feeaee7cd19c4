import { readFileSync } from 'node:fs';
import { builtFile } from '../../package.js';

/** The functions of assembly/, where their arguments are explained. */
interface Kernel {
  memory: WebAssembly.Memory;
  heapBase: WebAssembly.Global;
  listText: WebAssembly.Global;
  listNumbers: WebAssembly.Global;
  readList(): number;
  centre(tile: number, rows: number, columns: number, means: number): void;
  spread(tile: number, rows: number, own: number, first: number, columns: number, sums: number, peaks: number): void;
  project(tile: number, rows: number, columns: number, weights: number, draws: number, sums: number): void;
  wager(count: number, values: number, sums: number, squares: number, tallies: number, factors: number): void;
  disagree(bits: number, bytes: number, own: number, first: number, columns: number, counts: number): void;
  scatter(between: number, first: number, rows: number, stride: number, lists: number, sums: number): void;
  deviate(
    draws: number,
    bytes: number,
    left: number,
    shares: number,
    count: number,
    inverse: number,
    floor: number,
    average: number,
    spreads: number,
    maxima: number,
  ): void;
  mixBits(
    patterns: number,
    rows: number,
    own: number,
    rivals: number,
    count: number,
    flags: number,
    lambda: number,
    n: number,
    outcomes: number,
    picks: number,
    sums: number,
    out: number,
  ): number;
  screen(
    tile: number,
    rows: number,
    own: number,
    columns: number,
    copies: number,
    means: number,
    scales: number,
    lambda: number,
    top: number,
    reach: number,
    stretch: number,
    slope: number,
    squarings: number,
    least: number,
    n: number,
    y: number,
    changes: number,
  ): number;
  perturb(
    tile: number,
    rows: number,
    own: number,
    rivals: number,
    count: number,
    n: number,
    degree: number,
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
  const starts: number[] = [];
  let end: number = kernel.heapBase.value;
  for (const name in lengths) {
    starts.push(Math.ceil(end / CACHE_LINE_BYTES) * CACHE_LINE_BYTES);
    end = starts[starts.length - 1] + lengths[name] * Float64Array.BYTES_PER_ELEMENT;
  }
  const lacking = end - kernel.memory.buffer.byteLength;
  if (lacking > 0) kernel.memory.grow(Math.ceil(lacking / PAGE_BYTES));
  const { buffer } = kernel.memory;
  const arrays = {} as Record<Name, Float64Array>;
  for (const name in lengths) arrays[name] = new Float64Array(buffer, starts.shift(), lengths[name]);
  return arrays;
}

/** The same memory, as twice as many 32-bit words. */
export function asWords({ buffer, byteOffset, length }: Float64Array): Int32Array {
  return new Int32Array(buffer, byteOffset, 2 * length);
}
