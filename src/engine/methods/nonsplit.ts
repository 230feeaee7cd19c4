import { badRequest } from '../../errors.js';
import { contestOf } from '../weighting/contest.js';
import { evidenceOf } from '../weighting/evidence.js';
import { lineUp } from '../weighting/lineup.js';
import { sweep } from '../weighting/sweep.js';
import { testVarying } from './shared/degenerate.js';
import type { Method, OptionsWith } from './shared/method.js';

/** softmin with nothing held out. */
export const nonsplit: Method<undefined, OptionsWith<'standardize'> & { lambda: number }> = {
  summary: 'An ablation, not a valid test: the weights come from the same samples that they weigh.',
  assumptions: [],
  basis: 'none',
  defaults: { standardize: true },
  required: ['lambda'],
  simultaneous: 'adjusted',

  check({ lambda }) {
    if (typeof lambda === 'number') return;
    throw badRequest('invalid-option', `nonsplit needs a number for lambda, not "${lambda}".`, { option: 'lambda' });
  },

  work: ({ samples, models, tested }) => Math.max(samples, 100) * models * tested,
  prepare: () => undefined,

  test(distinct, batch, _shared, { lambda, standardize }) {
    return testVarying(distinct, batch, (comparisons) => {
      const contests = comparisons.map((comparison) => contestOf(distinct, comparison, standardize));
      for (const { terms } of contests) terms.drifts.fill(0);
      const lineups = contests.map((contest) => lineUp(contest, lambda));
      return sweep(distinct, lineups, { nonsplit: true }).map((swept, index) => ({
        ...evidenceOf(distinct, contests[index], lineups[index], swept),
        lambda,
      }));
    });
  },
};
