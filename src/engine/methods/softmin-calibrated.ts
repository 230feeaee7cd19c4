import { pairSds } from '../differences/compare.js';
import type { DistinctModels } from '../differences/distinct-models.js';
import { LEAST_SD } from '../kernel/layout.js';
import { contestOf, type Rival } from '../weighting/contest.js';
import { criticalStatistic, evidenceOf } from '../weighting/evidence.js';
import { type Lineup, lineUp } from '../weighting/lineup.js';
import { sweep } from '../weighting/sweep.js';
import { ENOUGH_SAMPLES, INDEPENDENT_SAMPLES } from './shared/assumptions.js';
import { testVarying } from './shared/degenerate.js';
import type { Method } from './shared/method.js';
import { checkPairsFit } from './shared/resampling.js';

/** lambda = c sqrt(n), and c is at most this. */
const SHARPNESS = 1.5;
/** The typical variance between two rivals' z at which c starts to fall. It is 1 among independent, equal models. */
const MOST_VARIANCE = 1.3;
/** That variance is averaged with weights this much softer, which noise moves little. */
const AVERAGING_SHARPNESS = 0.35;

/** A bound on how far a leave-one-out mean over its own standard deviation can lie from the whole mean. */
function rescaledDrift({ mean, reach, drift }: Rival, n: number): number {
  const leastSd = Math.sqrt(Math.max(LEAST_SD ** 2, (n - 1 - (reach * reach * n) / (n - 1)) / (n - 2)));
  const mostSd = Math.sqrt((n - 1) / (n - 2));
  return Math.abs(mean) * Math.max(Math.abs(1 / leastSd - 1), 1 - 1 / mostSd) + drift / leastSd;
}

function correlationOf({ models }: DistinctModels, sds: Float64Array, s: Rival, t: Rival): number {
  const [between, a, b] = [sds[s.model * models.length + t.model], Math.abs(1 / s.scale), Math.abs(1 / t.scale)];
  const twice = a / b + ((b - between) / a) * ((b + between) / b);
  return twice > 2 ? 1 : twice > -2 ? twice / 2 : -1;
}

function softmax(rivals: Rival[], lambda: number): number[] {
  const top = rivals.reduce((most, { mean }) => Math.max(most, mean), -Infinity);
  const unscaled = rivals.map(({ mean, copies }) => copies * Math.exp(lambda * (mean - top)));
  const total = unscaled.reduce((sum, weight) => sum + weight);
  return unscaled.map((weight) => weight / total);
}

function sharpnessOf(distinct: DistinctModels, rivals: Rival[], sds: Float64Array): number {
  const u = softmax(rivals, AVERAGING_SHARPNESS * Math.sqrt(distinct.samples));
  let [variance, pairs] = [0, 0];
  for (let s = 0; s < rivals.length; s++) {
    pairs += u[s] * u[s] * (1 - 1 / rivals[s].copies);
    for (let t = 0; t < s; t++) {
      pairs += 2 * u[s] * u[t];
      variance += 4 * u[s] * u[t] * (1 - correlationOf(distinct, sds, rivals[s], rivals[t]));
    }
  }
  return variance > MOST_VARIANCE * pairs ? (SHARPNESS * MOST_VARIANCE * pairs) / variance : SHARPNESS;
}

function weightNoise(distinct: DistinctModels, { rivals, lambda }: Lineup, sds: Float64Array): number {
  const weights = softmax(rivals, lambda);
  let [squares, pulls, variance] = [0, 0, 0];
  for (let s = 0; s < rivals.length; s++) {
    let [square, pull] = [0, 0];
    for (let t = 0; t < rivals.length; t++) {
      const correlation = correlationOf(distinct, sds, rivals[s], rivals[t]);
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
  critical: criticalStatistic,

  test(distinct, batch, sds) {
    const n = distinct.samples;
    return testVarying(distinct, batch, (comparisons) => {
      const contests = comparisons.map((comparison) => contestOf(distinct, comparison, true));
      for (const { rivals } of contests) for (const rival of rivals) rival.drift = rescaledDrift(rival, n);
      const lineups = contests.map((contest) =>
        lineUp(contest, sharpnessOf(distinct, contest.rivals, sds) * Math.sqrt(n)),
      );
      return sweep(distinct, lineups, { rescaled: true }).map((swept, index) => {
        const { lambda } = lineups[index];
        const noise = lambda * Math.sqrt(weightNoise(distinct, lineups[index], sds) / n);
        const sd = swept.moments.sd && Math.hypot(swept.moments.sd, noise);
        return { ...evidenceOf(distinct, contests[index], lineups[index], swept, sd), lambda };
      });
    });
  },
};
