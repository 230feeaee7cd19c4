import type { LossMatrix } from '../../engine/matrix.js';
import type { Scored } from '../../engine/scores/score.js';
import type { Place } from '../../errors.js';
import type { Part } from '../plan.js';
import type { Dictionary } from '../tables/dictionary.js';
import { type Column, placeOf, textOf } from '../tables/table.js';

/** A matrix with NaN for each missing value. */
export interface Cells extends Pick<Scored, 'observed' | 'classes'> {
  matrix: LossMatrix;
  /** Which sample each row of each table went into. Without `samples`, the one of its own number. */
  origins: { part: Part; samples?: Uint32Array }[];
  /** The samples' keys, if rows were paired by any. */
  ids?: Dictionary;
  /** What missing=fill puts in, where that is not fillValue itself. */
  filler?: number;
  /** For each model, the missing values that were filled before they could be averaged with others. */
  filled?: Uint32Array;
  /** The most values that were averaged into one cell, and how the first two that met differ. */
  repeats?: { most: number; areEven: boolean; telling: Column[]; acrossFiles: boolean };
  /** Where a cell of the matrix is in the files, and the same in words. */
  locate(sample: number, model: number): { place: Place; words: string };
}

/** The first row of a sample that has such a column, and its cell there. */
export function firstRowOf(
  { origins }: Pick<Cells, 'origins'>,
  sample: number,
  columnIn: (part: Part) => Column | undefined,
): { place: Place; text: string } {
  for (const { part, samples } of origins) {
    const [column, row] = [columnIn(part), samples ? samples.indexOf(sample) : sample];
    if (column && row >= 0) return { place: placeOf(part.table, row, column), text: textOf(column, row) };
  }
  return { place: {}, text: '' };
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
