import { afterAll, describe, expect, test } from 'vitest';
import { startApp } from '../support/app.js';
import { made } from '../support/simulate.js';

const app = await startApp();
afterAll(app.close);

const models = ['a', 'b', 'c'];
const losses = [
  [2, 1, 9],
  [4, 5, 8],
  [3, 2, 9],
  [7, 4, 14],
];
const csv = [models, ...losses].join('\n');

test('describes each model, worked out by hand', async () => {
  const { status, json, headers } = await app.post({ losses, models });
  expect(status).toBe(200);
  expect(headers.get('server-timing')).toMatch(/dur=/);
  expect(json).toMatchObject({ confidenceSet: ['b', 'a'], empiricalBest: 'b', samples: 4, modelCount: 3 });
  expect(json.models[0]).toMatchObject({
    name: 'a',
    index: 0,
    mean: 4,
    standardError: expect.closeTo(Math.sqrt(14 / 3) / 2, 12),
    gap: 1,
    gapStandardError: expect.closeTo(Math.sqrt(8 / 3) / 2, 12),
    duplicateOf: null,
  });
  expect(json.models[1]).toMatchObject({ gap: 0, gapStandardError: 0 });
});

test('JSON, a form and a raw body give one answer, however the options are sent', async () => {
  const form = new FormData();
  form.append('alpha', '0.2');
  form.append('file', new Blob([csv]), 'losses.csv');
  form.append('objective', 'max');
  const answers = await Promise.all([
    app.post({ losses, models, alpha: 0.2, objective: 'max' }),
    app.post({ losses, models, objective: 'max' }, { alpha: 0.2 }),
    app.post(form),
    app.post(csv, { objective: 'max', alpha: 0.2 }, { 'content-type': 'application/x-www-form-urlencoded' }),
  ]);
  expect(answers[0].json).toMatchObject({ confidenceSet: ['c'], guarantee: { level: 0.8 } });
  for (const { json } of answers) expect(json.models).toEqual(answers[0].json.models);
  expect(answers[1].text).toBe(answers[0].text);
});

test('files of one name are told apart by their folders', async () => {
  const form = new FormData();
  for (const [model, name] of models.entries()) {
    form.append('file', new Blob([['loss', ...losses.map((row) => row[model])].join('\n')]), `runs/${name}/losses.csv`);
  }
  expect((await app.post(form)).json.models).toEqual((await app.post({ losses, models })).json.models);
});

test('every listed method answers, and the options in its result reproduce it', async () => {
  const { methods } = (await app.get('/v1/methods')).json;
  expect(methods).toHaveLength(11);
  const losses = made('grades', 60, 4);
  for (const { name, guarantee, defaults, requiredOptions } of methods) {
    const first = await app.post({
      losses,
      method: name,
      ...Object.fromEntries(requiredOptions.map((option) => [option, 1])),
    });
    expect(first.json).toMatchObject({ guarantee, options: { method: name, ...defaults } });
    expect((await app.post({ losses, ...first.json.options })).text).toBe(first.text);
  }
});

test('the number of threads never changes a byte', async () => {
  const others = await Promise.all(['1', '3'].map((threads) => startApp({ ARGMIN_THREADS: threads })));
  const wide = made('increasing', 400, 70);
  for (const options of [
    {},
    { folds: 5 },
    { method: 'softmin-calibrated' },
    { method: 'rank' },
    { method: 'mcs' },
    { method: 'split' },
  ]) {
    const answers = await Promise.all([app, ...others].map((service) => service.post({ losses: wide, ...options })));
    expect(answers[0].status).toBe(200);
    expect(new Set(answers.map(({ text }) => text)).size).toBe(1);
  }
  await Promise.all(others.map((service) => service.close()));
});

async function expectRefusal(answer, status, detail) {
  const { json, headers } = await answer;
  expect(headers.get('content-type')).toMatch(/^application\/problem\+json/);
  expect(json).toMatchObject({ status, code: expect.any(String), detail: expect.stringMatching(detail) });
}

describe('refuses, naming the cause', () => {
  test.each([
    [{ alpah: 0.1 }, /"alpah".*"alpha"/],
    [{ alpha: 1 }, /alpha must be a number above 0 and below 1/],
    [{ alpha: '0.1' }, /alpha must be a number/],
    [{ alpha: null }, /alpha must be a number/],
    [{ method: 'softmn' }, /nearest is "softmin"/],
    [{ lambda: -1 }, /lambda must be/],
    [{ folds: 5 }, /folds is 5.*4 samples/],
    [{ variance: 'within-fold' }, /two samples in every fold/],
    [{ folds: 3, variance: 'within-fold' }, /two samples in every fold/],
    [{ method: 'rank', lambda: 2 }, /rank does not use lambda/],
    [{ method: 'gupta' }, /gupta needs sigma/],
    [{ method: 'nonsplit', lambda: 'auto' }, /number for lambda/],
    [{ method: 'mcs', coverage: 'marginal' }, /mcs cannot give marginal/],
    [{ method: 'mcs', blockLength: 3 }, /blockLength is 3/],
    [{ method: 'futschik', sigma: 1, coverage: 'simultaneous' }, /futschik cannot give simultaneous/],
    [{ adjustment: 'holm' }, /unless coverage is simultaneous/],
    [{ candidates: ['bb'] }, /"bb".*nearest is "b"/],
  ])('the options %j', (options, detail) => expectRefusal(app.post({ losses, models, ...options }), 400, detail));

  test.each([
    ['null', { models, losses: [...losses, [1, null, 2]] }, /"b"/],
    ['text', { models, losses: [...losses, [1, 'two', 2]] }, /"b"/],
    ['a number too large for a double', '{"losses": [[1, 2], [3, 1e999], [5, 6]]}', /Infinity|infinit/i],
    ['an absurd value', { models, losses: [...losses, [1, 1e250, 2]] }, /Sample 5 of model "b"/],
    ['NaN', `${csv}\n1,NaN,2`, /"b"/],
    ['an infinity', `${csv}\n1,-Inf,2`, /"b"/],
    ['a ragged row', { losses: [...losses, [1, 2]] }, /5/],
    ['one model', { losses: [[1], [2], [4]] }, /1 model/],
    ['repeated names', { losses, models: ['a', 'b', 'a'] }, /"a"/],
    ['a row of averages', 'a,b\n0.3,0.4', /a loss for each sample/],
    ['three samples for split', { losses: losses.slice(1), method: 'split' }, /at least 4 samples/],
  ])('%s', (_, body, detail) => expectRefusal(app.post(body), 422, detail));

  test.each([
    [{ method: 'softmin-calibrated' }, /at most 5,792 models/],
    [{ method: 'rank', resamples: 100_000 }, /resamples to at most 5592/],
    [{ method: 'mcs', resamples: 5000 }, /ARGMIN_MAX_WORK/],
  ])('6,000 models under %j', (options, detail) =>
    expectRefusal(app.post({ losses: made('normal', 4, 6000), ...options }), 413, detail),
  );

  test.each([
    ['ARGMIN_MAX_BYTES', '20'],
    ['ARGMIN_MAX_CELLS', '11'],
    ['ARGMIN_MAX_MODELS', '2'],
    ['ARGMIN_MAX_WORK', '35'],
  ])('a request past %s', async (setting, value) => {
    const limited = await startApp({ [setting]: value });
    await expectRefusal(limited.post({ losses }), 413, new RegExp(setting));
    await limited.close();
  });
});
