// How many samples it takes to tell a gap.
import { upperQuantile } from '../math/quantiles.js';

/** A gap counts as told when it would be missed this seldom. */
const MISSES = 0.2;

/** The standard errors by which a gap must pass a line for a test at this level to see it about 80% of the time. */
export function errorsToTell(alpha: number): number {
  return upperQuantile(alpha) + upperQuantile(MISSES);
}

/** The samples at which a gap that so many can tell has shrunk to the wanted one. */
export function samplesToTell(wanted: number, told: number, samples: number): number | null {
  const needed = Math.ceil(samples * (told / wanted) ** 2);
  return needed <= Number.MAX_SAFE_INTEGER ? needed : null;
}
