// What a result's means and samples are called.
import type { Result } from '../../schemas/result.js';
import { METRICS } from '../engine/scores/metrics/index.js';

export interface Terms {
  /** Of the column of means. */
  title: string;
  mean: 'mean' | 'score' | 'rating';
  sample: 'sample' | 'battle';
}

/** Whether the models have samples of their own, and not all of them. */
export function areSamplesUneven({ models, samples }: Result): boolean {
  return models.some((model) => (model.samples ?? samples) !== samples);
}

export function termsOf(result: Result): Terms {
  const { metric } = result.options;
  if (result.input.layout === 'battles') return { title: 'Rating', mean: 'rating', sample: 'battle' };
  // A newer service may answer with a metric that this version does not know.
  if (metric) return { title: METRICS[metric]?.title ?? metric, mean: 'score', sample: 'sample' };
  return { title: areSamplesUneven(result) ? 'Adjusted mean' : 'Mean', mean: 'mean', sample: 'sample' };
}
