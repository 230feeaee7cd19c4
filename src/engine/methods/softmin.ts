import { contestOf } from '../weighting/contest.js';
import {
  checkFolds,
  crossValidate,
  FOLD_DEFAULTS,
  type FoldOptions,
  prepareFolds,
} from '../weighting/cross-validate.js';
import { allocateTiles } from '../weighting/drawn-tiles.js';
import { criticalStatistic } from '../weighting/evidence.js';
import { tabulatedWork } from '../weighting/tabulated.js';
import { type Shared, type TuningOptions, tune } from '../weighting/tune.js';
import { ENOUGH_SAMPLES, INDEPENDENT_SAMPLES } from './shared/assumptions.js';
import { testVarying } from './shared/degenerate.js';
import type { Method } from './shared/method.js';

/** With fewer models, the screen saves no more than setting it up costs. */
const LEAST_SCREENED = 16;

/** Algorithm 1 of Zhang, Lee and Lei, with the tuning of their Section 5. */
export const softmin: Method<Shared, FoldOptions & TuningOptions> = {
  summary: "The paper's method: each model against a cross-validated soft minimum of its rivals.",
  assumptions: [
    INDEPENDENT_SAMPLES,
    ENOUGH_SAMPLES,
    'Lambda is small enough for stable weights. When a few models tie, the tuning overshoots: at alpha 0.05 it ' +
      'excludes a best model about 8% of the time, and more often on few samples of skewed or 0/1 losses.',
  ],
  basis: 'asymptotic',
  defaults: {
    lambda: 'auto',
    ...FOLD_DEFAULTS,
    lambdaConstant: 2.5,
    lambdaGrowth: 2,
    stabilityThreshold: 0.08,
    stabilitySamples: 100,
  },
  // The paper gives 0.08 for leave-one-out only. With 2, 5 or 10 folds, 0.04 is the largest threshold tried that
  // excluded a best model at most 6% of the time (docs/studies.md).
  defaultsFor: ({ folds }, samples) =>
    typeof folds === 'number' && folds < samples ? { stabilityThreshold: 0.04 } : {},
  simultaneous: 'adjusted',
  check: checkFolds,

  work({ samples, models, tested, areBits }, { lambda, folds, lambdaGrowth, stabilitySamples }) {
    // What a pair costs beside the pass over its rows, counted in rows. It matters only when the rows are few.
    const search = lambda === 'auto' ? (5 * Math.min(samples, stabilitySamples)) / Math.log2(lambdaGrowth) : 0;
    // A lambda that is given may be too steep for the tables.
    if (areBits && folds === 'loo' && typeof lambda !== 'number')
      return tabulatedWork(samples, models, tested) + (search / 3) * models * tested;
    return Math.max(samples, samples / 2 + search + 100) * models * tested;
  },

  prepare(distinct, options, mayShare) {
    const folds = prepareFolds(distinct, options);
    const isScreened = !folds && options.lambda === 'auto' && distinct.models.length >= LEAST_SCREENED;
    return isScreened ? { tiles: allocateTiles(distinct, options.stabilitySamples, mayShare) } : { folds };
  },

  critical: criticalStatistic,

  test(distinct, batch, shared, options) {
    const { folds } = shared;
    return testVarying(distinct, batch, (comparisons) => {
      const contests = comparisons.map((comparison) => contestOf(distinct, comparison, options.standardize, folds));
      const tuned = tune(distinct, contests, options, shared);
      const lambdas = tuned.map(({ lambda }) => lambda);
      return crossValidate(distinct, contests, lambdas, options, folds).map((evidence, index) => ({
        ...evidence,
        ...tuned[index],
      }));
    });
  },
};
