// A score that is no mean of a complete table reaches the methods as a table of pseudo-values: one whose column means
// are the scores, and whose rows vary as the scores' errors do.
import type { CheckedOptions } from '../../../schemas/options.js';
import type { Warning } from '../../../schemas/result.js';
import type { Marked } from '../design/marks.js';

/**
 * A number for each sample, beside the matrix: its true class; or a battle's two models, the lower position first, and
 * the share that the first one won. Battles have no values in the matrix.
 */
export type Observed = Partial<Record<'truth' | 'first' | 'second' | 'share', Float64Array>>;

/** What a score is computed from. */
export interface Scored extends Marked {
  observed?: Observed;
  /** The names of the classes, which the truth and predicted classes give by position. */
  classes?: { names: string[]; positive?: number };
  options: CheckedOptions;
}

/** Why some rows have no score. */
export interface Fault {
  code: string;
  /** It is all that is said of a group that is skipped. */
  cause: string;
  advice: string;
  /** One that shows it. */
  sample?: number;
}

/** The pseudo-values of some rows, with the marks of its own rows. */
export interface Estimate extends Marked {
  /** The column means without the rounding of a sum, so that equal scores are equal. */
  scores?: number[];
  /** The samples or clusters, where it has fewer rows than those. */
  draws?: number;
  /** The samples that each model has, where those may differ. */
  counts?: number[];
  warnings: Warning[];
}

export interface Score {
  /** Whether it solves a system with a row and a column for each model. */
  solves: boolean;
  faultIn(scored: Scored, rows: Uint32Array): Fault | undefined;
  /** For rows without a fault. */
  estimate(scored: Scored, rows: Uint32Array): Estimate;
  /** Set if the estimate has a row for each cluster, not each sample, and no more than this for so many samples. */
  mostRows?(scored: Scored, samples: number): number;
  /** The predicted cost of an estimate with so many rows. */
  work(scored: Scored, rows: number): number;
}
