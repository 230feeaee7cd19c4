import { describe, expect, test } from 'vitest';
import { made, mapCells, run } from '../support/simulate.js';

const base = made('normal', 12, 3);
const withColumn = (cell) => base.map((row) => [...row, cell(row)]);
const statistics = (losses, options) => run(losses, options).models.map(({ statistic }) => statistic);

describe('softmin', () => {
  test('drops a rival that is worse by a constant, though rounding makes the difference wobble', () => {
    const { statistic } = run(withColumn((row) => row[0] + 0.1)).models[0];
    expect(statistic).toBe(run(base).models[0].statistic);
  });

  test('gives a model that loses by a constant the p-value (p - 1) 2^-n, and names the winner', () => {
    expect(run(withColumn((row) => row[0] + 1e-3)).models[3]).toMatchObject({
      included: false,
      statistic: null,
      pValue: 3 / 4096,
      rivals: [{ name: '0', weight: 1 }],
    });
  });

  test('keeps the statistic when it is the stronger evidence', () => {
    const { statistic, pValue } = run(withColumn((row) => row[0] + 50)).models[3];
    expect(statistic).toBeGreaterThan(10);
    expect(pValue).toBeLessThan(3 / 4096);
  });

  test('does not exclude on a constant loss over three samples', () => {
    const { models } = run([1, 5, 2].map((loss) => [loss, loss + 1]));
    expect(models[1]).toMatchObject({ included: true, pValue: 1 / 8 });
  });

  test('treats a difference of a few ulps as none', () => {
    const { models } = run(base.map(([loss]) => [loss, loss * (1 + Number.EPSILON)]));
    for (const model of models) expect(model).toMatchObject({ included: true, pValue: 1, statistic: null });
  });

  test('does not let one huge shared value hide the small differences', () => {
    const losses = made('increasing', 50, 2);
    expect(statistics([[3.9e17, 3.9e17], ...losses])[1]).toBeCloseTo(statistics([[0, 0], ...losses])[1], 10);
  });

  test.each([
    [0, 1],
    [1, 2 / 4096],
  ])('treats a constant y of %d as a constant difference', (shift, pValue) => {
    const { models } = run(
      base.map(([loss]) => [shift, loss, -loss]),
      { lambda: 0 },
    );
    expect(models[0]).toMatchObject({ statistic: null, pValue });
  });

  test('compares tiny losses with each other in the presence of huge ones', () => {
    const mixed = base.map((row) => [row[0] * 1e-150, row[1] * 1e-150, 1e150 * (30 + row[2])]);
    expect(statistics(mixed)[0]).toBeCloseTo(statistics(base.map((row) => row.slice(0, 2)))[0], 8);
  });

  test.each([1e-150, 1e150])('works unstandardized at a scale of %d', (scale) => {
    const scaled = statistics(
      mapCells(base, (loss) => loss * scale),
      { standardize: false, lambda: 2 / scale },
    );
    for (const [model, expected] of statistics(base, { standardize: false, lambda: 2 }).entries()) {
      expect(scaled[model]).toBeCloseTo(expected, 10);
    }
  });

  test('with the largest lambda there is equals hardmin', () => {
    for (const [model, expected] of statistics(base, { method: 'hardmin' }).entries()) {
      expect(statistics(base, { lambda: Number.MAX_VALUE })[model]).toBeCloseTo(expected, 10);
    }
  });
});

const AWKWARD = {
  'two models': made('normal', 20, 2),
  'more models than samples': made('normal', 4, 30),
  duplicates: withColumn((row) => row[1]),
  'a constant column': withColumn(() => 0.5),
  'all zeros': mapCells(base, () => 0),
  'all constant': mapCells(base, (_, model) => model),
  'all the same': base.map(([loss]) => [loss, loss, loss]),
  'one differing row': [[1, 0, 0], ...mapCells(base, () => 0)],
  'mixed magnitudes': mapCells(base, (loss, model) => loss * [1e-150, 1, 1e150][model]),
  'the largest values': mapCells(base, (loss) => loss * 1e199),
  'subnormal values beside ordinary ones': mapCells(base, (loss, model) => (model < 2 ? loss * 1e-315 : loss)),
};

describe.each([
  {},
  { standardize: false },
  { folds: 2, variance: 'within-fold' },
  { coverage: 'simultaneous' },
  { method: 'softmin-calibrated' },
  { method: 'bonferroni' },
  { method: 'rank' },
  { method: 'rank', coverage: 'simultaneous' },
  { method: 'mcs' },
  { method: 'mcs', mcsStatistic: 'range', blockLength: 2 },
  { method: 'gupta', sigma: 0.1 },
  { method: 'futschik', sigma: 0.1 },
  { method: 'split' },
  { method: 'hardmin' },
  { method: 'nonsplit', lambda: 3 },
])('%j', (options) => {
  test.each(Object.keys(AWKWARD))('gives finite numbers and a set on %s', (name) => {
    const result = run(AWKWARD[name], options);
    // JSON turns NaN and the infinities into null.
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expect(result.confidenceSet).not.toEqual([]);
    for (const { pValue } of result.models) expect(Math.abs((pValue ?? 0) - 0.5)).toBeLessThanOrEqual(0.5);
  });

  test('keeps every model when all are the same, and only the lowest of constant ones', () => {
    expect(run(AWKWARD['all the same'], options).confidenceSet).toEqual(['0', '1', '2']);
    expect(run(AWKWARD['all constant'], options).confidenceSet).toEqual(['0']);
  });
});
