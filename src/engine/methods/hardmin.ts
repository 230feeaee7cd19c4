import { contestOf } from '../weighting/contest.js';
import {
  checkFolds,
  crossValidate,
  FOLD_DEFAULTS,
  type FoldOptions,
  prepareFolds,
} from '../weighting/cross-validate.js';
import type { Folds } from '../weighting/folds.js';
import { testVarying } from './shared/degenerate.js';
import type { Method } from './shared/method.js';

/** softmin with an infinite lambda (Section 2.2). */
export const hardmin: Method<Folds | undefined, FoldOptions> = {
  summary: 'An ablation, not a valid test: each sample uses the single strongest out-of-fold rival.',
  assumptions: [],
  basis: 'none',
  defaults: FOLD_DEFAULTS,
  simultaneous: 'adjusted',
  check: checkFolds,
  work: ({ samples, models, tested }) => Math.max(samples, 100) * models * tested,
  prepare: prepareFolds,

  test(distinct, batch, folds, options) {
    return testVarying(distinct, batch, (comparisons) => {
      const contests = comparisons.map((comparison) => contestOf(distinct, comparison, options.standardize, folds));
      return crossValidate(distinct, contests, Array(contests.length).fill(Infinity), options, folds);
    });
  },
};
