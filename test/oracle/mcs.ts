import { Random } from '../../src/engine/math/random.js';

const average = (values) => values.reduce((total, value) => total + value, 0) / values.length;

/** MCS p-values by the definition: every statistic is formed afresh at every step, on rows resampled singly. */
export function scalarMcs(losses: number[][], statistic: 'max' | 'range', resamples: number): number[] {
  const random = new Random(0, 'resamples');
  const meansOf = (rows) => rows[0].map((_, model) => average(rows.map((row) => row[model])));
  const means = meansOf(losses);
  const boot = Array.from({ length: resamples }, () => meansOf(losses.map(() => losses[random.below(losses.length)])));
  const pValues = means.map(() => 1);
  let largest = 0;
  for (let left = [...means.keys()]; left.length > 1; ) {
    const contrasts = left.flatMap((model) =>
      (statistic === 'max' ? [left] : left.filter((s) => s !== model).map((s) => [s])).map((others) => {
        const of = (values) => values[model] - average(others.map((s) => values[s]));
        const noise = boot.map((values) => of(values) - of(means));
        const error = Math.sqrt(average(noise.map((value) => value ** 2)));
        return { model, t: of(means) / error, draws: noise.map((value) => value / error) };
      }),
    );
    const [worst] = contrasts.toSorted((a, b) => b.t - a.t);
    const exceeding = boot.filter((_, b) => contrasts.some(({ draws }) => draws[b] >= worst.t)).length;
    largest = Math.max(largest, (1 + exceeding) / (1 + resamples));
    pValues[worst.model] = largest;
    left = left.filter((model) => model !== worst.model);
  }
  return pValues;
}
