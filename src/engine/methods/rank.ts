import { largestLeads } from '../bounds/leads.js';
import { type Comparison, pairSds } from '../differences/compare.js';
import { type DistinctModels, gapOf } from '../differences/distinct-models.js';
import { Random } from '../math/random.js';
import { ENOUGH_SAMPLES, INDEPENDENT_SAMPLES } from './shared/assumptions.js';
import { constantEvidence, strongestRival, sureLossPValue, sureWinner, withSureLoss } from './shared/degenerate.js';
import type { Evidence, Lead, Method, OptionsWith } from './shared/method.js';
import {
  checkDrawsFit,
  checkPairsFit,
  criticalValue,
  type Draws,
  drawingWork,
  drawNoise,
  gaussianWeights,
  raiseMaxima,
  simulatedPValue,
} from './shared/resampling.js';
import { soleRival } from './shared/rivals.js';

interface Shared {
  draws: Draws;
  /** The last critical value of the stepdown, under simultaneous coverage. */
  critical?: number;
}

/** Tests every ordered pair at once, drops the rejected pairs, and repeats until no more go. */
function stepDown(distinct: DistinctModels, draws: Draws, alpha: number): number {
  const p = distinct.models.length;
  const sds = pairSds(distinct);
  const discarded = new Float64Array(draws.resamples);
  let critical = Infinity;
  for (let before = -1; ; ) {
    const maxima = new Float64Array(draws.resamples);
    let rejected = 0;
    for (let model = 0; model < p; model++) {
      for (let rival = model + 1; rival < p; rival++) {
        const sd = sds[model * p + rival];
        if (sd === 0) continue;
        const statistic = Math.sqrt(distinct.samples) * (gapOf(distinct, model, rival) / sd);
        raiseMaxima(
          statistic > critical ? discarded : maxima,
          -statistic > critical ? discarded : maxima,
          draws,
          model,
          rival,
          sd,
        );
        if (Math.abs(statistic) > critical) rejected++;
      }
    }
    if (rejected === before) return critical;
    before = rejected;
    critical = criticalValue(maxima, alpha);
  }
}

/** The ranks left after counting the models that are significantly better, and those significantly worse. */
function rankInterval(
  distinct: DistinctModels,
  { gaps, sds }: Comparison,
  critical: number,
  constantsCount: boolean,
): [number, number] {
  let [best, worst] = [1, distinct.modelCount];
  for (let rival = 0; rival < gaps.length; rival++) {
    const differs =
      sds[rival] > 0 ? Math.sqrt(distinct.samples) * Math.abs(gaps[rival] / sds[rival]) > critical : constantsCount;
    if (differs && gaps[rival] > 0) best += distinct.copies[rival];
    if (differs && gaps[rival] < 0) worst -= distinct.copies[rival];
  }
  return [best, worst];
}

/** Each model has a critical value of its own, so that is taken off here. */
function boundedLeads(distinct: DistinctModels, comparison: Comparison, critical: number): Lead[] {
  const [{ gap, error }] = largestLeads(distinct, comparison, critical);
  return [{ gap: critical < Infinity ? gap - critical * error : 0, error: 0 }];
}

function testMarginally(distinct: DistinctModels, comparison: Comparison, draws: Draws, alpha: number): Evidence {
  const { model, sds } = comparison;
  const maxima = new Float64Array(draws.resamples).fill(-Infinity);
  const mirrored = new Float64Array(draws.resamples);
  for (let rival = 0; rival < sds.length; rival++) {
    if (sds[rival] > 0) raiseMaxima(maxima, mirrored, draws, model, rival, sds[rival]);
  }
  const twoSided = criticalValue(
    mirrored.map((value, draw) => Math.max(value, maxima[draw])),
    alpha,
  );
  const { statistic, rivals } = strongestRival(distinct, comparison);
  const evidence =
    statistic > -Infinity
      ? {
          statistic,
          rivals,
          pValue: simulatedPValue(maxima, statistic),
          leads: boundedLeads(distinct, comparison, criticalValue(maxima, alpha)),
        }
      : constantEvidence(distinct, false);
  return {
    ...withSureLoss(distinct, comparison, evidence, sureLossPValue(distinct)),
    rankInterval: rankInterval(distinct, comparison, twoSided, 2 * sureLossPValue(distinct) <= alpha),
  };
}

function testSimultaneously(
  distinct: DistinctModels,
  comparison: Comparison,
  critical: number,
  alpha: number,
): Evidence {
  const interval = rankInterval(
    distinct,
    comparison,
    critical,
    distinct.modelCount * sureLossPValue(distinct) <= alpha,
  );
  const included = interval[0] === 1;
  const { statistic, rivals } = strongestRival(distinct, comparison);
  const verdict = { pValue: null, included, rankInterval: interval };
  const winner = sureWinner(comparison);
  if (winner !== undefined && !included) {
    return { ...verdict, statistic: null, rivals: soleRival(distinct, winner) };
  }
  return statistic > -Infinity ? { ...verdict, statistic, rivals } : { ...verdict, statistic: null };
}

/** Mogstad, Romano, Shaikh and Wilhelm's inference for ranks. */
export const rank: Method<Shared, OptionsWith<'resamples'>> = {
  summary: "A model's largest standardized difference against simulated Gaussian maxima. Also gives rank intervals.",
  assumptions: [INDEPENDENT_SAMPLES, ENOUGH_SAMPLES],
  basis: 'asymptotic',
  defaults: { resamples: 1000 },
  simultaneous: 'own',
  critical: (_distinct, _cutoff, { coverage }) => (coverage === 'marginal' ? 0 : undefined),

  check({ resamples, coverage }, shape) {
    checkDrawsFit(shape, resamples);
    if (coverage === 'simultaneous') checkPairsFit(shape, 'The stepdown of rank');
  },

  work(shape, { resamples, coverage }) {
    const passes = coverage === 'simultaneous' ? 5 : 2;
    return drawingWork(shape, resamples) + (passes * resamples + shape.samples / 3) * shape.models * shape.tested;
  },

  preparation: (shape, { resamples, coverage }) =>
    drawingWork(shape, resamples) + (coverage === 'simultaneous' ? 5 * resamples * shape.models ** 2 : 0),

  prepare(distinct, { resamples, seed, coverage, alpha }) {
    const draws = drawNoise(distinct, resamples, gaussianWeights(new Random(seed, 'resamples'), distinct.degrees));
    return { draws, critical: coverage === 'simultaneous' ? stepDown(distinct, draws, alpha) : undefined };
  },

  test(distinct, batch, { draws, critical }, { alpha }) {
    return batch.comparisons.map((comparison) =>
      critical === undefined
        ? testMarginally(distinct, comparison, draws, alpha)
        : testSimultaneously(distinct, comparison, critical, alpha),
    );
  },
};
