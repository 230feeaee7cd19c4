import type { Comparison } from '../differences/compare.js';
import type { DistinctModels } from '../differences/distinct-models.js';
import { type Folds, largestDrift } from './folds.js';

/** A rival as the weights see it. Sizes are in the units of D: the signed, perhaps standardized, difference. */
export interface Rival {
  model: number;
  copies: number;
  /** Turns a raw difference into D. */
  scale: number;
  /** The mean of the raw difference. */
  centre: number;
  /** The mean of D; the strongest rival has the largest. */
  mean: number;
  sd: number;
  /** The farthest that a row of D lies from its mean. */
  reach: number;
  /** The most that holding out one fold moves the mean that the weight is taken from. */
  drift: number;
  /** The same for a fold and one more row, as in the stability check. */
  wideDrift: number;
}

/** One candidate against the rivals whose difference from it varies. */
export interface Contest {
  model: number;
  rivals: Rival[];
}

export function contestOf(
  distinct: DistinctModels,
  comparison: Comparison,
  standardize: boolean,
  folds?: Folds,
): Contest {
  const { model, gaps, sds, reaches } = comparison;
  const rivals: Rival[] = [];
  // The fewest rows that can be left after holding out a fold and one more.
  const rest = Math.max(1, distinct.samples - (folds ? Math.ceil(distinct.samples / folds.sizes.length) : 1) - 1);
  for (let rival = 0; rival < gaps.length; rival++) {
    if (sds[rival] === 0) continue;
    const unit = standardize ? sds[rival] : 1;
    const reach = reaches[rival] / unit;
    const drift = folds ? largestDrift(folds, model, rival) / unit : reach / (distinct.samples - 1);
    rivals.push({
      model: rival,
      copies: distinct.copies[rival],
      scale: distinct.sign / unit,
      centre: distinct.sign * gaps[rival],
      mean: gaps[rival] / unit,
      sd: sds[rival] / unit,
      reach,
      drift,
      wideDrift: (drift * (rest + 1) + reach) / rest,
    });
  }
  // A copy of the candidate cannot be standardized. Otherwise it is a rival like any other, as in Algorithm 1.
  const copies = distinct.copies[model] - 1;
  if (!standardize && copies > 0)
    rivals.push({ model, copies, scale: 1, centre: 0, mean: 0, sd: 0, reach: 0, drift: 0, wideDrift: 0 });
  return { model, rivals };
}
