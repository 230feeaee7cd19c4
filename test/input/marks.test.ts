// Each sample's cluster, weight and group, in every layout.
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/engine/math/random.js';
import { delimited, jsonLines, read, refusal } from './support.js';

// Task, passage, weight, and two models' losses. The ids start again in each task.
const SAMPLES = [
  ['law', 'p1', 1, 0.5, 0.25],
  ['law', 'p1', 2, 0.75, 2],
  ['law', 'p2', 0.5, 1.25, 0.375],
  ['code', 'p3', 1, 0.125, 1],
  ['code', 'p4', 3, 1.5, 0.875],
  ['code', 'p4', 0, 3, 0.5],
].map(([task, passage, w, a, b], at) => ({ id: `q${at % 3}`, task, passage, w, a, b }));
const OPTIONS = { clusterColumn: 'passage', weightColumn: 'w', groupColumn: 'task' };
const LISTS = Object.fromEntries(
  Object.entries({ clusters: 'passage', weights: 'w', groups: 'task' }).map(([key, field]) => [
    key,
    SAMPLES.map((sample) => sample[field]),
  ]),
);
const MATRIX = SAMPLES.map(({ a, b }) => [a, b]);

const csv = (records) => delimited([Object.keys(records[0]), ...records.map(Object.values)]);
const ofModel = (model) => SAMPLES.map(({ a, b, ...rest }, at) => ({ ...rest, loss: SAMPLES[at][model] }));
const LONG = ['a', 'b'].flatMap((model) => ofModel(model).map((record) => ({ model, ...record })));
const without = (field, records) => records.map(({ [field]: _, ...rest }) => rest);
const changed = (records, at, change) => csv(records.with(at, { ...records[at], ...change }));
const listsOf = ({ marks }) => Object.fromEntries(Object.entries(marks).map(([kind, list]) => [kind, [...list]]));

test.each(
  Object.entries({
    wide: [csv(SAMPLES), OPTIONS],
    'wide with no ids': [csv(without('id', SAMPLES)), OPTIONS],
    'wide files side by side': [
      { 'x.csv': csv(without('b', SAMPLES)), 'y.csv': csv(without('a', SAMPLES).reverse()) },
      OPTIONS,
    ],
    'a wide file for each task': [
      Object.fromEntries(
        ['law', 'code'].map((name) => [
          `${name}.csv`,
          csv(
            without(
              'task',
              SAMPLES.filter(({ task }) => task === name),
            ),
          ),
        ]),
      ),
      { ...OPTIONS, groupColumn: 'file', layout: 'wide' },
    ],
    long: [csv(LONG), OPTIONS],
    'long, in JSON Lines': [jsonLines(LONG), OPTIONS],
    'a file for each model': [{ 'a.csv': csv(ofModel('a')), 'b.csv': csv(ofModel('b').reverse()) }, OPTIONS],
    transposed: [
      delimited([
        ['model', ...SAMPLES.map((_, at) => `s${at}`)],
        ...['task', 'a', 'passage', 'w', 'b'].map((name) => [name, ...SAMPLES.map((sample) => sample[name])]),
      ]),
      { ...OPTIONS, layout: 'transposed' },
    ],
    'a request with lists': [JSON.stringify({ losses: MATRIX, models: ['a', 'b'], ...LISTS }), {}],
    'a turned request': [
      JSON.stringify({
        losses: [0, 1].map((at) => MATRIX.map((row) => row[at])),
        models: ['a', 'b'],
        layout: 'transposed',
        ...LISTS,
      }),
      {},
    ],
    'a request with records': [JSON.stringify({ losses: SAMPLES, ...OPTIONS }), {}],
  }),
)('%s', async (_, [content, options]) => {
  const question = await read(content, options);
  expect(question).toMatchObject({ models: ['a', 'b'], rows: MATRIX, groupNames: ['law', 'code'], codes: [] });
  expect(listsOf(question)).toEqual({
    cluster: [0, 0, 1, 2, 3, 3],
    weight: [1, 2, 0.5, 1, 3, 0],
    group: [0, 0, 0, 1, 1, 1],
  });
  expect(question.input.ignoredColumns).not.toContain('passage');
});

test('a cluster that is named like an id is not taken for one', async () => {
  const records = SAMPLES.map(({ passage, a, b }) => ({ passage_id: passage, a, b }));
  expect(await read(csv(records), { clusterColumn: 'passage_id' })).toMatchObject({
    rows: MATRIX,
    design: { units: 4 },
  });
});

test('marks follow their samples when rows are filtered, dropped or averaged', async () => {
  const wanted = { cluster: [0, 1, 2, 3, 3], weight: [1, 0.5, 1, 3, 0], group: [0, 0, 1, 1, 1] };
  expect(listsOf(await read(changed(SAMPLES, 1, { b: '' }), { ...OPTIONS, missing: 'drop-samples' }))).toEqual(wanted);
  const losses = SAMPLES.map(({ a, b }, at) => ({ a, b, keep: at === 1 ? 'n' : 'y' }));
  expect(listsOf(await read(JSON.stringify({ losses, ...LISTS, where: 'keep=y' })))).toEqual(wanted);
  expect(await read(csv([...LONG, ...LONG]), { ...OPTIONS, repeats: 'mean' })).toMatchObject({
    rows: MATRIX,
    design: { units: 4 },
  });
});

test("Inspect's logs offer their task and their samples' metadata", async () => {
  const logOf = (model, name) => {
    const samples = SAMPLES.filter(({ task }) => task === name).map(({ id, passage, w, ...values }) => ({
      id,
      epoch: 1,
      metadata: { passage, w, notes: { long: true } },
      scores: { judge: { value: values[model] } },
    }));
    return [`${model}-${name}.json`, JSON.stringify({ status: 'success', eval: { model, task: name }, samples })];
  };
  const logs = Object.fromEntries(['a', 'b'].flatMap((model) => ['law', 'code'].map((task) => logOf(model, task))));
  const question = await read(logs, { ...OPTIONS, weightColumn: 'metadata.w' });
  expect(question).toMatchObject({ rows: MATRIX, groupNames: ['law', 'code'] });
  expect(listsOf(question)).toMatchObject({ cluster: [0, 0, 1, 2, 3, 3], weight: LISTS.weights });
  expect((await refusal(logs, { clusterColumn: 'metadata.pasage' })).detail).toContain(
    'The nearest is "metadata.passage"',
  );
});

test.each([
  ['invalid-weight', changed(SAMPLES, 2, { w: -1 }), 4, 'w', /is "-1".*not negative/],
  ['invalid-weight', changed(SAMPLES, 2, { w: '' }), 4, 'w', /is missing/],
  ['invalid-weight', changed(LONG, 8, { w: 'high' }), 10, 'w', /is "high"/],
  ['invalid-weight', changed(SAMPLES, 0, { w: 'inf' }), 2, 'w', /finite/],
  ['missing-cluster', changed(SAMPLES, 4, { passage: 'NA' }), 6, 'passage', /needs a cluster/],
  [
    'cluster-in-two-groups',
    changed(SAMPLES, 3, { passage: 'p2' }),
    5,
    'passage',
    /"p2", in group "code".*"law" in row 4/,
  ],
  ['conflicting-marks', changed(LONG, 7, { w: 9 }), 9, 'w', /is "9", but the same sample has "2" in row 3/],
])('%s has its place', async (code, text, row, column, detail) => {
  expect(await refusal(text, OPTIONS)).toMatchObject({
    status: 422,
    code,
    row,
    column,
    detail: expect.stringMatching(detail),
  });
});

test.each([{}, { sampleColumn: 'id' }])(
  'a sample whose cluster differs between models is refused, with %j',
  async (options) => {
    const records = LONG.map(({ model, passage, loss }, at) => ({ model, id: at % 6, dataset: passage, loss }));
    expect(
      await refusal(changed(records, 7, { dataset: 'p2' }), { clusterColumn: 'dataset', ...options }),
    ).toMatchObject({
      code: 'conflicting-marks',
      row: 9,
      column: 'dataset',
      detail: expect.stringContaining('is "p2", but the same sample has "p1" in row 3'),
    });
  },
);

test('clusters that differ only in spelling are warned of', async () => {
  const { warnings } = await read(changed(SAMPLES, 1, { passage: 'P01' }), { ...OPTIONS, objective: 'min' });
  expect(warnings).toEqual([{ code: 'spelled-apart', message: expect.stringContaining('clusters "p1" and "P01"') }]);
});

test('a column cannot be a mark and the values too', async () => {
  expect(await refusal(csv(LONG), { valueColumn: 'loss', weightColumn: 'loss' })).toMatchObject({
    code: 'conflicting-options',
  });
  expect(await refusal(csv(SAMPLES), { columns: 'a,b', weightColumn: 'a' })).toMatchObject({
    code: 'conflicting-options',
  });
});

describe('clustered-samples', () => {
  /** 4 models on blocks of `size` rows, each with a share of `luck` in common. */
  function blocks(random, count, size, luck, lossOf = (value) => value.toFixed(3)) {
    const rows = Array.from({ length: count }, (_, block) => {
      const own = Array.from({ length: 4 }, () => luck * random.normal());
      return Array.from({ length: size }, (_, at) => [
        `q${block}-${at}`,
        `b${block}`,
        `k${at % 3}`,
        ...own.map((shift) => lossOf(shift + random.normal())),
      ]);
    });
    return rows.flat();
  }
  const wide = (rows) => delimited(['id,source,kind,a,b,c,d', ...rows]);
  const warningOf = async (text, options) =>
    (await read(text, options)).warnings.find(({ code }) => code === 'clustered-samples');
  const lucky = blocks(new Random(0, 'simulation'), 40, 6, 0.7);

  test('names the column and the option, in a wide table and a long one', async () => {
    const long = lucky.flatMap(([id, source, , ...losses]) =>
      losses.map((loss, model) => [`m${model}`, id, source, loss]),
    );
    for (const text of [wide(lucky), delimited(['model,id,source,loss', ...long])]) {
      expect((await warningOf(text)).message).toMatch(
        /^Column "source" splits the samples into 40 blocks.*clusterColumn=source/,
      );
    }
  });

  test("finds them in the metadata of Inspect's samples", async () => {
    const logOf = (model) => {
      const samples = lucky.map(([id, source, , ...losses]) => ({
        id,
        metadata: { source },
        scores: { s: { value: losses[model] } },
      }));
      return [`${model}.json`, JSON.stringify({ status: 'success', eval: { model: `m${model}`, task: 't' }, samples })];
    };
    expect((await warningOf(Object.fromEntries([0, 1, 2].map(logOf)))).message).toContain(
      'clusterColumn=metadata.source',
    );
  });

  test('is silent once the column has a use', async () => {
    for (const option of ['clusterColumn', 'groupColumn'])
      expect(await warningOf(wide(lucky), { [option]: 'source' })).toBeUndefined();
  });

  test.each([
    ['normal', 30, 8, undefined],
    ['rare 0/1', 100, 2, (value) => Number(value > 2)],
    ['heavy-tailed', 4, 30, (value) => Math.exp(3 * value).toFixed(4)],
  ])('fires under 2 times in 100 on independent %s rows', async (_, count, size, lossOf) => {
    let fired = 0;
    for (let run = 0; run < 500; run++) {
      if (await warningOf(wide(blocks(new Random(run, 'simulation'), count, size, 0, lossOf)), { layout: 'wide' }))
        fired++;
    }
    expect(fired).toBeLessThan(10);
  });
});
