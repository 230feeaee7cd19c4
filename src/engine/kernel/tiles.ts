import { type DistinctModels, lossesOf, meanOf } from '../differences/distinct-models.js';
import { kernel } from './kernel.js';
import { MOST_TILE_ROWS, ROW_STEP } from './layout.js';

/** A tile of about a megabyte stays in cache while every candidate of a batch passes over it. */
const TILE_CELLS = 2 ** 17;
/** Enough for the default draw of the stability check, and for a rival's loops to outweigh their set-up. */
const LEAST_TILE_ROWS = 104;

export function padded(rows: number): number {
  return Math.ceil(rows / ROW_STEP) * ROW_STEP;
}

/** The rows in a tile. They follow from the shape alone, so that sums are grouped alike in every thread. */
export function tileRows({ models }: DistinctModels): number {
  return Math.min(MOST_TILE_ROWS, Math.max(LEAST_TILE_ROWS, padded(TILE_CELLS / models.length)));
}

/** Copies consecutive rows of these models into their columns of a tile. */
export function loadTile(
  tile: Float64Array,
  distinct: DistinctModels,
  models: number[],
  from: number,
  rows: number,
): void {
  const stride = padded(rows);
  for (const model of models) {
    tile.set(lossesOf(distinct, model, from, rows), model * stride);
    padColumn(tile, model, rows);
  }
}

/** Repeats a column's last row through its padding, where any other value might overflow the weights. */
export function padColumn(tile: Float64Array, model: number, rows: number): void {
  const stride = padded(rows);
  for (let row = rows; row < stride; row++) tile[model * stride + row] = tile[model * stride + rows - 1];
}

/** Passes the whole matrix through a tile, each model less its mean. `means` is room for those in the kernel's memory. */
export function forEachCentredTile(
  distinct: DistinctModels,
  tile: Float64Array,
  means: Float64Array,
  visit: (from: number, rows: number) => void,
): void {
  const models = [...distinct.models.keys()];
  const height = tileRows(distinct);
  for (const model of models) means[model] = meanOf(distinct, model);
  for (let from = 0; from < distinct.samples; from += height) {
    const rows = Math.min(height, distinct.samples - from);
    loadTile(tile, distinct, models, from, rows);
    kernel.centre(tile.byteOffset, rows, models.length, means.byteOffset);
    visit(from, rows);
  }
}
