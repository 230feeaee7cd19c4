import type { DistinctModels } from '../differences/distinct-models.js';
import { Moments } from '../math/moments.js';
import { normalTail, studentTail } from '../math/tails.js';
import { constantEvidence } from '../methods/shared/degenerate.js';
import type { Evidence } from '../methods/shared/method.js';
import { RIVALS_SHOWN } from '../methods/shared/rivals.js';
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
  for (const { model, copies, mean } of contest.rivals) {
    const weight = lineup.rivals[next]?.model === model ? Math.min(1, weights[next++]) / copies : 0;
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
  const { mean, unit } = swept.moments;
  const rivals = heaviestRivals(contest, lineup, swept.weights);
  if (sd === 0) return { ...constantEvidence(distinct, mean > Moments.noise(unit, 0)), rivals };
  const statistic = Math.sqrt(distinct.samples) * (mean / sd);
  const { degrees } = distinct;
  return { statistic, pValue: degrees ? studentTail(statistic, degrees) : normalTail(statistic), rivals };
}
