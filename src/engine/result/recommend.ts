// The cheapest model that is shown to be good enough.
import type { ModelResult, Recommendation } from '../../../schemas/result.js';
import { PairedBounds } from '../bounds/paired.js';
import { compare } from '../differences/compare.js';
import type { ResolvedOptions } from '../methods/shared/method.js';
import type { Section } from '../sections.js';

/**
 * Taking the cheapest that passes gives each model that might pass its own chance to do so wrongly. So alpha is shared
 * among them, unless the bounds already hold for all at once.
 */
export function recommend(
  { distinct, best }: Section,
  models: ModelResult[],
  options: ResolvedOptions,
): Recommendation | null {
  const { alpha, coverage, margin = 0 } = options;
  const open = models.filter(({ withinMargin }) => withinMargin !== 'no').length;
  const bounds = new PairedBounds(distinct, { ...options, alpha: alpha / Math.max(1, open) });
  const boundOf = ({ index, gapAtMost }: ModelResult): number => {
    if (coverage === 'simultaneous') return gapAtMost as number;
    const model = distinct.modelOfColumn[index];
    // Most fail against the best alone, which spares a pass over all rivals.
    if (model !== best && (bounds.versus(model, best).atMost ?? 0) > margin * (1 + 1e-9)) return Infinity;
    return Math.max(gapAtMost as number, bounds.gapAtMost(compare(distinct, [model])[0], best) ?? Infinity);
  };
  const passing = models.filter(({ withinMargin }) => withinMargin === 'yes');
  for (const model of passing.sort((a, b) => Number(a.cost) - Number(b.cost) || a.gap - b.gap)) {
    const gapAtMost = boundOf(model);
    if (gapAtMost <= margin) return { model: model.name, cost: model.cost as number, gapAtMost };
  }
  return null;
}
