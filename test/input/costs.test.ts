import { expect, test } from 'vitest';
import { csv, times } from '../scores/support.js';
import { read, refusal } from './support.js';

const HEADER = ['model', 'id', 'task', 'loss', 'usd'];
const rowsOf = (model, price) => times(4, (id) => [model, id, id < 2 ? 'short' : 'long', id / 4, price * (1 + id)]);
const long = csv(HEADER, ...rowsOf('ash', 1), ...rowsOf('elm', 10));
const costColumn = 'usd';

test.each(
  Object.entries({
    long: [long],
    'a file each': [
      Object.fromEntries(
        [
          ['ash', 1],
          ['elm', 10],
        ].map(([name, price]) => [`${name}.csv`, csv(...[HEADER, ...rowsOf(name, price)].map((row) => row.slice(1)))]),
      ),
    ],
    'a column each, in files of their own': [
      { 'a.csv': 'id,ash,usd\n1,0.1,1\n2,0.5,2\n3,0.2,4.5', 'b.csv': 'id,elm,usd\n1,0.3,25\n2,0.4,25\n3,0.1,25' },
      { layout: 'wide' },
    ],
    transposed: ['model,q1,q2,q3,usd\nash,0.1,0.5,0.2,2.5\nelm,0.3,0.4,0.1,25'],
    'a failed run, which has no cost': [`${long}\nash,9,long,,`, { missing: 'drop-samples' }],
    'a model that is dropped': [`${long}\noak,0,short,,`, { missing: 'drop-models' }],
  }),
)("costColumn is averaged over a model's rows: %s", async (_, [content, options]) => {
  const { models, costs, input } = await read(content, { costColumn, ...options });
  expect([models, costs]).toEqual([['ash', 'elm'], [[2.5, 25]]]);
  expect(input.ignoredColumns).not.toContain('usd');
});

test('a group has the costs of its own rows', async () => {
  expect((await read(long, { costColumn, groupColumn: 'task' })).costs).toEqual([
    [2.5, 25],
    [1.5, 15],
    [3.5, 35],
  ]);
});

const inspect = (model, factor) =>
  JSON.stringify({
    status: 'success',
    eval: { model, task: 'sums' },
    samples: times(3, (id) => ({
      ...{
        id,
        epoch: 1,
        scores: { match: { value: id ? 'C' : 'I' } },
        total_time: factor * id,
        metadata: { steps: factor },
      },
      model_usage: {
        judge: { total_tokens: 9000, total_cost: 50 },
        [model]: { total_tokens: 100 * factor, output_tokens: 7 * factor, total_cost: factor / 4 },
      },
    })),
  });
const promptfoo = (more = {}) =>
  JSON.stringify({
    results: {
      results: [1, 2].flatMap((factor) =>
        times(3, (testIdx) => ({
          ...{ provider: { id: `p${factor}` }, testIdx, vars: { testIdx }, success: true, score: testIdx / 2 },
          ...{
            cost: factor / 4,
            latencyMs: factor * testIdx,
            response: { tokenUsage: { total: 100 * factor } },
            ...more,
          },
        })),
      ),
    },
  });
const inspectLogs = { 'a.json': inspect('ash', 1), 'b.json': inspect('elm', 2) };

test.each([
  ['cost', 0.25],
  ['tokens', 100],
  ['latency', 1],
])("a log's %s is the model's own, without its judge's", async (costColumn, first) => {
  for (const content of [inspectLogs, promptfoo()])
    expect((await read(content, { costColumn })).costs).toEqual([[first, 2 * first]]);
});

test("a log's fields go by their own names too, and a cache is warned of", async () => {
  for (const [costColumn, first] of [
    ['output_tokens', 7],
    ['steps', 1],
  ])
    expect((await read(inspectLogs, { costColumn })).costs).toEqual([[first, 2 * first]]);
  expect((await read(promptfoo({ response: { cached: true } }), { costColumn: 'latencyMs' })).codes).toEqual([
    'cached-costs',
  ]);
});

test.each([
  ['invalid-cost', long.replace(/40$/, '-1'), { costColumn }, { row: 9, column: 'usd' }],
  ['invalid-cost', long.replace(/40$/, '$40'), { costColumn }, { row: 9, column: 'usd' }],
  ['missing-cost', long.replace(/40$/, ''), { costColumn }, { row: 9, column: 'usd' }],
  [
    'missing-cost',
    { 'ash.csv': 'id,loss,usd\n1,1,1\n2,2,1\n3,1,1', 'elm.csv': 'id,loss\n1,1\n2,3\n3,1' },
    { costColumn },
    /no cost for "elm"/,
  ],
  ['missing-cost', promptfoo({ cost: undefined }), { costColumn: 'cost' }, /records no cost/],
  ['unknown-column', long, { costColumn: 'price' }, { option: 'costColumn' }],
  ['unused-option', 'ash,elm,usd\n1,2,3\n2,1,3\n1,1,3', { costColumn }, { option: 'costs' }],
  ['conflicting-options', long, { costColumn, costs: 'ash=1,elm=2' }, /not both/],
  ['missing-cost', long, { costs: 'ash=1' }, /no cost for "elm"/],
  ['unknown-model', long, { costs: 'ash=1,elk=2' }, /"elk".*nearest is "elm"/],
  ['invalid-option', long, { costs: { ash: 1, elm: -2 } }, /"-2" for "elm"/],
  ['invalid-option', long, { costs: { ash: 1, elm: null } }, /"null" for "elm"/],
  ['invalid-option', long, { costs: 'ash=1,elm=2,ash=3' }, /"ash" twice/],
  ['invalid-option', long, { costs: '1,2' }, /like small=0.1/],
  ['unused-option', long, { costs: 'ash=1,elm=2', method: 'sequential' }, /A race cannot use costs/],
])('is refused as %s (%#)', async (code, content, options, rest) => {
  const expected = rest instanceof RegExp ? { detail: expect.stringMatching(rest) } : rest;
  expect(await refusal(content, options)).toMatchObject({ code, ...expected });
});
