import type { LossMatrix } from '../../engine/matrix.js';
import type { Place } from '../../errors.js';
import type { Part } from '../plan.js';
import type { Dictionary } from '../tables/dictionary.js';
import type { Column } from '../tables/table.js';

/** A matrix with NaN for each missing value. */
export interface Cells {
  matrix: LossMatrix;
  /** Which sample each row of each table went into. Without `samples`, the one of its own number. */
  origins: { part: Part; samples?: Uint32Array }[];
  /** The samples' keys, if rows were paired by any. */
  ids?: Dictionary;
  /** For each model, the missing values that were filled before they could be averaged with others. */
  filled?: Uint32Array;
  /** The most values that were averaged into one cell, and how the first two that met differ. */
  repeats?: { most: number; areEven: boolean; telling: Column[]; acrossFiles: boolean };
  /** Where a cell of the matrix is in the files, and the same in words. */
  locate(sample: number, model: number): { place: Place; words: string };
}

export interface Tally {
  /** Of the values that are there. NaN when there is none. */
  mean: number;
  missing: number;
}

export function tallyOf(values: Float64Array): Tally {
  let [sum, missing] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    if (Number.isNaN(values[at])) missing++;
    else sum += values[at];
  }
  return { mean: sum / (values.length - missing), missing };
}
