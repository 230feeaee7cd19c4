// Metrics, adjusted means and ratings straight from their definitions, slowly and by other algorithms than the engine's.
import type { MetricName } from '../../schemas/options.js';

export type Battle = [first: number, second: number, share: number];

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
export const mean = (values: number[]): number => sum(values) / values.length;

function f1(truth: number[], said: number[], label: number): number {
  const hits = truth.filter((one, row) => one === label && said[row] === label).length;
  if (hits === 0) return 0;
  const [precision, recall] = [said, truth].map((list) => hits / list.filter((one) => one === label).length);
  return (2 * precision * recall) / (precision + recall);
}

/** The covariance of two tables of indicators, a column for each class. */
function covariance(first: number[], second: number[]): number {
  const of = (list: number[], label: number): number[] => list.map((one) => Number(one === label));
  return sum(
    [...new Set(first)].map((label) => {
      const [x, y] = [of(first, label), of(second, label)];
      return mean(x.map((value, row) => value * y[row])) - mean(x) * mean(y);
    }),
  );
}

/** The positive class is 1. */
export const SCORES: Record<MetricName, (truth: number[], said: number[]) => number> = {
  auc(truth, said) {
    const [positives, negatives] = [true, false].map((is) => said.filter((_, row) => (truth[row] === 1) === is));
    return mean(positives.map((high) => mean(negatives.map((low) => (high > low ? 1 : high === low ? 0.5 : 0)))));
  },
  f1: (truth, said) => f1(truth, said, 1),
  'macro-f1': (truth, said) => mean([...new Set(truth)].map((label) => f1(truth, said, label))),
  'balanced-accuracy': (truth, said) =>
    mean(
      [...new Set(truth)].map((label) =>
        mean(said.filter((_, row) => truth[row] === label).map((one) => Number(one === label))),
      ),
    ),
  mcc: (truth, said) =>
    new Set(said).size < 2 ? 0 : covariance(truth, said) / Math.sqrt(covariance(truth, truth) * covariance(said, said)),
};

export function jackknife(metric: MetricName, truth: number[], said: number[]): number[] {
  const without = truth.map((_, row) => SCORES[metric](truth.toSpliced(row, 1), said.toSpliced(row, 1)));
  const [score, centre] = [SCORES[metric](truth, said), mean(without)];
  return without.map((one) => score + (truth.length - 1) * (centre - one));
}

/** Each model's effect plus the samples' average one, by fitting each in turn. A row counts by its weight. */
export function adjustedMeans(rows: (number | null)[][], weights = rows.map(() => 1)): number[] {
  let effects = rows[0].map(() => 0);
  for (;;) {
    const levels = rows.map((row) =>
      mean(row.flatMap((value, model) => (value === null ? [] : value - effects[model]))),
    );
    const next = effects.map((_, model) => {
      const own = [...rows.keys()].filter((row) => rows[row][model] !== null);
      const total = sum(own.map((row) => weights[row] * ((rows[row][model] as number) - levels[row])));
      return total / sum(own.map((row) => weights[row]));
    });
    const level = sum(levels.map((one, row) => one * weights[row])) / sum(weights);
    if (next.every((effect, model) => Math.abs(effect - effects[model]) < 1e-14)) return next.map((one) => one + level);
    effects = next;
  }
}

/** By Zermelo's iteration. A battle counts by its weight. */
export function ratingsOf(battles: Battle[], models: number, weights = battles.map(() => 1)): number[] {
  let powers: number[] = Array(models).fill(1);
  for (;;) {
    const [won, due] = [powers.map(() => 0), powers.map(() => 0)];
    for (const [at, [first, second, share]] of battles.entries()) {
      won[first] += weights[at] * share;
      won[second] += weights[at] * (1 - share);
      for (const model of [first, second]) due[model] += weights[at] / (powers[first] + powers[second]);
    }
    const logs = won.map((wins, model) => Math.log(Math.sqrt((powers[model] * wins) / due[model])));
    const next = logs.map((log) => Math.exp(log - mean(logs)));
    if (next.every((power, model) => Math.abs(power / powers[model] - 1) < 1e-14))
      return next.map((power) => 1000 + 400 * Math.log10(power));
    powers = next;
  }
}
