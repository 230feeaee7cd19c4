import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/engine/question/limits.js';
import { toProblem } from '../../src/errors.js';
import { readLosses } from '../../src/input/read.js';
import { fixture, jsonLines, MODELS, ROWS, read, refusal, rowsOf } from './support.js';

const columns = MODELS.map((_, model) => ROWS.map((row) => row[model]));
const lists = Object.fromEntries(MODELS.map((name, model) => [name, columns[model]]));
const records = ROWS.map((row, id) => ({
  id: `q${id}`,
  ...Object.fromEntries(MODELS.map((name, at) => [name, row[at]])),
}));
const long = ROWS.flatMap((row, sample) => row.map((loss, at) => ({ model: MODELS[at], sample, loss })));

const ways = {
  'as JSON': {
    read: (request) => read(JSON.stringify(request, null, 1)),
    refusal: (request) => refusal(JSON.stringify(request)),
  },
  'in memory': {
    read(request) {
      const { matrix, ...question } = readLosses(request, DEFAULT_LIMITS);
      return { ...question, models: matrix.models, rows: rowsOf(matrix) };
    },
    refusal(request) {
      try {
        return readLosses(request, DEFAULT_LIMITS);
      } catch (error) {
        return toProblem(error);
      }
    },
  },
};

describe.each(Object.entries(ways))('a request %s', (_, way) => {
  test.each(
    Object.entries({
      rows: { losses: ROWS, models: MODELS },
      lists: { losses: lists },
      records: { losses: records },
      'long records': { losses: long },
      'a row per model': { losses: columns, models: MODELS, layout: 'transposed' },
      'lists that models picks from': { losses: { other: [1, 2, 3, 4], ...lists }, models: MODELS },
      'a column ignored': { losses: ROWS.map((row) => [9, ...row]), models: ['x', ...MODELS], ignoreColumns: 'x' },
      'a sample dropped': { losses: [[1, null, 1], ...ROWS], models: MODELS, missing: 'drop-samples' },
      'signed errors': { losses: ROWS.map((row) => row.map((value) => -value)), models: MODELS, loss: 'absolute' },
    }),
  )('with %s', async (_, request) => {
    expect(await way.read({ ...request, alpha: 0.1 })).toMatchObject({
      models: MODELS,
      rows: ROWS,
      options: { alpha: 0.1 },
    });
  });

  test('has no id columns guessed', async () => {
    const losses = Array.from({ length: 12 }, (_, row) => [row, 0.5 / (row + 1), true, 1e-150 * row]);
    const models = ['id', '__proto__', 'date', 'Unnamed: 0'];
    expect(await way.read({ losses, models })).toMatchObject({ models, rows: losses.map((row) => row.map(Number)) });
    expect((await way.read({ losses })).models).toEqual(['0', '1', '2', '3']);
  });

  test.each([
    [
      {
        losses: [
          [1, 2],
          [3, null],
          [5, 6],
        ],
      },
      { status: 422, code: 'missing-values', row: 2, column: '1' },
    ],
    [
      {
        losses: [
          [1, 2],
          [3, '4'],
          [5, 6],
        ],
        models: ['a', 'b'],
      },
      { status: 422, code: 'not-a-number', row: 2, column: 'b' },
    ],
    [
      {
        losses: [
          [1, 2],
          [3, ' '],
          [5, 6],
        ],
      },
      { code: 'not-a-number', row: 2 },
    ],
    [
      {
        losses: [
          [1, 2],
          [3, [4]],
          [5, 6],
        ],
      },
      { code: 'not-a-number', row: 2 },
    ],
    [
      {
        losses: [
          [1, 2, 3],
          [4, 5, 'x'],
        ],
        layout: 'transposed',
      },
      { code: 'not-a-number', row: 2, column: '2' },
    ],
    [{ losses: { a: [1, 2, 3], b: ['x', 'y', 'z'], c: [3, 2, 1] } }, { code: 'not-a-number', row: 1, column: 'b' }],
    [{ losses: [[1, 2], [3], [5, 6]] }, { status: 422, code: 'ragged-rows', row: 2 }],
    [
      {
        losses: [
          [1, 2],
          [3, 4, 5],
          [5, 6],
        ],
      },
      { code: 'ragged-rows', row: 2 },
    ],
    [{ losses: [[1, 2], 3, [5, 6]] }, { code: 'ragged-rows', row: 2 }],
    [{ losses: { a: [1, 2, 3], b: [1, 2] } }, { code: 'ragged-rows', column: 'b' }],
    [{ losses: [[1], [2], [3]] }, { code: 'too-few-models' }],
    [{ losses: [] }, { code: 'too-few-samples' }],
    [{ losses: {} }, { code: 'too-few-samples' }],
    [{ losses: [[], [], []] }, { code: 'too-few-models' }],
    ...[[[0.3, 0.4]], [0.3, 0.4, 0.5], { a: 0.3, b: 0.4 }].map((losses) => [
      { losses },
      { code: 'too-few-samples', detail: expect.stringContaining('a loss for each sample') },
    ]),
    [{ losses: ROWS, models: ['a', 'b', 'a'] }, { code: 'repeated-model' }],
    [
      { losses: columns, models: MODELS },
      { code: 'wrong-model-count', option: 'layout' },
    ],
    [
      { losses: ROWS, models: [1, 2, 3] },
      { status: 400, code: 'invalid-models' },
    ],
    [{ losses: 'many' }, { status: 400, code: 'invalid-losses' }],
    [{ losses: null }, { status: 400, code: 'invalid-losses' }],
    [
      { losses: ROWS, alhpa: 0.1 },
      { status: 400, code: 'unknown-option', option: 'alpha' },
    ],
    [
      { losses: ROWS, alpha: '0.1' },
      { status: 400, code: 'invalid-option' },
    ],
    [
      { losses: ROWS, missing: 'fill' },
      { status: 400, option: 'fillValue' },
    ],
  ])('refuses %j', async (request, problem) => {
    expect(await way.refusal(request)).toMatchObject(problem);
  });
});

test("typed arrays serve as rows or columns, and the caller's are left alone", () => {
  const { read: inMemory, refusal: refused } = ways['in memory'];
  const losses = ROWS.map((row) => Float32Array.from(row));
  expect(inMemory({ losses, loss: 'squared' }).rows).toEqual(ROWS.map((row) => row.map((value) => value ** 2)));
  expect(losses.map((row) => [...row])).toEqual(ROWS);
  expect(inMemory({ losses: { a: Int8Array.of(1, 2, 3), b: BigInt64Array.of(4n, 5n, 6n) } }).rows[2]).toEqual([3, 6]);
  expect(refused({ losses: [...ROWS, [1, Number.NaN, 1]] })).toMatchObject({ code: 'missing-values', row: 5 });
  expect(refused({ losses: [...ROWS, [1, 1 / 0, 1]] })).toMatchObject({ code: 'value-out-of-range', row: 5 });
});

test.each(
  Object.entries({
    lists: JSON.stringify(lists),
    records: JSON.stringify(records),
    'wrapped records': JSON.stringify({ made: 'today', results: records }),
    'rows under a header': JSON.stringify([MODELS, ...ROWS]),
    'JSON Lines': `\ufeff${jsonLines(records).replaceAll('\n', '\r\n\r\n')}`,
    'JSON Lines of rows': jsonLines([MODELS, ...ROWS]),
    'JSON Lines with nested fields': jsonLines(
      long.map(({ loss, ...rest }) => ({ ...rest, metrics: { loss }, tags: [1] })),
    ),
    ...Object.fromEntries(
      ['columns', 'index', 'records', 'split', 'table'].map((orient) => [
        `pandas' ${orient}`,
        fixture(`pandas-${orient}.json`),
      ]),
    ),
  }),
)('a file of %s', async (_, content) => {
  expect(await read(content)).toMatchObject({ models: MODELS, rows: ROWS });
});

test('keys keep their order and their escapes, and none is lost', async () => {
  const text = '{"losses": {"10": [1,2,3], "2": [4,5,6], "__proto__": [7,8,9], "\\u00e9\\"]": [0,0,1]}}';
  expect((await read(text)).models).toEqual(['10', '2', '__proto__', 'é"]']);
  expect((await refusal('{"losses": {"a": [1,2,3], "b": [4,5,6], "a": [7,8,9]}}')).code).toBe('repeated-model');
  expect((await refusal('[{"a": 1, "b": 2, "a": 3}]')).code).toBe('repeated-column');
});

test("Python's NaN and Infinity are named for what they are", async () => {
  expect(await refusal('{"losses": [[1,2],[NaN,4],[5,6]]}')).toMatchObject({ code: 'missing-values', row: 2 });
  expect(await refusal('{"losses": [[1,2],[3,4],[5,-Infinity]]}')).toMatchObject({
    code: 'value-out-of-range',
    row: 3,
  });
});

test('options come from the body and from outside it, but not from both', async () => {
  const body = JSON.stringify({ losses: ROWS, alpha: 0.2 });
  expect((await read(body, { seed: 4 })).options).toMatchObject({ alpha: 0.2, seed: 4 });
  expect((await refusal(body, { alpha: 0.1 })).code).toBe('conflicting-options');
});

test.each([
  [{ loses: ROWS }, 'losses'],
  [{ Losses: lists, alpha: 0.1 }, 'losses'],
  [{ loss: ROWS, models: MODELS }, 'losses'],
  [{ losses: ROWS, model: MODELS }, 'models'],
  [{ scores: ROWS }, 'losses'],
  [{ alpha: 0.1 }, 'losses'],
  [{}, 'losses'],
])('%j is a 400 that names %s', async (body, name) => {
  expect(await refusal(JSON.stringify(body))).toMatchObject({
    status: 400,
    detail: expect.stringContaining(`"${name}"`),
  });
});

test.each([
  '{',
  '{"losses": [[1,2],[3,4],[5,6]]',
  '{"losses": [[1,2],[3,4],[5,6],]}',
  '{"losses": [[1,2],[3 4],[5,6]]}',
  '{"losses": [[1,2],[3,,4],[5,6]]}',
  '{"losses": [[1,2] [3,4],[5,6]]}',
  '{"losses": [[1,2],[3,4x],[5,6]]}',
  '{"losses": [[1,2],[3,4},[5,6]]}',
  '{"losses": [[1,2],[3,4],[5,6]]} x',
  '{"losses": [[1,2],[3,4],[5,6]],}',
  "{'losses': [[1,2],[3,4],[5,6]]}",
  '{"a": 1, "b": 2}\n{"a": 1, "b"',
  '// my losses\n{"losses": [[1,2],[3,4],[5,6]]}',
  '['.repeat(100_000),
])('malformed JSON %#', async (text) => {
  expect(await refusal(text)).toMatchObject({ status: 400, code: 'malformed-json' });
});
