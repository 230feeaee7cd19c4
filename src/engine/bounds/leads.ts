// A lower bound on a model's gap comes from its test, so that it is above 0 exactly when the test rejects.
import type { Comparison } from '../differences/compare.js';
import type { DistinctModels } from '../differences/distinct-models.js';
import type { Evidence, Lead } from '../methods/shared/method.js';

/**
 * The rivals whose gap less c standard errors is the largest at some c from `least` to `most`. An adjustment settles
 * the critical value only after every model is tested.
 */
export function largestLeads(
  { samples }: DistinctModels,
  { gaps, sds }: Comparison,
  least: number,
  most = least,
): Lead[] {
  const root = Math.sqrt(samples);
  const leadAt = (critical: number): Lead => {
    let [found, largest] = [0, -Infinity];
    for (let rival = 0; rival < gaps.length; rival++) {
      const bound = gaps[rival] - (critical * sds[rival]) / root;
      if (sds[rival] > 0 && bound > largest) [found, largest] = [rival, bound];
    }
    return { gap: gaps[found], error: sds[found] / root };
  };
  // Each lead is a line in c. Any line that beats two others somewhere between them does so where they cross.
  const between = (steep: Lead, flat: Lead): Lead[] => {
    const next = leadAt((steep.gap - flat.gap) / (steep.error - flat.error));
    const isNew = next.error < steep.error && next.error > flat.error;
    return isNew ? [...between(steep, next), next, ...between(next, flat)] : [];
  };
  const first = leadAt(least);
  const last = most === least ? first : leadAt(most);
  return last.error < first.error ? [first, ...between(first, last), last] : [first];
}

/** For a model that is ruled out at this cutoff, whose critical value is given. */
export function gapAtLeast(
  { samples, modelCount }: DistinctModels,
  { leads = [], sureLead = 0 }: Evidence,
  cutoff: number,
  critical: number,
): number {
  // A rival that won on every sample wins at least this share of all. The rest might go the other way.
  const share = (cutoff / (modelCount - 1)) ** (1 / samples);
  const bounds = leads.map(({ gap, error }) => gap - critical * error);
  return Math.max(Number.MIN_VALUE, sureLead * (2 * share - 1), ...bounds);
}
