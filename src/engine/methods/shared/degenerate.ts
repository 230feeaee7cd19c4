import type { Batch, Comparison } from '../../differences/compare.js';
import type { DistinctModels } from '../../differences/distinct-models.js';
import type { Evidence } from './method.js';
import { soleRival } from './rivals.js';

/** The most that the chance can be that a best model loses to some rival on every sample by the same amount. */
export function sureLossPValue({ modelCount, samples }: DistinctModels): number {
  return Math.min(1, (modelCount - 1) * 2 ** -samples);
}

/** The evidence in a difference with no spread. */
export function constantEvidence(distinct: DistinctModels, isWorse: boolean): Evidence {
  return { statistic: null, pValue: isWorse ? sureLossPValue(distinct) : 1 };
}

/** The rival, if any, that beats the model by the largest constant amount. */
export function sureWinner({ gaps, sds }: Comparison): number | undefined {
  let winner: number | undefined;
  for (let rival = 0; rival < gaps.length; rival++) {
    if (sds[rival] === 0 && gaps[rival] > (winner === undefined ? 0 : gaps[winner])) winner = rival;
  }
  return winner;
}

/** Lets a sure loss decide, where its p-value is the smaller. */
export function withSureLoss(
  distinct: DistinctModels,
  comparison: Comparison,
  evidence: Evidence,
  pValue: number,
): Evidence {
  const winner = sureWinner(comparison);
  if (winner === undefined) return evidence;
  const sure = { ...evidence, sureLead: comparison.gaps[winner] };
  return (evidence.pValue ?? 0) < pValue
    ? sure
    : { ...sure, statistic: null, pValue, rivals: soleRival(distinct, winner) };
}

/**
 * Runs a test on the models that have a rival whose difference from them varies, and applies the rules for constant
 * differences to all. The test itself must pass over rivals whose `sds` entry is 0.
 */
export function testVarying(
  distinct: DistinctModels,
  { comparisons }: Batch,
  test: (comparisons: Comparison[]) => Evidence[],
): Evidence[] {
  const varying = comparisons.filter(({ sds }) => sds.some((sd) => sd > 0));
  const tested = varying.length > 0 ? test(varying) : [];
  return comparisons.map((comparison) => {
    const evidence = tested[varying.indexOf(comparison)] ?? constantEvidence(distinct, false);
    return withSureLoss(distinct, comparison, evidence, sureLossPValue(distinct));
  });
}

/** The rival with the largest standardized difference, among those that vary, and its t statistic. */
export function strongestRival(
  distinct: DistinctModels,
  { gaps, sds }: Comparison,
): { rivals: Evidence['rivals']; statistic: number } {
  let model = 0;
  let largest = -Infinity;
  for (let rival = 0; rival < gaps.length; rival++) {
    if (sds[rival] > 0 && gaps[rival] / sds[rival] > largest) [model, largest] = [rival, gaps[rival] / sds[rival]];
  }
  return { statistic: Math.sqrt(distinct.samples) * largest, rivals: soleRival(distinct, model) };
}
