import { describe, expect, test } from 'vitest';
import { jsonLines, MODELS, ROWS, read, refusal } from './support.js';

const clean = { models: MODELS, rows: ROWS };
const byModel = (make) =>
  Object.fromEntries(
    MODELS.map((name, model) => [
      name,
      make(
        ROWS.map((row) => row[model]),
        name,
      ),
    ]),
  );
const keyed = (losses, make = (loss) => loss) => Object.fromEntries(losses.map((loss, at) => [`q${at}`, make(loss)]));
const cases = (losses) => losses.map((loss, id) => ({ id, loss }));
const runs = Object.values(byModel((losses, model) => ({ model, loss: 9, cases: cases(losses) })));

describe('the one likely path is read without help', () => {
  test.each([
    [
      'eval.rows.*',
      { eval: { made: 'today', rows: runs.flatMap(({ model, cases }) => cases.map((one) => ({ model, ...one }))) } },
    ],
    ['runs.*.cases.*', { runs: runs.map(({ loss: _, ...run }) => run) }],
    ['*.cases.*', runs.map(({ loss: _, ...run }) => run)],
    ['models.*.samples.*', { models: byModel((losses) => ({ samples: keyed(losses, (loss) => ({ loss })) })) }],
    ['models.*.*', { models: byModel((losses) => keyed(losses)) }],
    ['v1\\.2.*.cases.*', { 'v1.2': runs.map(({ loss: _, ...run }) => run) }],
  ])('%s', async (records, document) => {
    const options = records === 'models.*.*' ? { sampleColumn: 'key2' } : {};
    expect(await read(JSON.stringify(document), options)).toMatchObject({
      ...clean,
      input: { records, sources: { records: 'named' } },
    });
  });
});

test('a file for each model has its own, and a record inherits the settings beside the path', async () => {
  const files = runs.map(({ model, cases }, at) => [
    `${at}.json`,
    JSON.stringify({ config: { model }, mse: 9, out: { cases } }),
  ]);
  const found = await read(Object.fromEntries(files), { modelColumn: 'config.model' });
  expect(found).toMatchObject({
    ...clean,
    input: { valueColumns: ['loss'], ignoredColumns: expect.arrayContaining(['mse']) },
  });
});

test('the records below a table of averages are suggested, in JSON Lines too', async () => {
  for (const [text, records] of [
    [JSON.stringify(runs), '*.cases.*'],
    [jsonLines(runs), 'cases.*'],
  ]) {
    expect((await refusal(text)).suggestions).toMatchObject([{ options: { records }, samples: 4, modelCount: 3 }]);
    expect(await read(text, { records })).toMatchObject({
      ...clean,
      input: { ignoredColumns: expect.arrayContaining(['outer.loss']) },
    });
  }
});

test('several likely paths are asked about', async () => {
  const flat = runs.flatMap(({ model, cases }) => cases.map((one) => ({ model, ...one })));
  const problem = await refusal(
    JSON.stringify({ run: { train: flat.filter(({ id }) => id < 3), held: { out: flat } } }),
  );
  expect(problem).toMatchObject({ code: 'records-needed', choices: ['run.held.out.*', 'run.train.*'] });
  expect(problem.suggestions.map(({ samples }) => samples)).toEqual([4, 3]);
});

test('the keys of an object of metrics become a column', async () => {
  const text = JSON.stringify({
    run: {
      cases: runs.flatMap(({ model, cases }) =>
        cases.map(({ id, loss }) => ({ model, id, metrics: { mse: loss, mae: 1 } })),
      ),
    },
  });
  const options = { records: 'run.cases.*.metrics.*', where: 'metric=mse' };
  expect(await read(text, options)).toMatchObject({
    ...clean,
    input: { sources: { records: 'given', objective: 'named' } },
  });
});

test('records that only their places pair are said to be', async () => {
  const text = JSON.stringify({ models: byModel((losses) => losses.map((loss) => ({ loss }))) });
  expect(await read(text)).toMatchObject({ ...clean, codes: ['paired-by-order'] });
});

test('a path that leads nowhere, or is for no file, is refused', async () => {
  expect(await refusal(JSON.stringify(runs), { records: '*.results.*' })).toMatchObject({
    code: 'no-records',
    option: 'records',
  });
  expect(await refusal('a,b\n1,2\n3,5\n4,4', { records: '*' })).toMatchObject({
    code: 'unused-option',
    option: 'records',
  });
});

test('an object whose keys differ from row to row is a value, and takes no cells', async () => {
  const lines = Array.from({ length: 3000 }, (_, at) => ({
    model: MODELS[at % 3],
    id: Math.floor(at / 3),
    scores: { loss: at / 8 },
    top_logprobs: Object.fromEntries([0, 1, 2, 3, 4].map((rank) => [`token${5 * at + rank}`, -rank])),
  }));
  const { input, rows } = await read(jsonLines(lines), {}, { maxCells: 100_000, maxBytes: 500_000 });
  expect([input.ignoredColumns, rows.length, rows[1]]).toEqual([['top_logprobs'], 1000, [0.375, 0.5, 0.625]]);
});
