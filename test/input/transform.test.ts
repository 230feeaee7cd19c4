import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { confidenceSet } from '../../src/index.js';
import { startApp } from '../support/app.js';
import { findRealData } from '../support/needs.js';
import { read, refusal } from './support.js';

const TABLE = 'id,naive,a,b\nq1,2,1,2\nq2,4,4000,1\nq3,1,0.5,0.001\n';
const RATIO = { transform: 'log-ratio', baseline: 'naive' };
const logsOf = (rows) => rows.map((row) => row.map((value) => expect.closeTo(Math.log(value), 12)));

test.each([
  [
    { transform: 'log' },
    logsOf([
      [2, 1, 2],
      [4, 4000, 1],
      [1, 0.5, 0.001],
    ]),
  ],
  [
    RATIO,
    logsOf([
      [1, 0.5, 1],
      [1, 1000, 0.25],
      [1, 0.5, 0.001],
    ]),
  ],
  [
    { ...RATIO, clip: '0.01,100' },
    logsOf([
      [1, 0.5, 1],
      [1, 100, 0.25],
      [1, 0.5, 0.01],
    ]),
  ],
  [
    { transform: 'rank' },
    [
      [2.5, 1, 2.5],
      [2, 3, 1],
      [3, 2, 1],
    ],
  ],
  [
    { transform: 'rank', objective: 'max' },
    [
      [1.5, 3, 1.5],
      [2, 1, 3],
      [1, 2, 3],
    ],
  ],
])('%j', async (options, rows) => {
  expect((await read(TABLE, options)).rows).toEqual(rows);
});

test('ranks of scores crown the highest, and the result says what its means are', () => {
  const losses = Array.from({ length: 40 }, (_, row) => [row, row + (row % 9 === 0 ? -1 : 1)]);
  expect(confidenceSet({ losses, models: ['low', 'high'], objective: 'max', transform: 'rank' })).toMatchObject({
    confidenceSet: ['high'],
    measure: "The means are averages of the models' ranks on each sample, 1 being the best.",
    models: [{ mean: 1.875 }, { mean: 1.125 }],
  });
});

test('an assumed direction names the winners on the new scale', async () => {
  const { warnings } = await read(TABLE.replace('0.001', '9000'), { transform: 'rank' });
  expect(warnings[0].message).toMatch(/^If lower is better, "a" has the best mean; if higher is, "naive" has/);
});

test('signed errors are warned of under ranks too, and log ratios are not taken for them', async () => {
  const errors = Array.from({ length: 20 }, (_, row) => [Math.sin(row), Math.cos(row)]);
  expect((await read(JSON.stringify({ losses: errors, transform: 'rank' }))).codes).toEqual(['signed-errors']);
  const losses = errors.map((row) => row.map(Math.exp));
  expect((await read(JSON.stringify({ losses, transform: 'log' }))).codes).toEqual([]);
});

test('missing=baseline comes before the transform, and is told', async () => {
  expect(await read(TABLE.replace('4000', ''), { ...RATIO, missing: 'baseline' })).toMatchObject({
    rows: logsOf([
      [1, 0.5, 1],
      [1, 1, 0.25],
      [1, 0.5, 0.001],
    ]),
    input: { filledValues: 1 },
    codes: ['filled-values'],
  });
});

test('clip raises a ratio of 0, but not a baseline of 0', async () => {
  expect((await read(TABLE.replace('4000', '0'), { ...RATIO, clip: [0.1, 10] })).rows[1][1]).toBe(Math.log(0.1));
  expect(await refusal(TABLE.replace('q2,4', 'q2,0'), { ...RATIO, clip: [0.1, 10] })).toMatchObject({
    code: 'not-positive',
    row: 3,
    column: 'naive',
  });
});

test.each([
  [TABLE.replace('0.001', '0'), { transform: 'log' }, { status: 422, code: 'not-positive', row: 4, column: 'b' }],
  [
    `${TABLE.replace('q1,2', 'q1,')}q4,1,-3,1`,
    { transform: 'log', missing: 'drop-samples' },
    { code: 'not-positive', row: 5, column: 'a' },
  ],
  [
    TABLE.replace('q1,2', 'q1,').replace('0.001', '0'),
    { transform: 'log', missing: 'drop-models' },
    { code: 'not-positive', row: 4, column: 'b' },
  ],
  [
    TABLE,
    { ...RATIO, baseline: 'Naive' },
    {
      status: 422,
      code: 'unknown-baseline',
      option: 'baseline',
      detail: expect.stringContaining('nearest is "naive"'),
    },
  ],
  [
    TABLE.replace('q2,4', 'q2,'),
    { baseline: 'naive', missing: 'baseline' },
    { code: 'missing-values', row: 3, column: 'naive' },
  ],
  [
    TABLE.replace('q2,4', 'q2,'),
    { ...RATIO, missing: 'drop-models' },
    { code: 'missing-values', row: 3, column: 'naive' },
  ],
  [TABLE, { transform: 'log-ratio' }, { code: 'missing-option', option: 'baseline' }],
  [TABLE, { missing: 'baseline' }, { code: 'missing-option', option: 'baseline' }],
  [TABLE, { baseline: 'naif' }, { code: 'unknown-baseline' }],
  [TABLE, { transform: 'log', clip: '1,2' }, { code: 'unused-option' }],
  ...['100,0.01', '0,1', '1', 'a,b', '1,2,3'].map((clip) => [
    TABLE,
    { ...RATIO, clip },
    { code: 'invalid-option', option: 'clip' },
  ]),
])('refusal %#', async (text, options, problem) => {
  expect(await refusal(text, options)).toMatchObject(problem);
});

const [populations, fev] = ['populations', 'fev-bench'].map(findRealData);

describe.skipIf(!populations || !fev)('on real benchmarks, through HTTP', async () => {
  const app = await startApp();
  afterAll(() => app.close());
  const byName = ({ models }) => Object.fromEntries(models.map((model) => [model.name, model]));
  const expectNear = (found, wanted) => expect(Math.abs(found - wanted)).toBeLessThan(1e-6);

  // From R's sandwich.
  test.each([
    [{}, 0.043462, 0.042816],
    [{ clusterColumn: 'dataset' }, 0.086673, 0.0774],
  ])("GIFT-Eval's log ratios with %j", async (options, ofTiRex, ofDLinear) => {
    const query = { objective: 'min', transform: 'log-ratio', baseline: 'seasonal_naive', ...options };
    const { TiRex, DLinear } = byName((await app.post(readFileSync(join(populations, 'gift-eval.csv')), query)).json);
    expectNear(TiRex.mean, -0.71649);
    expectNear(DLinear.mean, -0.167679);
    expectNear(TiRex.standardError, ofTiRex);
    expectNear(DLinear.standardError, ofDLinear);
  });

  test("GIFT-Eval's datasets are found to be clusters", async () => {
    const { json } = await app.post(readFileSync(join(populations, 'gift-eval.csv')), { objective: 'min' });
    expect(json.warnings[0]).toEqual({
      code: 'clustered-samples',
      message: expect.stringContaining('clusterColumn=dataset'),
    });
  });

  // From fev's own code.
  test("fev-bench's skill scores", async () => {
    const form = new FormData();
    for (const name of readdirSync(fev).filter((name) => name.endsWith('.csv')))
      form.append('file', new File([readFileSync(join(fev, name))], name));
    const { json } = await app.post(form, {
      transform: 'log-ratio',
      baseline: 'Naive',
      clip: '0.01,100',
      missing: 'baseline',
    });
    for (const [name, skill] of Object.entries({ 'Chronos-2': 0.637415, TiRex: 0.605789, AutoETS: 0.043045 }))
      expectNear(1 - Math.exp(byName(json)[name].mean), skill);
    expect(json.confidenceSet).toEqual(['Chronos-2']);
  });
});
