import type { Comparison } from '../differences/compare.js';
import type { DistinctModels } from '../differences/distinct-models.js';
import { type Folds, largestDrift } from './folds.js';

/**
 * Each distinct model as the weights see it, in lists: with thousands of models, an object for each pair would cost
 * more than the rows do. Sizes are in the units of D: the signed, perhaps standardized, difference.
 */
export interface Terms {
  /** How many identical rivals it stands for. */
  copies: Float64Array;
  /** Turns a raw difference into D. */
  scales: Float64Array;
  /** The mean of the raw difference. */
  centres: Float64Array;
  /** The mean of D; the strongest rival has the largest. */
  means: Float64Array;
  sds: Float64Array;
  /** The farthest that a row of D lies from its mean. */
  reaches: Float64Array;
  /** The most that holding out one fold moves the mean that the weight is taken from. */
  drifts: Float64Array;
  /** The same for a fold and one more row, as in the stability check. */
  wideDrifts: Float64Array;
}

/** One candidate against the rivals whose difference from it varies. */
export interface Contest {
  model: number;
  /** In rising order. */
  rivals: number[];
  terms: Terms;
}

function emptyTerms(p: number): Terms {
  const all = new Float64Array(8 * p);
  const list = (at: number): Float64Array => all.subarray(at * p, (at + 1) * p);
  return {
    copies: list(0),
    scales: list(1),
    centres: list(2),
    means: list(3),
    sds: list(4),
    reaches: list(5),
    drifts: list(6),
    wideDrifts: list(7),
  };
}

export function contestOf(
  distinct: DistinctModels,
  comparison: Comparison,
  standardize: boolean,
  folds?: Folds,
): Contest {
  const { model, gaps, sds, reaches } = comparison;
  const { samples, sign, copies } = distinct;
  const terms = emptyTerms(gaps.length);
  const rivals: number[] = [];
  // The fewest rows that can be left after holding out a fold and one more.
  const rest = Math.max(1, samples - (folds ? Math.ceil(samples / folds.sizes.length) : 1) - 1);
  for (let rival = 0; rival < gaps.length; rival++) {
    // A copy of the candidate cannot be standardized. Otherwise it is a rival like any other, as in Algorithm 1.
    if (sds[rival] === 0 && (standardize || rival !== model || copies[model] === 1)) continue;
    const unit = standardize ? sds[rival] : 1;
    const reach = reaches[rival] / unit;
    const drift = folds ? largestDrift(folds, model, rival) / unit : reach / (samples - 1);
    rivals.push(rival);
    terms.copies[rival] = rival === model ? copies[rival] - 1 : copies[rival];
    terms.scales[rival] = sign / unit;
    terms.centres[rival] = sign * gaps[rival];
    terms.means[rival] = gaps[rival] / unit;
    terms.sds[rival] = standardize ? 1 : sds[rival];
    terms.reaches[rival] = reach;
    terms.drifts[rival] = drift;
    terms.wideDrifts[rival] = (drift * (rest + 1) + reach) / rest;
  }
  return { model, rivals, terms };
}
