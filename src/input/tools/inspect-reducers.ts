// How Inspect makes one score of a sample's epochs (inspect_ai/scorer/_reducer). Unscored epochs are left out first.

type Reducer = (values: number[], k: number) => number;

const correct = (values: number[]): number => values.filter((value) => value >= 1).length;

/** The chance that k draws without replacement from n all fall among m. */
function allAmong(m: number, n: number, k: number): number {
  let chance = 1;
  for (let draw = 0; draw < k; draw++) chance *= Math.max(0, m - draw) / (n - draw);
  return chance;
}

const REDUCERS: Record<string, Reducer> = {
  max: (values) => Math.max(...values),
  median(values) {
    const sorted = values.toSorted((a, b) => a - b);
    return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  },
  mode(values) {
    const counts = new Map<number, number>();
    for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
    return [...counts].reduce((most, next) => (next[1] > most[1] ? next : most))[0];
  },
  at_least: (values, k) => Number(correct(values) >= k),
  pass_at: (values, k) =>
    values.length < k ? Number.NaN : 1 - allAmong(values.length - correct(values), values.length, k),
  pass_k: (values, k) => (values.length < k ? Number.NaN : allAmong(correct(values), values.length, k)),
};

/** The built-in reducer of this name, such as "pass_at_3", other than the mean. */
export function reducerNamed(name: string): ((values: number[]) => number) | undefined {
  const [, kind = '', k] = /^(?:inspect_ai\/)?(\D+?)(?:_(\d+))?$/.exec(name) ?? [];
  if (!Object.hasOwn(REDUCERS, kind)) return undefined;
  return (values) => (values.length === 0 ? Number.NaN : REDUCERS[kind](values, Number(k)));
}
