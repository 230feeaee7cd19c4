import { expect, test } from 'vitest';
import { compare } from '../../src/engine/differences/compare.js';
import { distinctModelsOf } from '../../src/engine/differences/distinct-models.js';
import { contestOf } from '../../src/engine/weighting/contest.js';
import { Screen } from '../../src/engine/weighting/screen.js';
import { drawTriples } from '../../src/engine/weighting/triples.js';
import { differences, mean, sd, softmax } from '../oracle/softmin.js';
import { KINDS, made, mapCells, questionOf } from '../support/simulate.js';

/** n mean(change^2) / var(y), straight from Section 5.2. */
function instability(D, lambda, { j, i, k }) {
  const n = D.length;
  const means = D[0].map((_, s) => mean(Float64Array.from(D, (row) => row[s])));
  const average = (without, values) => {
    const left = means.map((m, s) => without.reduce((sum, row) => sum - D[row][s], n * m) / (n - without.length));
    return softmax(left, lambda).reduce((sum, weight, s) => sum + weight * values[s], 0);
  };
  const changes = Float64Array.from(j, (row, at) => {
    const centred = D[row].map((value, s) => value - means[s]);
    return (average([row, k[at]], centred) - average([row, i[at]], centred)) ** 2;
  });
  return (n * mean(changes)) / sd(Float64Array.from(j, (row) => average([row], D[row]))) ** 2;
}

const SCALES = [(loss) => loss, (loss) => 1e6 + loss, (loss) => 1e-120 * loss];

test.each(KINDS)('on %s losses, single precision is never wrong, even at the threshold', (kind) => {
  const verdicts = [];
  for (const [seed, [n, p]] of [
    [30, 5],
    [101, 17],
    [400, 70],
  ].entries()) {
    for (const [scale, standardize] of SCALES.flatMap((scale) => [true, false].map((flag) => [scale, flag]))) {
      const losses = mapCells(made(kind, n, p, seed), scale);
      const distinct = distinctModelsOf(questionOf(losses).matrix, 1);
      const contest = contestOf(distinct, compare(distinct, [0])[0], standardize);
      const [{ D }, triples] = [differences(losses, 0, standardize), drawTriples(n, 100, seed, 1)];
      for (const sharpness of [0.5, 1, 2, 4, 8, 32]) {
        const lambda = (sharpness * Math.sqrt(n)) / sd(Float64Array.from(D, (row) => row[0]));
        const exact = instability(D, lambda, triples);
        if (!(exact > 1e-3 && exact < 10)) continue;
        for (const times of [0.25, 0.9, 0.99, 0.9999, 0.999999].flatMap((share) => [share, 1 / share])) {
          const [verdict] = new Screen(distinct, [contest], times * exact).verdicts([{ index: 0, lambda }], triples.j);
          expect([times > 1, undefined]).toContain(verdict);
          if (times === 0.25 || times === 4) verdicts.push(verdict);
        }
      }
    }
  }
  // Far from the threshold it has to be of use.
  expect(new Set(verdicts.filter((verdict) => verdict !== undefined))).toEqual(new Set([true, false]));
});
