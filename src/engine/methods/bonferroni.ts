import { studentTail } from '../math/tails.js';
import { ENOUGH_SAMPLES, INDEPENDENT_SAMPLES } from './shared/assumptions.js';
import { strongestRival, testVarying } from './shared/degenerate.js';
import type { Method } from './shared/method.js';

export const bonferroni: Method<undefined> = {
  summary: 'A one-sided paired t test against each rival, corrected for their number. Simple and conservative.',
  assumptions: [INDEPENDENT_SAMPLES, ENOUGH_SAMPLES],
  basis: 'asymptotic',
  defaults: {},
  simultaneous: 'adjusted',
  work: ({ samples, models, tested }) => (samples / 5 + 20) * models * tested,
  prepare: () => undefined,

  test(distinct, batch) {
    return testVarying(distinct, batch, (comparisons) =>
      comparisons.map((comparison) => {
        const { statistic, rivals } = strongestRival(distinct, comparison);
        const pValue = Math.min(
          1,
          (distinct.modelCount - 1) * studentTail(statistic, distinct.degrees ?? distinct.samples - 1),
        );
        return { statistic, pValue, rivals };
      }),
    );
  },
};
