// A race straight from its formulas, with every ordered pair kept apart.

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** `losses` has a row per sample, from 0 to 1. It stops at a row that lacks a value of a model that is still in. */
export function scalarRace(losses: (number | null)[][], alpha = 0.05) {
  const models = [...losses[0].keys()];
  const S = models.map(() => models.map(() => 0));
  const Q = models.map(() => models.map(() => 0.25));
  const runners = models.map(() => ({ wealth: 1, highest: 1, excludedAt: null as number | null }));
  let [live, rows] = [models, 0];
  for (const x of losses as number[][]) {
    if (live.length < 2 || live.some((r) => x[r] === null)) break;
    rows++;
    for (const r of live) {
      const rivals = live.filter((s) => s !== r);
      const unscaled = rivals.map((s) => Math.exp((2 * S[r][s]) / Math.sqrt(Q[r][s])));
      const average = (term) => sum(rivals.map((s, at) => unscaled[at] * term(s))) / sum(unscaled);
      const bet = Math.min(0.75, Math.max(0, average((s) => S[r][s]) / average((s) => Q[r][s])));
      const runner = runners[r];
      runner.wealth *= 1 + bet * average((s) => x[r] - x[s]);
      runner.highest = Math.max(runner.highest, runner.wealth);
      if (runner.wealth >= 1 / alpha) runner.excludedAt = rows;
      for (const s of rivals) {
        S[r][s] += x[r] - x[s];
        Q[r][s] += (x[r] - x[s]) ** 2;
      }
    }
    live = live.filter((r) => runners[r].excludedAt === null);
  }
  return { runners, live, rows };
}
