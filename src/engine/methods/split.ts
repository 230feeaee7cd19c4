import { badData } from '../../errors.js';
import { type Comparison, compare } from '../differences/compare.js';
import { differenceOf } from '../differences/difference.js';
import { type DistinctModels, distinctModelsOf, lossesOf } from '../differences/distinct-models.js';
import { RIVALS_SHOWN } from '../kernel/layout.js';
import { Random } from '../math/random.js';
import { studentTail } from '../math/tails.js';
import { allocateMatrix, columnOf } from '../matrix.js';
import { ENOUGH_SAMPLES, INDEPENDENT_SAMPLES } from './shared/assumptions.js';
import type { Evidence, Method } from './shared/method.js';

interface Halves {
  /** The rows that choose. Its columns are the distinct models of the whole, some of which may agree here. */
  choosing: DistinctModels;
  testingRows: Int32Array;
}

/** The rivals with the largest standardized difference on the choosing half. Ties are common with 0/1 losses. */
function chosenRivals({ modelOfColumn }: DistinctModels, { gaps, sds }: Comparison, model: number): number[] {
  const rivals = [...modelOfColumn.keys()].filter((rival) => rival !== model);
  const scores = rivals.map((rival) => gaps[modelOfColumn[rival]] / sds[modelOfColumn[rival]] || 0);
  const top = scores.reduce((largest, score) => Math.max(largest, score), -Infinity);
  return rivals.filter((_, index) => scores[index] === top || top - scores[index] < 1e-12);
}

/** A one-sided paired t test against the average of the chosen rivals. */
function testAgainst(distinct: DistinctModels, model: number, chosen: number[], rows: Int32Array): Evidence {
  if (chosen.length === 0) return { statistic: null, pValue: 1 };
  const size = chosen.reduce((total, rival) => total + distinct.copies[rival], 0);
  const [own, average] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  const ownLosses = lossesOf(distinct, model);
  for (let place = 0; place < rows.length; place++) {
    own[place] = ownLosses[rows[place]];
    average[place] = own[place];
  }
  for (const rival of chosen) {
    const [losses, share] = [lossesOf(distinct, rival), distinct.copies[rival] / size];
    for (let place = 0; place < rows.length; place++) average[place] += share * (losses[rows[place]] - own[place]);
  }
  const { mean, sd } = differenceOf(own, average);
  const rivals = chosen.slice(0, RIVALS_SHOWN).map((rival) => ({ model: rival, weight: 1 / size }));
  if (sd === 0) return { statistic: null, pValue: distinct.sign * mean > 0 ? 2 ** -rows.length : 1, rivals };
  const statistic = Math.sqrt(rows.length) * distinct.sign * (mean / sd);
  return { statistic, pValue: studentTail(statistic, Math.min(rows.length - 1, distinct.degrees ?? Infinity)), rivals };
}

/** Kim and Ramdas's test by sample splitting (arXiv 2503.21639). */
export const split: Method<Halves> = {
  summary: 'A random half of the samples picks the strongest rival, and the other half tests against it.',
  assumptions: [INDEPENDENT_SAMPLES, ENOUGH_SAMPLES],
  basis: 'asymptotic',
  defaults: {},
  simultaneous: 'adjusted',

  check(_options, { samples }) {
    if (samples >= 4) return;
    throw badData('too-few-samples', 'split needs at least 4 samples, two for each half.', { option: 'method' });
  },

  work: ({ samples, models, tested }) => (samples / 10 + 40) * models * tested + 10 * samples * models,
  preparation: ({ samples, models }) => 5 * samples * models,

  prepare(distinct, { seed }) {
    const order = new Random(seed, 'split').shuffled(distinct.samples);
    const half = Math.floor(distinct.samples / 2);
    const rows = order.subarray(0, half).sort();
    const matrix = allocateMatrix(half, Array.from(distinct.models, String));
    for (const model of distinct.models.keys()) {
      const [from, to] = [lossesOf(distinct, model), columnOf(matrix, model)];
      for (let place = 0; place < half; place++) to[place] = from[rows[place]];
    }
    return { choosing: distinctModelsOf(matrix, distinct.sign), testingRows: order.slice(half).sort() };
  },

  test(distinct, { models: batch }, { choosing, testingRows }) {
    const comparisons = compare(
      choosing,
      batch.map((model) => choosing.modelOfColumn[model]),
    );
    return batch.map((model, index) =>
      testAgainst(distinct, model, chosenRivals(choosing, comparisons[index], model), testingRows),
    );
  },
};
