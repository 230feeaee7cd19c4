// Through HTTP: other tools' values on real files, every form of a result, jobs, and the client.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { afterAll, describe, expect, test } from 'vitest';
import { Random } from '../../src/engine/math/random.js';
import { ArgminClient, confidenceSet } from '../../src/index.js';
import { STORES, useApp, useStore } from '../jobs/fixtures.js';
import { startApp } from '../support/app.js';
import { findRealData } from '../support/needs.js';
import { battleLines, byName, classified, fought, holed, method, times } from './support.js';

const app = await startApp();
afterAll(() => app.close());
const folder = findRealData('scores');

describe.skipIf(!folder)('known values', () => {
  const file = (name) => readFileSync(join(folder, `${name}.csv`), 'utf8');
  const ask = async (text, query) => (await app.post(text, { method, ...query })).json;
  const scoreOf = async (text, metric, model) => byName(await ask(text, { metric, truthColumn: 'truth' }))[model];

  test.each([
    ['damp', 'auc', 'neighbours', 0.92951],
    ['damp', 'f1', 'neighbours', 0.604611],
    ['damp', 'balanced-accuracy', 'neighbours', 0.807477],
    ['damp', 'mcc', 'neighbours', 0.562777],
    ['satellite', 'macro-f1', 'forest', 0.860746],
    ['satellite', 'balanced-accuracy', 'forest', 0.859475],
    ['satellite', 'mcc', 'forest', 0.854128],
  ])("scikit-learn's on %s: %s", async (name, metric, model, expected) => {
    const text =
      metric === 'auc'
        ? file(name)
        : file(name).replace(/[\d.e-]{2,}(?<=\d)/g, (chance) => String(Number(chance >= 0.5)));
    expect(await scoreOf(text, metric, model)).toBeCloseTo(expected, 6);
  });

  test("pROC's AUCs, with a z a little under DeLong's 0.8619", async () => {
    const query = { metric: 'auc', truthColumn: 'truth', where: 'label=1dAVb', columns: 'model_1,model_2' };
    const [first, second] = (await ask(file('ecg-probabilities'), query)).models;
    expect([first.mean, second.mean, second.gap / second.gapStandardError]).toEqual([
      expect.closeTo(0.996335, 6),
      expect.closeTo(0.995843, 6),
      expect.closeTo(0.8533, 4),
    ]);
  });

  test("R's lm and sandwich on the forecast hub", async () => {
    const query = { missing: 'adjust', transform: 'log', baseline: 'EuroCOVIDhub-ensemble' };
    const versus = byName(await ask(file('forecast-hub'), query), 'versusBaseline');
    // Student's 95% quantile on 255 degrees of freedom.
    const found = ({ difference, atMost }) => [difference, (atMost - difference) / 1.650851];
    for (const [name, ...expected] of [
      ['EuroCOVIDhub-baseline', 1.113184, 0.040771],
      ['epiforecasts-EpiNow2', 0.143415, 0.041202],
      ['UMass-MechBayes', -0.009403, 0.052445],
    ])
      expect(found(versus[name])).toEqual(expected.map((value) => expect.closeTo(value, 6)));
  });

  test("R's glm and sandwich on the arena", async () => {
    const result = await ask(file('arena'), {});
    const { gap, gapStandardError } = result.models.find(({ name }) => name === 'claude-v1');
    expect([byName(result)['gpt-4'], gap, gapStandardError]).toEqual([
      expect.closeTo(1237.435, 3),
      expect.closeTo(45.4545, 4),
      expect.closeTo(7.975, 3),
    ]);
  });
});

const random = new Random(6, 'simulation');
const { truth, said } = classified(random, 400, 3, 3);
const marks = { clusters: times(400, (row) => row >> 1), groups: times(400, (row) => `task ${(row >> 1) % 2}`) };
const REQUESTS = {
  'Macro F1': {
    predictions: { ash: said[0], birch: said[1], cedar: said[2] },
    truth,
    metric: 'macro-f1',
    margin: 0.02,
  },
  'Adjusted mean': { losses: holed(random, 400, 3), models: ['ash', 'birch', 'cedar'], missing: 'adjust', margin: 0.1 },
  Rating: { losses: battleLines(fought(random, 400, 3)).map(([a, b, winner]) => ({ a, b, winner })), margin: 20 },
};
const requests = Object.entries(REQUESTS).map(([title, request]) => [
  title,
  { ...request, ...marks, baseline: 'birch', costs: { ash: 1, birch: 2, cedar: 3 }, method },
]);

test.each(requests)('every form names the %s', async (title, request) => {
  const [html, markdown, csv] = await Promise.all(
    ['html', 'markdown', 'csv'].map(async (type) => (await app.post(request, {}, { accept: `text/${type}` })).text),
  );
  const result = await new ArgminClient({ url: app.url }).confidenceSet(request);
  expect(result.recommendation).toEqual(confidenceSet(request).recommendation);
  const counts = { Rating: 'Battles | ', 'Adjusted mean': 'Samples | ' }[title] ?? '';
  expect(html).toContain(`>${title}</th>`);
  expect(markdown).toContain(`| Verdict | ${counts}${title} |`);
  expect(/\b(best|better|worse|overall) mean/.test(html + markdown)).toBe(title === 'Adjusted mean');
  const [row] = Papa.parse(csv, { header: true, dynamicTyping: true }).data;
  expect([row.measure, row.samples, row.mean]).toEqual([title, result.models[0].samples, result.models[0].mean]);
  expect(result.groups.map(({ models }) => models[0].versusBaseline.difference)).toEqual([
    expect.any(Number),
    expect.any(Number),
  ]);
});

for (const { name, missing } of STORES) {
  test.skipIf(missing)(`jobs in ${name} give the same bytes, and a key tells another truth apart`, async () => {
    const service = await useApp((await useStore(name)).env);
    for (const [, request] of requests)
      expect(JSON.stringify((await service.ended(await service.submit(request))).result)).toBe(
        JSON.stringify(confidenceSet(request)),
      );
    const send = (own) => service.postJob({ ...requests[0][1], truth: own }, {}, { 'idempotency-key': 'k' });
    expect([(await send(truth)).status, (await send(truth.toReversed())).json.code]).toEqual([
      202,
      'idempotency-key-reused',
    ]);
  });
}
