import { comparingWork } from '../differences/compare.js';
import { byMean, type DistinctModels, gapOf } from '../differences/distinct-models.js';
import { guptaTail } from '../math/gupta.js';
import { ENOUGH_SAMPLES, INDEPENDENT_SAMPLES } from './shared/assumptions.js';
import type { Evidence, Method, OptionsWith, ResolvedOptions, Shape } from './shared/method.js';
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

/** About a second. It and all else that these methods do stay under the work that makes a job of a request. */
const MOST_UNASKED_WORK = 1e9;

/** The rules need only the means, and take thousands of models in a moment. */
export function skipsPairs({ samples, models }: Shape, { margin }: ResolvedOptions): boolean {
  return margin === undefined && comparingWork({ samples, models, tested: models }) > MOST_UNASKED_WORK;
}

export function distancesWork(shape: Shape, options: ResolvedOptions): number {
  return 5 * shape.samples * shape.models + (skipsPairs(shape, options) ? 0 : comparingWork(shape));
}

/** Gupta's subset selection rule. */
export const gupta: Method<Distance[], OptionsWith<'sigma'>> = {
  summary: 'Keeps the models whose mean is within a fixed distance of the best, for a known sigma.',
  assumptions: KNOWN_SIGMA_ASSUMPTIONS,
  basis: 'assumed',
  defaults: {},
  required: ['sigma'],
  simultaneous: 'adjusted',
  skipsPairs,
  work: (shape, options) => distancesWork(shape, options) + 5e4 * shape.tested,
  prepare: (distinct, { sigma }) => distances(distinct, sigma),
  test: (distinct, batch, all) =>
    batch.models.map((model) => ({ ...all[model], pValue: guptaTail(all[model].statistic, distinct.modelCount) })),
};
