// Clusters, weights and groups as one smaller or rescaled matrix, so that no method need know of them.
import { summarize } from '../math/summary.js';
import { columnOf, type LossMatrix } from '../matrix.js';
import type { Units } from './units.js';

/** Standard errors by column of the matrix: of each mean, and of its gap to the best. */
export interface Errors {
  means: number[];
  gaps: number[];
}

function totalsOf(values: Float64Array, { rows, unitOf, factors }: Units, totals: Float64Array): Float64Array {
  if (rows.length === totals.length) {
    for (let at = 0; at < rows.length; at++) totals[at] = factors[at] * values[rows[at]];
    return totals;
  }
  totals.fill(0);
  for (let at = 0; at < rows.length; at++) totals[unitOf[at]] += factors[at] * values[rows[at]];
  return totals;
}

function sumByStratum(values: Float64Array, { strata, sizes }: Units): Float64Array {
  const sums = new Float64Array(sizes.length);
  for (let unit = 0; unit < values.length; unit++) sums[strata[unit]] += values[unit];
  return sums;
}

/** For each stratum, what makes up for the spread that taking out its own average takes. */
function stretchesOf({ sizes, count }: Units): Float64Array {
  return Float64Array.from(sizes, (size) => Math.sqrt((size / (size - 1)) * ((count - 1) / count)));
}

/** Each unit's share of the whole, times their number. */
function sharesOf({ unitOf, factors, count }: Units): Float64Array {
  const shares = new Float64Array(count);
  for (let at = 0; at < unitOf.length; at++) shares[unitOf[at]] += factors[at];
  return shares;
}

/** How many equal units would carry as much. */
export function effectiveCount(units: Units): number {
  return units.count ** 2 / sharesOf(units).reduce((sum, share) => sum + share * share, 0);
}

/**
 * Fills `values` with a row for each unit, whose plain means are the weighted ones. The totals are not centred on each
 * unit's size: with a few large clusters that would exclude a best model several times too often.
 */
export function reduce(matrix: LossMatrix, units: Units, values: Float64Array): LossMatrix {
  const { count, strata, sizes } = units;
  const reduced = { samples: count, models: matrix.models, values };
  const stretches = stretchesOf(units);
  for (const model of matrix.models.keys()) {
    const totals = totalsOf(columnOf(matrix, model), units, columnOf(reduced, model));
    if (sizes.length === 1) continue;
    // The groups are fixed, so what lies between them is no noise.
    const sums = sumByStratum(totals, units);
    const mean = sums.reduce((total, sum) => total + sum) / count;
    for (let unit = 0; unit < count; unit++) {
      const stratum = strata[unit];
      totals[unit] = mean + stretches[stratum] * (totals[unit] - sums[stratum] / sizes[stratum]);
    }
  }
  return reduced;
}

/** The usual clustered standard errors, within the strata. */
export function errorsOf(matrix: LossMatrix, units: Units, best: number): Errors {
  const { count, strata, sizes } = units;
  const [shares, stretches] = [sharesOf(units), stretchesOf(units)];
  const residualsOf = (model: number, memory: Float64Array): Float64Array => {
    const totals = totalsOf(columnOf(matrix, model), units, memory);
    const means = sumByStratum(totals, units).map((sum) => (sum * sizes.length) / count);
    for (let unit = 0; unit < count; unit++) {
      totals[unit] = stretches[strata[unit]] * (totals[unit] - shares[unit] * means[strata[unit]]);
    }
    return totals;
  };
  const errorOf = (residuals: Float64Array): number => summarize(residuals).sd / Math.sqrt(count);
  const [ofBest, scratch] = [residualsOf(best, new Float64Array(count)), new Float64Array(count)];
  const errors: Errors = { means: [], gaps: [] };
  for (const model of matrix.models.keys()) {
    const residuals = residualsOf(model, scratch);
    errors.means.push(errorOf(residuals));
    for (let unit = 0; unit < count; unit++) residuals[unit] -= ofBest[unit];
    errors.gaps.push(errorOf(residuals));
  }
  return errors;
}

/** Each model's weighted mean. */
export function meansOf(matrix: LossMatrix, units: Units): number[] {
  return matrix.models.map((_, model) => {
    const totals = totalsOf(columnOf(matrix, model), units, new Float64Array(units.count));
    return totals.reduce((sum, total) => sum + total, 0) / units.count;
  });
}
