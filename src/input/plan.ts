import type { InputSummary } from '../../schemas/input.js';
import type { LossMatrix } from '../engine/matrix.js';
import type { Place } from '../errors.js';
import type { Column, Context } from './tables/table.js';

/** The context of laying tables out. */
export interface Layout extends Context {
  /** The columns that ignoreColumns names. */
  ignored: Set<Column>;
  /** Those, and the columns that another option says hold no losses. */
  setAside: Set<Column>;
  /** Repeats are part of the format, and are averaged without being asked. */
  averaged?: boolean;
}

/** A matrix with NaN for each missing value. */
export interface Cells {
  matrix: LossMatrix;
  /** For each model, the missing values that were filled before they could be averaged with others. */
  filled?: Uint32Array;
  /** Where a cell of the matrix is in the files, and the same in words. */
  locate(sample: number, model: number): { place: Place; words: string };
}

/** What every layout is read into. */
export interface Reading extends Cells {
  input: Omit<InputSummary, 'format' | 'droppedSamples'>;
  /** A name that suggests that higher values are better. */
  scoreName?: string;
}

export function distinctNames(columns: Column[]): string[] {
  return [...new Set(columns.map(({ name }) => name))];
}

export function warnOfFolds({ warnings }: Context): void {
  if (warnings.some(({ code }) => code === 'dependent-folds')) return;
  warnings.push({
    code: 'dependent-folds',
    message:
      'The samples are cross-validation folds. Folds share training data, so they are not independent samples and ' +
      'the set may be too small. A loss for each held-out observation gives a sounder answer.',
  });
}
