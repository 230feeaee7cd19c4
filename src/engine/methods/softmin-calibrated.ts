import { pairSds } from '../differences/compare.js';
import type { DistinctModels } from '../differences/distinct-models.js';
import { LEAST_SD } from '../kernel/layout.js';
import { type Contest, contestOf } from '../weighting/contest.js';
import { criticalStatistic, evidenceOf } from '../weighting/evidence.js';
import { lineUp } from '../weighting/lineup.js';
import { type Scatter, scatterOf } from '../weighting/scatter.js';
import { sweep } from '../weighting/sweep.js';
import { tabulatedWork } from '../weighting/tabulated.js';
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

/** Bounds how far a leave-one-out mean over its own standard deviation can lie from the whole mean. */
function rescaleDrifts({ rivals, terms: { means, reaches, drifts } }: Contest, n: number): void {
  const mostSd = Math.sqrt((n - 1) / (n - 2));
  for (const rival of rivals) {
    const leastSd = Math.sqrt(Math.max(LEAST_SD ** 2, (n - 1 - (reaches[rival] ** 2 * n) / (n - 1)) / (n - 2)));
    drifts[rival] =
      Math.abs(means[rival]) * Math.max(Math.abs(1 / leastSd - 1), 1 - 1 / mostSd) + drifts[rival] / leastSd;
  }
}

/**
 * Each contest's c, and the spread that the noise in its weights adds to y. Rivals that pull against each other, as
 * those of a blend do, need a lower c. Few contests have such, so the trace is first taken at the usual one.
 */
function calibrate(distinct: DistinctModels, contests: Contest[], sds: Float64Array): { c: number; noise: number }[] {
  const root = Math.sqrt(distinct.samples);
  const scatterAt = (some: Contest[], sharpnesses: number[]): Scatter[] =>
    scatterOf(
      distinct,
      some,
      sds,
      AVERAGING_SHARPNESS * root,
      sharpnesses.map((c) => c * root),
    );
  const usual = scatterAt(contests, Array(contests.length).fill(SHARPNESS));
  const sharpnesses = usual.map(({ typical }) => SHARPNESS * Math.min(1, MOST_VARIANCE / typical));
  const isSofter = (_: unknown, at: number): boolean => sharpnesses[at] < SHARPNESS;
  const softer = scatterAt(contests.filter(isSofter), sharpnesses.filter(isSofter));
  return sharpnesses.map((c, at) => ({
    c,
    noise: c * Math.sqrt(((c < SHARPNESS && softer.shift()) || usual[at]).noise),
  }));
}

/** Fixes lambda, and adds to the variance the part that the noise in the weights brings. */
export const softminCalibrated: Method<Float64Array> = {
  summary: 'softmin with a fixed lambda and a variance that pays for it. Closer to its level on ties, and not random.',
  assumptions: [INDEPENDENT_SAMPLES, ENOUGH_SAMPLES, 'Its level is measured by simulation, not proved.'],
  basis: 'empirical',
  defaults: {},
  simultaneous: 'adjusted',
  check: (_options, shape) => checkPairsFit(shape, 'softmin-calibrated'),
  work: ({ samples, models, tested, areBits }) =>
    (models / 3) * models * tested +
    (areBits
      ? tabulatedWork(samples, models, tested) + (samples / 100) * models * models
      : (samples * models * models) / 5 + (1.5 * samples + 100) * models * tested),
  preparation: ({ samples, models, areBits }) => (samples / (areBits ? 100 : 5) + 20) * models * models,
  prepare: pairSds,
  critical: criticalStatistic,

  test(distinct, batch, sds) {
    const n = distinct.samples;
    return testVarying(distinct, batch, (comparisons) => {
      const contests = comparisons.map((comparison) => contestOf(distinct, comparison, true));
      for (const contest of contests) rescaleDrifts(contest, n);
      const calibrated = calibrate(distinct, contests, sds);
      const lambdas = calibrated.map(({ c }) => c * Math.sqrt(n));
      const lineups = contests.map((contest, index) => lineUp(contest, lambdas[index]));
      return sweep(distinct, lineups, { rescaled: true }).map((swept, index) => {
        const sd = swept.moments.sd && Math.hypot(swept.moments.sd, calibrated[index].noise);
        return { ...evidenceOf(distinct, contests[index], lineups[index], swept, sd), lambda: lambdas[index] };
      });
    });
  },
};
