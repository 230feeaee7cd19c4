// The two elimination rules of Hansen, Lunde and Nason (2011, Section 3.1.2). Each holds only the table of draws.

import { pairSds } from '../differences/compare.js';
import { type DistinctModels, gapOf } from '../differences/distinct-models.js';
import { asWords, carve, kernel } from '../kernel/kernel.js';
import { padded } from '../kernel/tiles.js';
import { type Draws, drawsOf, raiseMaxima, simulatedPValue } from './shared/resampling.js';

/** One step: the models removed, with the test of equality on the set that they left. */
export interface Removal {
  /** Usually one. Models that tie for worst go together, or their order in the file would decide. */
  models: number[];
  statistic: number;
  pValue: number;
}

/** Statistics this close differ by rounding alone. */
const TIE = 1e-12;

function worstOf(models: number[], statistics: number[]): Omit<Removal, 'pValue'> {
  const statistic = statistics.reduce((largest, value) => Math.max(largest, value));
  return { statistic, models: models.filter((_, index) => statistics[index] >= statistic * (1 - TIE)) };
}

/** The root mean square of a difference of draws. `unit` is its rough size, which keeps the squares in range. */
function spreadOf(own: Float64Array, other: Float64Array, unit: number): number {
  const inverse = 1 / unit;
  let squares = 0;
  for (let draw = 0; draw < own.length; draw++) {
    const difference = (own[draw] - other[draw]) * inverse;
    squares += difference * difference;
  }
  return unit * Math.sqrt(squares / own.length);
}

/** T_max: each model against the average of those left. */
export function eliminateByMax(distinct: DistinctModels, draws: Draws): Removal[] {
  const [p, stride, root] = [distinct.models.length, padded(draws.resamples), Math.sqrt(draws.resamples)];
  const { table, members, shares, average, spreads, maxima } = carve({
    table: p * stride,
    members: p,
    shares: p,
    average: stride,
    spreads: p,
    maxima: stride,
  });
  table.fill(0);
  for (let model = 0; model < p; model++) table.set(drawsOf(draws, model), model * stride);
  const removals: Removal[] = [];
  for (let left = [...distinct.models.keys()]; left.length > 1; ) {
    const size = left.reduce((total, model) => total + distinct.copies[model], 0);
    let averageGap = 0;
    let unit = 0;
    let magnitude = 0;
    for (const [at, model] of left.entries()) {
      shares[at] = distinct.copies[model] / size;
      averageGap += shares[at] * gapOf(distinct, model, left[0]);
      unit = Math.max(unit, distinct.sds[model]);
      magnitude = Math.max(magnitude, distinct.magnitudes[model]);
    }
    // A spread from the kernel, times this, is a root mean square. One within rounding does not count.
    const toSd = unit / root;
    const floor = (16 * Number.EPSILON * magnitude) / Math.sqrt(distinct.samples) / toSd;
    asWords(members).set(left);
    kernel.deviate(
      table.byteOffset,
      8 * stride,
      members.byteOffset,
      shares.byteOffset,
      left.length,
      1 / unit,
      floor,
      average.byteOffset,
      spreads.byteOffset,
      maxima.byteOffset,
    );
    const statistics = left.map((model, at) =>
      spreads[at] > floor ? (gapOf(distinct, model, left[0]) - averageGap) / (spreads[at] * toSd) : -Infinity,
    );
    const worst = worstOf(left, statistics);
    if (!(worst.statistic > TIE)) break;
    const standardized = maxima.subarray(0, draws.resamples).map((largest) => largest * root);
    removals.push({ ...worst, pValue: simulatedPValue(standardized, worst.statistic) });
    left = left.filter((model) => !worst.models.includes(model));
  }
  return removals;
}

/** The bootstrap standard error of each pair's mean difference; 0 where the difference is constant. */
function pairErrors(distinct: DistinctModels, draws: Draws): Float64Array {
  const p = distinct.models.length;
  const errors = pairSds(distinct);
  for (let model = 0; model < p; model++) {
    for (let rival = model + 1; rival < p; rival++) {
      const sd = errors[model * p + rival];
      errors[model * p + rival] = sd && spreadOf(drawsOf(draws, model), drawsOf(draws, rival), sd);
      errors[rival * p + model] = errors[model * p + rival];
    }
  }
  return errors;
}

/**
 * T_R: the largest standardized difference of any pair left. The order of removal needs no draws, so the sets are
 * then rebuilt from the smallest up, and each pair's draws are visited once.
 */
export function eliminateByRange(distinct: DistinctModels, draws: Draws): Removal[] {
  const p = distinct.models.length;
  const errors = pairErrors(distinct, draws);
  let left = [...distinct.models.keys()];
  const strongest = (model: number): { rival: number; statistic: number } => {
    let found = { rival: model, statistic: 0 };
    for (const rival of left) {
      const error = errors[model * p + rival];
      const statistic = error && gapOf(distinct, model, rival) / error;
      if (statistic > found.statistic) found = { rival, statistic };
    }
    return found;
  };
  const against = left.map(strongest);
  const steps: Omit<Removal, 'pValue'>[] = [];
  for (;;) {
    const worst = worstOf(
      left,
      left.map((model) => against[model].statistic),
    );
    if (!(worst.statistic > TIE)) break;
    steps.push(worst);
    left = left.filter((model) => !worst.models.includes(model));
    for (const model of left) if (worst.models.includes(against[model].rival)) against[model] = strongest(model);
  }

  const maxima = new Float64Array(draws.resamples);
  const members: number[] = [];
  const admit = (model: number): void => {
    for (const rival of members) {
      const error = errors[model * p + rival];
      if (error > 0) raiseMaxima(maxima, maxima, draws, model, rival, error);
    }
    members.push(model);
  };
  left.forEach(admit);
  const removals = steps.toReversed().map((step) => {
    step.models.forEach(admit);
    return { ...step, pValue: simulatedPValue(maxima, step.statistic) };
  });
  return removals.reverse();
}
