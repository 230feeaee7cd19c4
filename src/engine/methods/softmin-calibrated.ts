import { pairSds } from '../differences/compare.js';
import type { DistinctModels } from '../differences/distinct-models.js';
import { LEAST_SD } from '../kernel/layout.js';
import { contestOf, type Rival } from '../weighting/contest.js';
import { evidenceOf } from '../weighting/evidence.js';
import { type Lineup, lineUp } from '../weighting/lineup.js';
import { sweep } from '../weighting/sweep.js';
import { ENOUGH_SAMPLES, INDEPENDENT_SAMPLES } from './shared/assumptions.js';
import { testVarying } from './shared/degenerate.js';
import type { Method } from './shared/method.js';
import { checkPairsFit } from './shared/resampling.js';

/** lambda = SHARPNESS sqrt(n). */
const SHARPNESS = 1.5;

/** A bound on how far a leave-one-out mean over its own standard deviation can lie from the whole mean. */
function rescaledDrift({ mean, reach, drift }: Rival, n: number): number {
  const leastSd = Math.sqrt(Math.max(LEAST_SD ** 2, (n - 1 - (reach * reach * n) / (n - 1)) / (n - 2)));
  const mostSd = Math.sqrt((n - 1) / (n - 2));
  return Math.abs(mean) * Math.max(Math.abs(1 / leastSd - 1), 1 - 1 / mostSd) + drift / leastSd;
}

/**
 * trace((H S)^2), for w = softmax(lambda m), H = diag(w) - w w' and S the covariance of D. Multiplied out it is
 * sum(w_s w_t S_st^2) - 2 sum(w_s (S w)_s^2) + (w' S w)^2. S comes from the pairs' spreads by the law of cosines.
 */
function weightNoise({ models }: DistinctModels, { rivals, leader, lambda }: Lineup, sds: Float64Array): number {
  const unscaled = Float64Array.from(rivals, ({ mean, copies }) => copies * Math.exp(lambda * (mean - leader.mean)));
  const total = unscaled.reduce((sum, weight) => sum + weight);
  const weights = unscaled.map((weight) => weight / total);
  const columns = Int32Array.from(rivals, ({ model }) => model);
  const inverses = Float64Array.from(rivals, ({ scale }) => Math.abs(scale));
  const ownSds = inverses.map((inverse) => 1 / inverse);
  let squares = 0;
  let pulls = 0;
  let variance = 0;
  for (let s = 0; s < rivals.length; s++) {
    const row = columns[s] * models.length;
    let square = 0;
    let pull = 0;
    for (let t = 0; t < rivals.length; t++) {
      const between = sds[row + columns[t]];
      const twice =
        ownSds[s] * inverses[t] + (ownSds[t] - between) * inverses[s] * ((ownSds[t] + between) * inverses[t]);
      const correlation = twice > 2 ? 1 : twice > -2 ? twice / 2 : -1;
      square += weights[t] * correlation * correlation;
      pull += weights[t] * correlation;
    }
    squares += weights[s] * square;
    pulls += weights[s] * pull * pull;
    variance += weights[s] * pull;
  }
  return Math.max(0, squares - 2 * pulls + variance * variance);
}

/** Fixes lambda, and adds to the variance the part that the noise in the weights brings. */
export const softminCalibrated: Method<Float64Array> = {
  summary: 'softmin with a fixed lambda and a variance that pays for it. Closer to its level on ties, and not random.',
  assumptions: [INDEPENDENT_SAMPLES, ENOUGH_SAMPLES, 'Its level is measured by simulation, not proved.'],
  basis: 'empirical',
  defaults: {},
  simultaneous: 'adjusted',
  check: (_options, shape) => checkPairsFit(shape, 'softmin-calibrated'),
  work: ({ samples, models, tested }) =>
    (samples * models * models) / 5 + (1.5 * samples + 3 * models + 100) * models * tested,
  preparation: ({ samples, models }) => (samples / 5 + 20) * models * models,
  prepare: pairSds,

  test(distinct, batch, sds) {
    const n = distinct.samples;
    const lambda = SHARPNESS * Math.sqrt(n);
    return testVarying(distinct, batch, (comparisons) => {
      const contests = comparisons.map((comparison) => contestOf(distinct, comparison, true));
      for (const { rivals } of contests) for (const rival of rivals) rival.drift = rescaledDrift(rival, n);
      const lineups = contests.map((contest) => lineUp(contest, lambda));
      return sweep(distinct, lineups, { rescaled: true }).map((swept, index) => {
        const noise = SHARPNESS * Math.sqrt(weightNoise(distinct, lineups[index], sds));
        const sd = swept.moments.sd && Math.hypot(swept.moments.sd, noise);
        return { ...evidenceOf(distinct, contests[index], lineups[index], swept, sd), lambda };
      });
    });
  },
};
