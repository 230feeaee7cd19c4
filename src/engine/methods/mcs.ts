import { badRequest } from '../../errors.js';
import { count } from '../../wording.js';
import type { DistinctModels } from '../differences/distinct-models.js';
import { Random } from '../math/random.js';
import { eliminateByMax, eliminateByRange } from './mcs-elimination.js';
import { drawShares, joinShares, MOST_SHARED_DRAWS, startsOfShares } from './mcs-shares.js';
import { ENOUGH_SAMPLES } from './shared/assumptions.js';
import { sureLossPValue, withSureLoss } from './shared/degenerate.js';
import type { Evidence, Method, OptionsWith, Shape } from './shared/method.js';
import {
  bootstrapWeights,
  checkDrawsFit,
  checkPairsFit,
  type Draws,
  drawingWork,
  drawNoise,
} from './shared/resampling.js';

type Options = OptionsWith<'resamples' | 'mcsStatistic'>;

/** The outcome, or else where each model's share of the draws starts. */
type Shared = { outcome: Evidence[] } | { starts: number[][] };

const KEPT: Evidence = { statistic: null, pValue: 1 };

function eliminationWork({ samples, models }: Shape, resamples: number): number {
  return (2 * resamples + samples / 3) * models ** 2;
}

function work(shape: Shape, { resamples }: OptionsWith<'resamples'>): number {
  return drawingWork(shape, resamples) + eliminationWork(shape, resamples);
}

function eliminate(distinct: DistinctModels, draws: Draws, { mcsStatistic }: Options): Evidence[] {
  const evidence = Array.from(distinct.models, () => KEPT);
  // A model's p-value is the largest met up to its removal.
  let pValue = 0;
  for (const removal of (mcsStatistic === 'max' ? eliminateByMax : eliminateByRange)(distinct, draws)) {
    pValue = Math.max(pValue, removal.pValue);
    for (const model of removal.models) evidence[model] = { statistic: removal.statistic, pValue };
  }
  return evidence;
}

/** A sure loss decides where its p-value is the smaller. */
function stronger(eliminated: Evidence, { share: _, ...sure }: Evidence): Evidence {
  return sure.sureLead && (sure.pValue ?? 1) <= (eliminated.pValue ?? 1) ? sure : eliminated;
}

/** Hansen, Lunde and Nason's model confidence set. */
export const mcs: Method<Shared, Options> = {
  summary: 'The model confidence set: removes the worst model until a bootstrap test finds the rest equal.',
  assumptions: [
    'The samples are independent or, with blockLength, a stationary series in time order.',
    ENOUGH_SAMPLES,
    'The models are few beside the samples.',
  ],
  basis: 'asymptotic',
  defaults: { resamples: 1000, mcsStatistic: 'max' },
  optional: ['blockLength'],
  simultaneous: 'always',

  check({ resamples, mcsStatistic, blockLength = 1, margin }, shape) {
    if (margin !== undefined && blockLength > 1) {
      const detail =
        'margin cannot be used with blockLength: the bounds on a gap need independent samples. Leave one out, or name stretches of time in clusterColumn.';
      throw badRequest('invalid-option', detail, { option: 'margin' });
    }
    checkDrawsFit(shape, resamples);
    if (mcsStatistic === 'range') checkPairsFit(shape, 'mcsStatistic=range');
    if (2 * blockLength <= shape.samples) return;
    throw badRequest(
      'invalid-option',
      `blockLength is ${blockLength}, more than half of the ${count(shape.samples, 'sample')}: ` +
        'resamples would hardly differ.',
      { option: 'blockLength' },
    );
  },

  work,
  preparation: work,
  conclusion: (shape, { resamples }) => eliminationWork(shape, resamples),

  prepare(distinct, options, mayShare) {
    const { resamples, blockLength = 1, seed } = options;
    if (mayShare && resamples * distinct.models.length <= MOST_SHARED_DRAWS)
      return { starts: startsOfShares(distinct, options) };
    const draws = drawNoise(distinct, resamples, bootstrapWeights(new Random(seed, 'resamples'), blockLength));
    return { outcome: eliminate(distinct, draws, options) };
  },

  test(distinct, { models, comparisons }, shared, options) {
    const forAnyModel = Math.min(1, distinct.modelCount * sureLossPValue(distinct));
    const sure = comparisons.map((comparison) => withSureLoss(distinct, comparison, KEPT, forAnyModel));
    if ('outcome' in shared) return models.map((model, at) => stronger(shared.outcome[model], sure[at]));
    return drawShares(distinct, models, shared.starts, options).map((share, at) => ({ ...sure[at], share }));
  },

  settle(distinct, evidence, options) {
    if (evidence[0].share === undefined) return evidence;
    const draws = joinShares(
      evidence.map(({ share }) => share as string),
      options,
    );
    return eliminate(distinct, draws, options).map((eliminated, model) => stronger(eliminated, evidence[model]));
  },
};
