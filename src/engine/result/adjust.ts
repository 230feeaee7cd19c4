import type { ResolvedOptions } from '../methods/shared/method.js';

/** The p-value that a model must exceed to stay, when every best model is to be covered at once. */
export function adjustedCutoff(
  pValues: number[],
  alpha: number,
  adjustment: NonNullable<ResolvedOptions['adjustment']>,
): number {
  const p = pValues.length;
  if (adjustment === 'bonferroni') return alpha / p;
  if (adjustment === 'holm') {
    const rejected = pValues.toSorted((a, b) => a - b).findIndex((pValue, place) => pValue > alpha / (p - place));
    return rejected < 0 ? alpha : alpha / (p - rejected);
  }
  // The paper's heuristic: the marginal set's size estimates how many models are best. The allowance keeps a
  // whole quotient, such as 19 / 0.95, from being rounded up past itself.
  const kept = pValues.filter((pValue) => pValue > alpha).length;
  return alpha / Math.max(1, Math.min(p, Math.ceil(kept / (1 - alpha) - 1e-9)));
}
