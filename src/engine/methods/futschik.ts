import { guptaQuantile } from '../math/gupta.js';
import { type Distance, distances, distancesWork, KNOWN_SIGMA_ASSUMPTIONS, skipsPairs } from './gupta.js';
import type { Method, OptionsWith } from './shared/method.js';

/** Futschik and Pflug's two steps of Gupta's rule. */
export const futschik: Method<{ all: Distance[]; limit: number }, OptionsWith<'sigma'>> = {
  summary: "Gupta's rule twice: a screen at alpha / 10, then the remaining level among the survivors.",
  assumptions: KNOWN_SIGMA_ASSUMPTIONS,
  basis: 'assumed',
  defaults: {},
  required: ['sigma'],
  simultaneous: 'never',
  skipsPairs,
  work: (shape, options) => distancesWork(shape, options) + 5e6,
  preparation: () => 5e6,

  prepare(distinct, { sigma, alpha }) {
    const all = distances(distinct, sigma);
    const screen = guptaQuantile(alpha / 10, distinct.modelCount);
    const survivors = all.reduce(
      (total, { statistic }, model) => total + (statistic <= screen ? distinct.copies[model] : 0),
      0,
    );
    // (1 - alpha / 10) (1 - remaining) = 1 - alpha. The quantile counts the model itself among the survivors.
    const remaining = (0.9 * alpha) / (1 - alpha / 10);
    return { all, limit: survivors > 1 ? Math.min(screen, guptaQuantile(remaining, survivors)) : screen };
  },

  test: (_distinct, batch, { all, limit }) =>
    batch.models.map((model) => ({ ...all[model], pValue: null, included: all[model].statistic <= limit })),
};
