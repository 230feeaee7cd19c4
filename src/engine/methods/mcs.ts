import { badRequest } from '../../errors.js';
import { count } from '../../wording.js';
import { Random } from '../math/random.js';
import { eliminateByMax, eliminateByRange } from './mcs-elimination.js';
import { ENOUGH_SAMPLES } from './shared/assumptions.js';
import { sureLossPValue, withSureLoss } from './shared/degenerate.js';
import type { Evidence, Method, OptionsWith, Shape } from './shared/method.js';
import { bootstrapWeights, checkDrawsFit, checkPairsFit, drawingWork, drawNoise } from './shared/resampling.js';

function work(shape: Shape, { resamples }: OptionsWith<'resamples'>): number {
  return drawingWork(shape, resamples) + (2 * resamples + shape.samples / 3) * shape.models ** 2;
}

/** Hansen, Lunde and Nason's model confidence set. */
export const mcs: Method<Evidence[], OptionsWith<'resamples' | 'mcsStatistic'>> = {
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

  prepare(distinct, { resamples, mcsStatistic, blockLength = 1, seed }) {
    const draws = drawNoise(distinct, resamples, bootstrapWeights(new Random(seed, 'resamples'), blockLength));
    const evidence = Array.from(distinct.models, (): Evidence => ({ statistic: null, pValue: 1 }));
    // A model's p-value is the largest met up to its removal.
    let pValue = 0;
    for (const removal of (mcsStatistic === 'max' ? eliminateByMax : eliminateByRange)(distinct, draws)) {
      pValue = Math.max(pValue, removal.pValue);
      for (const model of removal.models) evidence[model] = { statistic: removal.statistic, pValue };
    }
    return evidence;
  },

  test(distinct, batch, evidence) {
    const forAnyModel = Math.min(1, distinct.modelCount * sureLossPValue(distinct));
    return batch.comparisons.map((comparison) =>
      withSureLoss(distinct, comparison, evidence[comparison.model], forAnyModel),
    );
  },
};
