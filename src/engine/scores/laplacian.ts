// The system that says how far apart models are, given how much each pair has met. It has p x p numbers, row by row.
import { columnOf, type LossMatrix } from '../matrix.js';

const TILE_ROWS = 32;

function dot(first: Float64Array, from: number, second: Float64Array, other: number, length: number): number {
  let sum = 0;
  for (let at = 0; at < length; at++) sum += first[from + at] * second[other + at];
  return sum;
}

/** A Laplacian of connected models. It is only ever applied to lists that sum to 0. */
export class Laplacian {
  readonly #size: number;
  /** Cholesky's lower triangle. */
  readonly #factor: Float64Array;

  /** `links[a * size + b]` is the weight between two models, for b < a. */
  constructor(links: Float64Array, size: number) {
    const degrees = new Float64Array(size);
    for (let a = 0; a < size; a++) {
      for (let b = 0; b < a; b++) {
        degrees[a] += links[a * size + b];
        degrees[b] += links[a * size + b];
      }
    }
    // A constant in every cell makes it invertible, and changes nothing for such lists.
    const constant = degrees.reduce((sum, degree) => sum + degree) / size ** 2;
    const factor = new Float64Array(size * size);
    for (let a = 0; a < size; a++) {
      for (let b = 0; b <= a; b++) {
        const rest =
          constant + (a === b ? degrees[a] : -links[a * size + b]) - dot(factor, a * size, factor, b * size, b);
        factor[a * size + b] =
          a === b ? Math.sqrt(Math.max(rest, Number.EPSILON * constant)) : rest / factor[b * size + b];
      }
    }
    this.#size = size;
    this.#factor = factor;
  }

  /** The pseudo-inverse times a list, in place. */
  solve(list: Float64Array): Float64Array {
    const [size, factor] = [this.#size, this.#factor];
    for (let a = 0; a < size; a++) list[a] = (list[a] - dot(factor, a * size, list, 0, a)) / factor[a * size + a];
    for (let a = size - 1; a >= 0; a--) {
      const value = list[a] / factor[a * size + a];
      list[a] = value;
      for (let b = 0; b < a; b++) list[b] -= factor[a * size + b] * value;
    }
    return list;
  }

  pseudoInverse(): Float64Array {
    const size = this.#size;
    const inverse = new Float64Array(size * size).fill(-1 / size);
    for (let a = 0; a < size; a++) {
      inverse[a * size + a] += 1;
      this.solve(inverse.subarray(a * size, (a + 1) * size));
    }
    return inverse;
  }
}

/** The predicted cost of so many solves, the inverse, and its product with a table. */
export function solvingWork(rows: number, models: number, solves: number): number {
  return (1 + solves / 5) * models ** 3 + 0.6 * rows * models ** 2;
}

/** Four rows of a tile times one row of the inverse, which is so loaded once for all four. */
function multiplyFour(tile: Float64Array, from: number, weights: Float64Array, into: Float64Array, to: number): void {
  const size = weights.length;
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let model = 0, at = from; model < size; model++, at += TILE_ROWS) {
    const weight = weights[model];
    first += weight * tile[at];
    second += weight * tile[at + 1];
    third += weight * tile[at + 2];
    fourth += weight * tile[at + 3];
  }
  into[to] = first;
  into[to + 1] = second;
  into[to + 2] = third;
  into[to + 3] = fourth;
}

/** Replaces each row of a table by the inverse times that row. */
export function multiplyRows(table: LossMatrix, inverse: Float64Array): void {
  const size = table.models.length;
  const columns = table.models.map((_, model) => columnOf(table, model));
  const weights = columns.map((_, model) => inverse.subarray(model * size, (model + 1) * size));
  const [tile, products] = [new Float64Array(TILE_ROWS * size), new Float64Array(TILE_ROWS)];
  for (let from = 0; from < table.samples; from += TILE_ROWS) {
    const rows = Math.min(TILE_ROWS, table.samples - from);
    for (const [model, column] of columns.entries()) tile.set(column.subarray(from, from + rows), model * TILE_ROWS);
    for (const [model, column] of columns.entries()) {
      for (let row = 0; row < rows; row += 4) multiplyFour(tile, row, weights[model], products, row);
      for (let row = 0; row < rows; row++) column[from + row] = products[row];
    }
  }
}
