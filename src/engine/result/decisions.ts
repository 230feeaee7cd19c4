// What the bounds come to, beside a margin and a baseline.
import type { ModelResult, Result } from '../../../schemas/result.js';
import type { BaselineBounds } from '../bounds/paired.js';
import { errorsToTell, samplesToTell } from '../bounds/planning.js';
import type { ResolvedOptions } from '../methods/shared/method.js';
import type { Section } from '../sections.js';

export function withinMargin(
  atLeast: number | null,
  atMost: number | null,
  margin: number,
): ModelResult['withinMargin'] {
  if (atLeast !== null && atLeast > margin) return 'no';
  return atMost !== null && atMost <= margin ? 'yes' : 'unknown';
}

export function versusBaseline(
  { difference, atLeast, atMost }: BaselineBounds,
  margin?: number,
): ModelResult['versusBaseline'] {
  // Adding 0 turns -0 into 0, as the JSON in a job's store would.
  const bounds = {
    difference: difference + 0,
    atLeast: atLeast === null ? null : atLeast + 0,
    atMost: atMost === null ? null : atMost + 0,
  };
  if (atLeast === null || atMost === null) return { ...bounds, verdict: 'unknown' };
  if (atLeast > (margin ?? 0)) return { ...bounds, verdict: 'worse' };
  if (atMost < 0) return { ...bounds, verdict: 'better' };
  return { ...bounds, verdict: margin !== undefined && atMost <= margin ? 'within-margin' : 'unknown' };
}

function median(values: number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The gap that these samples can tell and, with a margin, the samples that could tell that. */
export function outlookOf(
  { distinct, best, runnerUpError }: Section,
  models: ModelResult[],
  cutoff: number,
  { margin, blockLength = 1 }: ResolvedOptions,
): Pick<Result, 'detectableGap' | 'samplesNeeded'> {
  const rivals = models.filter(({ included, index }) => included && index !== distinct.models[best]);
  const errors = rivals.flatMap(({ gapStandardError }) => gapStandardError || []);
  const error = errors.length > 0 ? median(errors) : runnerUpError;
  const gap = errorsToTell(cutoff / Math.max(1, rivals.length)) * error;
  const detectableGap = gap > 0 && blockLength <= 1 ? gap : null;
  if (margin === undefined) return { detectableGap };
  return { detectableGap, samplesNeeded: detectableGap && samplesToTell(margin, detectableGap, distinct.samples) };
}
