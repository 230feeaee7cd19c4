import type { DistinctModels } from '../differences/distinct-models.js';
import { RIVALS_SHOWN } from '../kernel/layout.js';
import { Moments } from '../math/moments.js';
import { upperQuantile, upperTail } from '../math/quantiles.js';
import { constantEvidence } from '../methods/shared/degenerate.js';
import type { Evidence } from '../methods/shared/method.js';
import type { Contest } from './contest.js';
import type { Lineup } from './lineup.js';
import type { Swept } from './sweep.js';

interface Weighted {
  model: number;
  weight: number;
  mean: number;
}

/** By average weight, then by mean difference. Rivals left out of the lineup have weight 0. */
function heaviestRivals(contest: Contest, lineup: Lineup, weights: number[]): Evidence['rivals'] {
  const heaviest: Weighted[] = [];
  let next = 0;
  const { copies, means } = contest.terms;
  for (const model of contest.rivals) {
    const mean = means[model];
    const weight = lineup.rivals[next] === model ? Math.min(1, weights[next++]) / copies[model] : 0;
    let place = heaviest.length;
    while (place > 0 && (weight - heaviest[place - 1].weight || mean - heaviest[place - 1].mean) > 0) place--;
    if (place >= RIVALS_SHOWN) continue;
    heaviest.splice(place, 0, { model, weight, mean });
    heaviest.splice(RIVALS_SHOWN);
  }
  return heaviest.map(({ model, weight }) => ({ model, weight }));
}

/** T = sqrt(n) mean(y) / sd against the normal, where `sd` is the estimate for one row of y. */
export function evidenceOf(
  distinct: DistinctModels,
  contest: Contest,
  lineup: Lineup,
  swept: Swept,
  sd = swept.moments.sd,
): Evidence {
  const [{ mean, unit }, { stretch }] = [swept.moments, swept];
  const rivals = heaviestRivals(contest, lineup, swept.weights);
  const gap = mean / stretch;
  if (sd === 0) {
    const isWorse = mean > Moments.noise(unit, 0);
    return { ...constantEvidence(distinct, isWorse), rivals, ...(isWorse && { sureLead: gap }) };
  }
  const root = Math.sqrt(distinct.samples);
  const statistic = root * (mean / sd);
  const leads = [{ gap, error: sd / root / stretch }];
  return { statistic, pValue: upperTail(statistic, distinct.degrees), rivals, leads };
}

/** The statistic at which `evidenceOf` gives this p-value. */
export function criticalStatistic({ degrees }: DistinctModels, cutoff: number): number {
  return upperQuantile(cutoff, degrees);
}
