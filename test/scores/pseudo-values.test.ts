// The tables that the methods get, against definitions.
import { describe, expect, test } from 'vitest';
import { allRows } from '../../src/engine/design/marks.js';
import { Random } from '../../src/engine/math/random.js';
import { columnOf } from '../../src/engine/matrix.js';
import { DEFAULT_LIMITS } from '../../src/engine/question/limits.js';
import { adjusted } from '../../src/engine/scores/adjusted.js';
import { scoreOf } from '../../src/engine/scores/index.js';
import { confidenceSet } from '../../src/index.js';
import { readLosses } from '../../src/input/read.js';
import { adjustedMeans, jackknife, mean, ratingsOf, SCORES } from '../oracle/scores.js';
import {
  battleLines,
  battlesCsv,
  byName,
  classified,
  codesOf,
  csv,
  expectNear,
  fought,
  holds,
  holed,
  method,
  NAMES,
  posed,
  run,
  times,
} from './support.js';

const tableOf = (question) => scoreOf(question).estimate(question, allRows(question.matrix.samples)).matrix;
const errorOf = (values) => Math.sqrt(mean(values.map((one) => (one - mean(values)) ** 2)) / (values.length - 1));
const means = ({ models }) => models.map(({ mean }) => mean);
const rowsOf = (columns) => columns[0].map((_, row) => columns.map((column) => column[row]));

/** A score's pseudo-value is the score plus n times its slope in that row's weight. */
function bySlopes(scoresAt, rows, row) {
  const [up, down] = [1e-4, -1e-4].map((step) => scoresAt(times(rows, (at) => 1 + (at === row ? step : 0))));
  return scoresAt().map((score, model) => score + (rows * (up[model] - down[model])) / 2e-4);
}

describe('a metric', () => {
  test.each(Object.keys(SCORES))('%s gives the naive jackknife', (metric) =>
    holds(40, (random) => {
      const classes = 2 + random.below(3);
      const { truth, said } = classified(random, 2 * classes + random.below(30), 2, classes);
      // Ties, a constant, a perfect model, and a class that the truth lacks.
      const noisy = truth.map((own) =>
        metric === 'auc' ? Number(own === 1) + random.normal() : random.below(classes + 1),
      );
      const columns = [...said, truth.map(() => 1), truth, noisy.with(0, 0)];
      const positive = ['auc', 'f1'].includes(metric) && { positiveClass: 1 };
      const table = tableOf(readLosses({ predictions: rowsOf(columns), truth, metric, ...positive }, DEFAULT_LIMITS));
      for (const [model, column] of columns.entries())
        expectNear(columnOf(table, model), jackknife(metric, truth, column));
    }),
  );

  const random = new Random(1, 'simulation');
  const { truth, said } = classified(random, 240, 3, 2);
  const request = { predictions: rowsOf(said), truth, metric: 'mcc', method };
  const groups = truth.map((_, row) => (row % 5 < 2 ? 'small' : 'large'));
  const within = (name, list) => list.filter((_, row) => groups[row] === name);

  test('clusters sum the pseudo-values', () => {
    const { models, clusterCount } = confidenceSet({ ...request, clusters: truth.map((_, row) => row >> 2) });
    const values = jackknife('mcc', truth, said[0]);
    expect(clusterCount).toBe(60);
    expect(models[0].standardError).toBeCloseTo(errorOf(times(60, (at) => mean(values.slice(4 * at, 4 * at + 4)))), 12);
  });

  test("a group is answered from its rows alone, and average=groups averages the groups' scores", () => {
    const result = confidenceSet({ ...request, groups, average: 'groups' });
    const alone = ['small', 'large'].map((name) =>
      confidenceSet({ ...request, predictions: within(name, request.predictions), truth: within(name, truth) }),
    );
    expect(result.groups.map(({ models }) => models)).toEqual(alone.map(({ models }) => models));
    const own = (model) => ['small', 'large'].map((name) => SCORES.mcc(within(name, truth), within(name, said[model])));
    expectNear(
      means(result),
      times(3, (model) => mean(own(model))),
    );
    expect(result.models[0].standardError).toBeCloseTo(
      Math.hypot(...alone.map(({ models }) => models[0].standardError)) / 2,
      12,
    );
    expectNear(
      means(confidenceSet({ ...request, groups })),
      said.map((one) => SCORES.mcc(truth, one)),
    );
  });

  test('equal scores have no gap, and a model that differs on four samples has no bound', () => {
    const rows = [0, 1].flatMap((right) =>
      [0, 1].map((label) => truth.findIndex((own, row) => own === label && Number(said[0][row] === own) === right)),
    );
    const other = said[0].map((one, row) => (rows.includes(row) ? 1 - one : one));
    const { models } = confidenceSet({ ...request, predictions: rowsOf([said[0], other]) });
    expect(models).toMatchObject(times(2, () => ({ gap: 0, gapAtMost: null, included: true })));
  });

  test('pseudo-values are not taken for 0/1 values', () => {
    const result = confidenceSet({
      predictions: rowsOf([truth, truth, truth.map((own) => 1 - own)]),
      truth,
      metric: 'f1',
    });
    expect([means(result), result.zeroOne, result.models[0].gapAtMost]).toEqual([[1, 1, 0], undefined, null]);
    expect(result.warnings).toEqual([{ code: 'duplicate-models', message: expect.stringContaining('the same score') }]);
  });
});

describe('missing=adjust', () => {
  test('gives the least-squares means, and their slopes in each row', () =>
    holds(25, (random) => {
      const losses = holed(random, 5 + random.below(70), 2 + random.below(5), 0.8 * random.uniform());
      losses[3][(3 + 1) % losses[0].length] = null;
      const table = tableOf(readLosses({ losses, missing: 'adjust' }, DEFAULT_LIMITS));
      const row = random.below(losses.length);
      const expected = bySlopes((weights) => adjustedMeans(losses, weights), losses.length, row);
      const found = table.models.map((_, model) => columnOf(table, model)[row]);
      // The level that all share is the plain mean of the rows', so only differences are slopes.
      expectNear(
        found.map((one) => one - found[0]),
        expected.map((one) => one - expected[0]),
        5,
      );
      const result = confidenceSet({ losses, missing: 'adjust', method });
      expectNear(means(result), adjustedMeans(losses));
      expect(result.models.map(({ samples }) => samples)).toEqual(
        losses[0].map((_, model) => losses.filter((one) => one[model] !== null).length),
      );
    }));

  test('gives a complete table back, and so the plain answer', () =>
    holds(25, (random) => {
      const rows = holed(random, 3 + random.below(70), 2 + random.below(5), 0);
      const losses = random.below(2) ? rows : rows.map((row) => row.map((value) => Number(value > 0)));
      const question = readLosses({ losses }, DEFAULT_LIMITS);
      expectNear(adjusted.estimate(question, allRows(losses.length)).matrix.values, question.matrix.values);
      const plain = confidenceSet({ losses });
      expect(confidenceSet({ losses, missing: 'adjust' })).toEqual({
        ...plain,
        options: { ...plain.options, missing: 'adjust' },
        models: plain.models.map((model) => ({ ...model, samples: losses.length })),
      });
    }));

  const losses = holed(new Random(2, 'simulation'), 200, 4);

  test('keeps copies alike, takes logarithms first, and answers a group from its rows', () => {
    const groups = losses.map((_, row) => row % 2);
    const request = { losses: losses.map((row) => [...row, row[0]]), missing: 'adjust', method };
    const result = confidenceSet({ ...request, groups });
    expect(result.models[4]).toMatchObject({ duplicateOf: '0', pValue: result.models[0].pValue });
    expect(result.groups[1].models).toEqual(
      confidenceSet({ ...request, losses: request.losses.filter((_, row) => row % 2) }).models,
    );
    const raised = losses.map((row) => row.map((value) => value && Math.exp(value)));
    expectNear(means(confidenceSet({ losses: raised, missing: 'adjust', transform: 'log' })), adjustedMeans(losses));
  });

  test('warns of a model that skips the hard samples, and not of holes by chance', () => {
    const skipping = losses.map((row) => (row[1] > 2 ? row.with(0, null) : row));
    const { warnings } = confidenceSet({ losses: skipping, missing: 'adjust', method });
    expect(warnings).toEqual([{ code: 'uneven-samples', message: expect.stringContaining('samples of "0" easier') }]);
    expect(codesOf(confidenceSet({ losses, missing: 'adjust', method }))).toEqual([]);
  });

  test('warns of a model with few samples, and of two sets that few samples link', () => {
    const whole = holed(new Random(3, 'simulation'), 200, 4, 0);
    const warningOf = (has) =>
      confidenceSet({
        losses: whole.map((row, at) => row.map((value, model) => (has(at, model) ? value : null))),
        missing: 'adjust',
        method,
      }).warnings.find(({ code }) => code === 'few-samples')?.message;
    expect(warningOf((row, model) => model > 0 || row < 29)).toContain('"0" has 29 shared samples');
    expect(warningOf((row, model) => model > 0 || row < 30)).toBeUndefined();
    expect(warningOf((row, model) => row === 0 || row % 2 === model >> 1)).toMatch(
      /links "[01]" with "[23]" is worth 2 direct/,
    );
  });
});

describe('battles', () => {
  test('give the ratings of most likelihood, and their slopes in each battle', () =>
    holds(25, async (random) => {
      const models = 2 + random.below(5);
      const battles = fought(random, 20 + random.below(100), models);
      const [table, row] = [tableOf(await posed(battlesCsv(battles))), random.below(battles.length)];
      const expected = bySlopes((weights) => ratingsOf(battles, models, weights), battles.length, row);
      expectNear(
        table.models.map((_, model) => columnOf(table, model)[row]),
        expected,
        2,
      );
      expectNear(means(await run(battlesCsv(battles))), ratingsOf(battles, models), 7);
    }));

  test('are the same when sides are swapped', () =>
    holds(25, async (random) => {
      const battles = fought(random, 20 + random.below(200), 2 + random.below(5));
      const swapped = battles.map(([first, second, share]) =>
        random.below(2) ? [second, first, 1 - share] : [first, second, share],
      );
      const options = { method: random.below(2) ? method : 'softmin' };
      expect(await run(battlesCsv(swapped), options)).toEqual(await run(battlesCsv(battles), options));
    }));

  test('of two models have the errors of a share of wins, also when it is extreme', async () => {
    for (const won of [300, 999]) {
      const { models } = await run(battlesCsv(times(1000, (at) => [0, 1, Number(at < won)])));
      const [points, share] = [400 / Math.LN10, won / 1000];
      expect(models[0].mean - models[1].mean).toBeCloseTo(points * Math.log(share / (1 - share)), 7);
      expect(Math.max(...models.map((model) => model.gapStandardError))).toBeCloseTo(
        points / Math.sqrt(999 * share * (1 - share)),
        7,
      );
    }
  });

  const battles = fought(new Random(4, 'simulation'), 600, 4);
  const marked = (markOf) =>
    csv(['model_a', 'model_b', 'winner', 'mark'], ...battleLines(battles).map((line, at) => [...line, markOf(at)]));

  test('in clusters, are as their pseudo-values would be in those', async () => {
    const clusters = battles.map((_, at) => Math.floor(Math.sqrt(at * 3)));
    const table = tableOf(await posed(battlesCsv(battles)));
    const losses = rowsOf(times(4, (model) => [...columnOf(table, model)]));
    const [found, expected] = [
      await run(
        marked((at) => clusters[at]),
        { clusterColumn: 'mark' },
      ),
      confidenceSet({ losses, clusters, objective: 'max', method }),
    ];
    expect(found.clusterCount).toBe(expected.clusterCount);
    for (const field of ['mean', 'standardError', 'gapStandardError', 'gapAtMost', 'pValue'])
      expectNear(Object.values(byName(found, field)), Object.values(byName(expected, field)), 6);
  });

  test('in groups, are rated in each, and averaged if asked', async () => {
    const text = marked((at) => (at % 3 ? 'code' : 'chat'));
    const result = await run(text, { groupColumn: 'mark', average: 'groups' });
    const alone = [await run(text, { where: 'mark=chat' }), await run(text, { where: 'mark=code' })];
    expect(result.groups.map(({ models }) => models)).toEqual(alone.map(({ models }) => models));
    expectNear(
      means(result),
      times(4, (model) => mean(alone.map(({ models }) => models[model].mean))),
    );
    expect(result.models[0].standardError).toBeCloseTo(
      Math.hypot(...alone.map(({ models }) => models[0].standardError)) / 2,
      9,
    );
  });

  test('share rows when they are many, and keep their errors though sorted by outcome', async () => {
    // A hundred models each meet only the champion, 300 times, and win 100 of those.
    const lines = times(30_000, (at) => ['champion', `rival ${Math.floor(at / 100) % 100}`, at < 10_000 ? 'b' : 'a']);
    const question = await posed(csv(['model_a', 'model_b', 'winner'], ...lines));
    const result = await run(csv(['model_a', 'model_b', 'winner'], ...lines), { margin: 20 });
    expect([question.matrix.values.length, tableOf(question).samples, result.samples]).toEqual([0, 9900, 30_000]);
    const errors = result.models.slice(1).map(({ gapStandardError }) => gapStandardError);
    // Each has a noise of under 4%, so their mean has one of under 0.4%.
    expect(mean(errors) / (400 / Math.LN10 / Math.sqrt((300 * 2) / 9))).toBeCloseTo(1, 1.6);
    expect(result.samplesNeeded).toBeGreaterThan(30_000);
    expect(byName(result, 'samples')).toMatchObject({ champion: 30_000, 'rival 7': 300 });
  });

  test('count for each model its own', async () => {
    const own = (model) => battles.filter((battle) => battle.slice(0, 2).includes(model)).length;
    expect(byName(await run(battlesCsv(battles)), 'samples')).toEqual(
      Object.fromEntries(times(4, (model) => [NAMES[model], own(model)])),
    );
  });
});
