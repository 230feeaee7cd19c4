import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { conclude, prepare, testRange } from '../../src/engine/stages.js';
import { scalarSoftmin } from '../oracle/softmin.js';
import { KINDS, made, mapCells, questionOf, run } from '../support/simulate.js';

const SEED = Number(process.env.ARGMIN_TEST_SEED ?? 1);
const SCALE = Number(process.env.ARGMIN_TEST_RUNS ?? 1);

function holds(runs, ...args) {
  fc.assert(fc.property(...args), { seed: SEED, numRuns: runs * SCALE, endOnFailure: true });
}

const between = (min, max) => fc.integer({ min, max });
const matrices = (samples) =>
  fc
    .tuple(fc.constantFrom(...KINDS), samples, between(2, 12), fc.nat())
    .map((recipe) => Object.assign(made(...recipe), { [fc.toStringMethod]: () => JSON.stringify(recipe) }));
const anyMatrix = matrices(fc.oneof(between(12, 60), between(61, 600)));

const tuning = fc.record(
  {
    lambda: fc.constantFrom('auto', 'auto', 'initial', 0, 3, 40, 5000),
    folds: fc.constantFrom('loo', 2, 3, 5),
    shuffle: fc.boolean(),
    standardize: fc.boolean(),
    lambdaConstant: fc.constantFrom(1, 10),
    lambdaGrowth: fc.constantFrom(1.5, 4),
    stabilityThreshold: fc.constantFrom(0.01, 0.5),
    stabilitySamples: fc.constantFrom(5, 37, 300),
    seed: fc.nat(),
  },
  { requiredKeys: [], noNullPrototype: true },
);

function expectClose(actual, expected, what) {
  if (expected === null || actual === null) expect(actual, what).toBe(expected);
  else expect(Math.abs(actual - expected), what).toBeLessThanOrEqual(1e-8 * Math.max(1, Math.abs(expected)));
}

function expectSameAnswers(actual, expected) {
  expect(actual.map(({ included }) => included)).toEqual(expected.map(({ included }) => included));
  for (const [model, { statistic, pValue, lambda }] of expected.entries()) {
    expectClose(actual[model].statistic, statistic, `statistic of ${model}`);
    expectClose(actual[model].pValue, pValue, `pValue of ${model}`);
    expectClose(actual[model].lambda, lambda, `lambda of ${model}`);
  }
}

function expectOracle(losses, options) {
  const expected = scalarSoftmin(losses, options);
  for (const [model, actual] of run(losses, options).models.entries()) {
    const { statistic, lambda, lambdaCapped, weights } = expected[model];
    expectClose(actual.lambda, lambda, `lambda of ${model}`);
    expectClose(actual.statistic, statistic, `statistic of ${model}`);
    expect(actual.lambdaCapped).toBe(lambdaCapped);
    const heaviest = [...weights.values()].sort((a, b) => b - a).slice(0, 3);
    expect(actual.rivals).toHaveLength(heaviest.length);
    for (const [place, { name, weight }] of actual.rivals.entries()) {
      expectClose(weight, heaviest[place], `weight ${place} of ${model}`);
      expectClose(weight, weights.get(Number(name)), `weight of ${name} for ${model}`);
    }
  }
}

describe('the kernel agrees with the oracle', () => {
  test('by default', () => holds(150, anyMatrix, (losses) => expectOracle(losses, {})));
  test('under every option', () => holds(300, anyMatrix, tuning, expectOracle));
  test('with the within-fold variance', () =>
    holds(60, anyMatrix, between(2, 6), (losses, folds) => expectOracle(losses, { folds, variance: 'within-fold' })));
  test('on a handful of samples', () =>
    holds(100, between(3, 11), between(2, 6), fc.nat(), fc.constantFrom('loo', 2, 3), (n, p, seed, folds) =>
      expectOracle(made('normal', n, p, seed), { folds }),
    ));
  test.each([
    ['normal', 1000, 70],
    ['far apart', 300, 40],
    ['zero-one', 1236, 39],
  ])('on %s, %d x %d, which takes several batches and tiles', (kind, n, p) => expectOracle(made(kind, n, p), {}));
  test('on many 0/1 models, which go through tables', () => {
    const recipes = fc.tuple(fc.constantFrom('zero-one', 'near copies'), between(20, 400), between(9, 70), fc.nat());
    holds(40, recipes, tuning, (recipe, { folds: _, ...options }) => expectOracle(made(...recipe), options));
  });
  test('where a rival ties out of fold with copies of the candidate', () => {
    const losses = Array.from({ length: 15 }, (_, row) => [0, Number(row === 4), 0, 0]);
    for (const folds of ['loo', 2, 3, 5]) expectOracle(losses, { folds, standardize: false, lambda: 'initial' });
  });
  test("where the leader's weight collapses in one fold, and slight rivals take over", () =>
    expectOracle(made('near copies', 55, 10, 1080737375), {
      folds: 2,
      shuffle: false,
      standardize: false,
      lambda: 970,
    }));
  test('on 0/1 losses of more rows than one filling of the tables serves', () =>
    expectOracle(made('zero-one', 17_000, 9), {}));
  test('on so many models that the tiles are shorter than a draw', () => {
    const losses = made('normal', 110, 1500);
    const expected = scalarSoftmin(losses, {}, [0, 700]);
    const { models } = run(losses, { candidates: ['0', '700'] });
    for (const [place, { statistic }] of expected.entries()) expectClose(models[place].statistic, statistic, place);
  });
});

describe.each([
  [{}, 60],
  [{ folds: 4 }, 25],
  [{ method: 'softmin-calibrated' }, 25],
  [{ method: 'bonferroni' }, 15],
  [{ method: 'rank', resamples: 200 }, 15],
  [{ method: 'rank', resamples: 200, coverage: 'simultaneous' }, 15],
  [{ method: 'mcs', resamples: 200 }, 15],
  [{ method: 'mcs', resamples: 200, mcsStatistic: 'range' }, 15],
  [{ method: 'split' }, 15],
  [{ method: 'hardmin' }, 15],
  [{ method: 'nonsplit', lambda: 4 }, 15],
  [{ coverage: 'simultaneous', adjustment: 'holm' }, 15],
])('%j', (options, runs) => {
  const answers = (losses, more = {}) => run(losses, { ...options, ...more }).models;

  test('shifting all losses changes nothing', () =>
    holds(runs, anyMatrix, fc.constantFrom(-7, 0.1, 100), (losses, shift) =>
      expectSameAnswers(answers(mapCells(losses, (loss) => loss + shift)), answers(losses)),
    ));

  test('scaling all losses changes nothing', () =>
    holds(runs, anyMatrix, fc.constantFrom(1e-150, 1e-9, 0.3, 7e11, 1e150), (losses, scale) =>
      expectSameAnswers(answers(mapCells(losses, (loss) => loss * scale)), answers(losses)),
    ));

  test('reordering the models changes nothing', () =>
    holds(runs, anyMatrix, fc.nat(), (losses, turn) => {
      const reorder = (row) => row.map((_, place) => row[(row.length - 1 - place + turn) % row.length]);
      expectSameAnswers(answers(losses.map(reorder)), reorder(answers(losses)));
    }));

  test('identical models get identical answers', () =>
    holds(runs, anyMatrix, (losses) => {
      const models = answers(losses.map((row) => [...row, row[0]]));
      expect(models.at(-1)).toEqual({
        ...models[0],
        name: String(models.length - 1),
        index: models.length - 1,
        duplicateOf: '0',
      });
    }));

  test('a smaller alpha never shrinks the set', () =>
    holds(runs, anyMatrix, (losses) => {
      const sets = [0.3, 0.1, 0.05, 0.001].map((alpha) => run(losses, { ...options, alpha }).confidenceSet);
      for (const [place, set] of sets.slice(1).entries()) expect(set).toEqual(expect.arrayContaining(sets[place]));
    }));

  test('max equals min of the negation', () =>
    holds(runs, anyMatrix, (losses) => {
      const [highest, lowest] = [answers(losses, { objective: 'max' }), answers(mapCells(losses, (loss) => -loss))];
      expectSameAnswers(highest, lowest);
      expect(highest.map(({ mean, gap }) => [0 - mean, gap])).toEqual(lowest.map(({ mean, gap }) => [mean, gap]));
    }));

  test('candidates only filters the result', () =>
    holds(runs, anyMatrix, (losses) => {
      expect(answers(losses, { candidates: ['1'] })).toEqual([answers(losses)[1]]);
    }));

  test('findings are the same bytes however the ranges are cut, and survive JSON', () =>
    holds(runs, anyMatrix, (losses) => {
      const prepared = prepare(questionOf(losses, options));
      const findings = losses[0].flatMap((_, from) => testRange(prepared, { from, to: from + 1 }));
      expect(conclude(prepared, JSON.parse(JSON.stringify(findings)))).toEqual(run(losses, options));
    }));
});

test('leave-one-out never excludes the best mean', () =>
  holds(400, matrices(between(3, 200)), tuning, (losses, options) => {
    const { confidenceSet, empiricalBest } = run(losses, { ...options, folds: 'loo' });
    expect(confidenceSet[0]).toBe(empiricalBest);
  }));

test('as many folds as samples is leave-one-out', () =>
  holds(20, anyMatrix, (losses) =>
    expectSameAnswers(run(losses, { folds: losses.length }).models, run(losses).models),
  ));
