import { byMean, type DistinctModels, gapOf } from '../differences/distinct-models.js';
import { guptaTail } from '../math/gupta.js';
import { ENOUGH_SAMPLES, INDEPENDENT_SAMPLES } from './shared/assumptions.js';
import type { Evidence, Method, OptionsWith } from './shared/method.js';
import { soleRival } from './shared/rivals.js';

export type Distance = Pick<Evidence, 'rivals'> & { statistic: number };

export const KNOWN_SIGMA_ASSUMPTIONS = [
  INDEPENDENT_SAMPLES,
  ENOUGH_SAMPLES,
  "Every model's loss has the standard deviation sigma, known beforehand. An estimate breaks the guarantee.",
  "The models' losses are independent of each other.",
];

/** sqrt(n) (a model's mean - the best of the other means) / sigma, for every distinct model. */
export function distances(distinct: DistinctModels, sigma: number): Distance[] {
  const [best, second] = byMean(distinct);
  return Array.from(distinct.models, (_, model) => {
    if (model === best && distinct.copies[best] > 1) return { statistic: 0 };
    const rival = model === best ? second : best;
    const statistic = Math.sqrt(distinct.samples) * (gapOf(distinct, model, rival) / sigma);
    return {
      statistic: Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, statistic)),
      rivals: soleRival(distinct, rival),
    };
  });
}

/** Gupta's subset selection rule. */
export const gupta: Method<Distance[], OptionsWith<'sigma'>> = {
  summary: 'Keeps the models whose mean is within a fixed distance of the best, for a known sigma.',
  assumptions: KNOWN_SIGMA_ASSUMPTIONS,
  basis: 'assumed',
  defaults: {},
  required: ['sigma'],
  simultaneous: 'adjusted',
  work: ({ samples, models, tested }) => 5 * samples * models + 5e4 * tested,
  prepare: (distinct, { sigma }) => distances(distinct, sigma),
  test: (distinct, batch, all) =>
    batch.map((model) => ({ ...all[model], pValue: guptaTail(all[model].statistic, distinct.modelCount) })),
};
