// The rows that a step of the search draws, in single precision. Every batch meets the same draws, in every thread.
import { type DistinctModels, meanOf, pickLosses } from '../differences/distinct-models.js';
import { MOST_TILE_ROWS } from '../kernel/layout.js';
import { padded } from '../kernel/tiles.js';
import { cycleOf } from './triples.js';

const KEPT_STEPS = 8;

/** Room for the first steps' tiles, and whether each is made. Threads that make one at once write the same numbers. */
export interface DrawnTiles {
  areMade: Int32Array;
  floats: Float32Array;
}

export function fitsTile(rows: number): boolean {
  return rows >= 3 && rows + 2 <= MOST_TILE_ROWS;
}

export function allocateTiles({ samples, models }: DistinctModels, wanted: number, isShared = false): DrawnTiles {
  const rows = Math.min(samples, wanted);
  const cells = fitsTile(rows) ? padded(rows + 2) * models.length : 0;
  const memory = new (isShared ? SharedArrayBuffer : ArrayBuffer)(4 * KEPT_STEPS * (1 + cells));
  return { areMade: new Int32Array(memory, 0, KEPT_STEPS), floats: new Float32Array(memory, 4 * KEPT_STEPS) };
}

/** The drawn rows and the first two again, each model less its mean, in `unit`. Steps count from 1. */
export function tileOf(
  distinct: DistinctModels,
  rows: number[],
  unit: number,
  step: number,
  tiles?: DrawnTiles,
): Float32Array {
  const stride = padded(rows.length + 2);
  const cells = stride * distinct.models.length;
  const kept = step <= KEPT_STEPS ? tiles : undefined;
  const floats = kept?.floats.subarray((step - 1) * cells, step * cells) ?? new Float32Array(cells);
  if (kept && Atomics.load(kept.areMade, step - 1)) return floats;
  const [cycle, losses, scale] = [cycleOf(rows), new Float64Array(rows.length + 2), 1 / unit];
  for (let model = 0, at = 0; at < cells; model++, at += stride) {
    const mean = meanOf(distinct, model);
    pickLosses(distinct, model, cycle, losses);
    for (let row = 0; row < losses.length; row++) floats[at + row] = (losses[row] - mean) * scale;
  }
  if (kept) Atomics.store(kept.areMade, step - 1, 1);
  return floats;
}
