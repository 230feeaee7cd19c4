// Whether a model's holes have to do with the values, as far as the other models show it.
import type { Warning } from '../../../schemas/result.js';
import { quoteSome } from '../../wording.js';
import { upperQuantile } from '../math/quantiles.js';
import { columnOf, type LossMatrix } from '../matrix.js';

/** Of a false alarm, over all models. */
const CHANCE = 0.01;
const LEAST_ROWS = 5;
/** Ranks are taken among this many quantiles, which spares a sort for each model. */
const GRADES = 64;
/** With few distinct values, ranks also shift with who else has a row. So the means must differ too, by these errors. */
const LEAST_SHIFT = 2;

interface Fit {
  effects: Float64Array;
  /** Each row's mean less those effects, and its number of models. */
  levels: Float64Array;
  sizes: Uint32Array;
}

/** By how many standard errors the chosen ones' mean stands out, among all the ways to choose as many. */
function standingOf(values: Float64Array, chosen: Uint8Array, size: number): number {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  let [excess, squares] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    excess += chosen[at] * (values[at] - mean);
    squares += (values[at] - mean) ** 2;
  }
  const { length } = values;
  const isFlat = squares <= length * (1e-9 * mean) ** 2;
  return isFlat ? 0 : excess / Math.sqrt((squares * size * (length - size)) / (length * (length - 1)));
}

function gradeOf(value: number, cuts: Float64Array): number {
  let grade = 0;
  for (let step = GRADES / 2; step > 0; step >>= 1) grade += step * Number(value > cuts[grade + step]);
  return grade;
}

/** A rank test for each model: did the others find its rows easier or harder than those that it lacks? */
export function unevenSamples(table: LossMatrix, { effects, levels, sizes }: Fit): Warning[] {
  const { samples, models } = table;
  const sorted = levels.toSorted();
  const cuts = Float64Array.from({ length: GRADES }, (_, grade) => sorted[Math.floor((grade * samples) / GRADES)]);
  const critical = upperQuantile(CHANCE / models.length / 2);
  const [ofOthers, has] = [new Float64Array(samples), new Uint8Array(samples)];
  const uneven = models.filter((_, model) => {
    const values = columnOf(table, model);
    let [length, own] = [0, 0];
    for (let row = 0; row < samples; row++) {
      const isOwn = !Number.isNaN(values[row]);
      if (isOwn && sizes[row] === 1) continue;
      ofOthers[length] = levels[row] - (isOwn ? (values[row] - effects[model] - levels[row]) / (sizes[row] - 1) : 0);
      has[length++] = Number(isOwn);
      own += Number(isOwn);
    }
    const seen = ofOthers.subarray(0, length);
    const shift = Math.min(own, length - own) < LEAST_ROWS ? 0 : standingOf(seen, has, own);
    if (Math.abs(shift) < LEAST_SHIFT) return false;
    const grades = seen.map((value) => gradeOf(value, cuts));
    return Math.sign(shift) * standingOf(grades, has, own) > critical;
  });
  const message =
    `The other models found the samples of ${quoteSome(uneven)} easier or harder than those that are missing there. ` +
    'So the holes are not by chance, and a best model may be ruled out far more often than alpha says. ' +
    'If a hole is a failure or a timeout, set missing=fill.';
  return uneven.length > 0 ? [{ code: 'uneven-samples', message }] : [];
}
