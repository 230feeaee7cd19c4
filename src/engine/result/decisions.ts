// What the bounds come to, beside a margin and a baseline.
import type { ModelResult } from '../../../schemas/result.js';
import type { BaselineBounds } from '../bounds/paired.js';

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
