import { largestLeads } from '../bounds/leads.js';
import { comparingWork } from '../differences/compare.js';
import type { DistinctModels } from '../differences/distinct-models.js';
import { upperQuantile } from '../math/quantiles.js';
import { studentTail } from '../math/tails.js';
import { ENOUGH_SAMPLES, INDEPENDENT_SAMPLES } from './shared/assumptions.js';
import { strongestRival, testVarying } from './shared/degenerate.js';
import type { Method } from './shared/method.js';

function degreesOf({ degrees, samples }: DistinctModels): number {
  return degrees ?? samples - 1;
}

function critical(distinct: DistinctModels, cutoff: number): number {
  return upperQuantile(cutoff / (distinct.modelCount - 1), degreesOf(distinct));
}

export const bonferroni: Method<[leastCritical: number, mostCritical: number]> = {
  summary: 'A one-sided paired t test against each rival, corrected for their number. Simple and conservative.',
  assumptions: [INDEPENDENT_SAMPLES, ENOUGH_SAMPLES],
  basis: 'asymptotic',
  defaults: {},
  simultaneous: 'adjusted',
  work: comparingWork,
  critical,

  prepare: (distinct, { alpha, adjustment }) => [
    critical(distinct, alpha),
    critical(distinct, adjustment ? alpha / distinct.modelCount : alpha),
  ],

  test(distinct, batch, criticals) {
    return testVarying(distinct, batch, (comparisons) =>
      comparisons.map((comparison) => {
        const { statistic, rivals } = strongestRival(distinct, comparison);
        const pValue = Math.min(1, (distinct.modelCount - 1) * studentTail(statistic, degreesOf(distinct)));
        return { statistic, pValue, rivals, leads: largestLeads(distinct, comparison, ...criticals) };
      }),
    );
  },
};
