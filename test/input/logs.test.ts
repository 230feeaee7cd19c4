import { describe, expect, test } from 'vitest';
import { jsonLines, read, refusal } from './support.js';

describe('lm-evaluation-harness', () => {
  const [early, late] = ['2025-01-02T03-04-05.678', '2025-01-02T09-00-00.001'];
  const line = (doc_id, filter, scores) => ({
    doc_id,
    doc: { id: 9 },
    target: 1,
    filtered_resps: ['x'],
    filter,
    metrics: Object.keys(scores),
    doc_hash: `h${doc_id}`,
    ...scores,
  });
  const results = (model_name, higher = true) =>
    JSON.stringify({ results: {}, higher_is_better: { maths: { exact_match: higher } }, model_name });
  const maths = (strict) =>
    jsonLines([
      ...strict.map((exact_match, id) => line(id, 'strict-match', { exact_match })),
      ...strict.map((_, id) => line(id, 'flexible-extract', { exact_match: 1 })),
    ]);
  const logic = (scores, order) => jsonLines(order.map((id) => line(id, 'none', { exact_match: scores[id] })));
  const files = {
    [`samples_maths_${early}.jsonl`]: maths([1, 0]),
    [`samples_logic_${early}.jsonl`]: logic([0, 1], [0, 1]),
    [`samples_logic_${late}.jsonl`]: logic([1, 0], [1, 0]),
    [`samples_maths_${late}.jsonl`]: maths([0, 0]),
    [`results_${late}.json`]: results('org/small'),
    [`results_${early}.json`]: results('org/large'),
  };
  const strict = { where: 'filter=strict-match' };

  test('asks which filter, even when repeats may be averaged', async () => {
    for (const options of [{}, { repeats: 'mean' }, { where: 'filter=strict' }]) {
      expect(await refusal(files, options)).toMatchObject({
        option: 'where',
        choices: ['filter=strict-match', 'filter=flexible-extract'],
      });
    }
  });

  test('pairs by task and document, and keeps tasks with one filter', async () => {
    expect(await read(files, strict)).toMatchObject({
      models: ['org/large', 'org/small'],
      rows: [
        [1, 0],
        [0, 0],
        [0, 1],
        [1, 0],
      ],
      options: { objective: 'max' },
      input: { format: 'lm-eval' },
      codes: [],
    });
  });

  test('takes the direction from the results, and asks which metric', async () => {
    const two = (values) =>
      jsonLines(values.map((exact_match, id) => line(id, 'none', { exact_match, acc: 1, bleu: ['a', 'b'] })));
    const logs = {
      [`samples_maths_${early}.jsonl`]: two([1, 2, 3]),
      [`samples_maths_${late}.jsonl`]: two([4, 5, 6]),
      [`results_${early}.json`]: results('a', false),
    };
    expect(await refusal(logs)).toMatchObject({ option: 'valueColumn', choices: ['exact_match', 'acc'] });
    expect(await read(logs, { valueColumn: 'exact_match' })).toMatchObject({
      models: ['a', late],
      rows: [
        [1, 4],
        [2, 5],
        [3, 6],
      ],
      options: { objective: 'min' },
      codes: ['unnamed-models'],
    });
  });

  test('warns when an id stands for different documents', async () => {
    const name = `samples_logic_${late}.jsonl`;
    expect((await read({ ...files, [name]: files[name].replace('h1', 'other') }, strict)).codes).toEqual([
      'different-documents',
    ]);
  });

  test('refuses results without their samples, and other files among the logs', async () => {
    expect(await refusal(results('a'))).toMatchObject({
      code: 'no-samples',
      detail: expect.stringContaining('--log_samples'),
    });
    expect((await refusal({ ...files, 'results_2025-03-03T00-00-00.json': results('c') })).code).toBe('no-samples');
    expect(await refusal({ ...files, 'more.csv': 'a,b\n1,2' })).toMatchObject({
      code: 'mixed-files',
      file: 'more.csv',
    });
  });
});

describe('Inspect', () => {
  const log = (model, epochs, scoresOf = (value) => ({ match: { value } }), status = 'success') =>
    JSON.stringify({
      version: 2,
      status,
      eval: { task: 'quiz', model },
      samples: epochs.flatMap((values, epoch) =>
        values.map((value, id) => ({ id, epoch: epoch + 1, scores: scoresOf(value) })),
      ),
    });
  const a = log('a', [
    ['C', 'P', 'I'],
    ['I', 'C', 'N'],
  ]);

  test('averages epochs, and reads grades as Inspect does', async () => {
    const found = await read({ 'a.json': a, 'b.json': log('b', [[true, 'No', '0.25']]) });
    expect(found).toMatchObject({
      models: ['a', 'b'],
      rows: [
        [0.5, 1],
        [0.75, 0],
        [0, 0.25],
      ],
      options: { objective: 'max' },
    });
  });

  test('keeps runs of one model apart', async () => {
    expect(await read({ 'a.json': a, 'b.json': log('a', [[1, 1, 0]]) })).toMatchObject({
      models: ['a (1)', 'a (2)'],
      codes: expect.arrayContaining(['repeated-runs']),
    });
  });

  test('asks which score', async () => {
    const files = {
      'a.json': log('a', [[1, 2, 3]], (f1) => ({ rubric: { value: { f1, style: 0 } } })),
      'b.json': log('b', [[4, 5, 6]], (f1) => ({ rubric: { value: { style: 0, f1 } } })),
    };
    expect(await refusal(files)).toMatchObject({ option: 'valueColumn', choices: ['rubric.f1', 'rubric.style'] });
    expect((await read(files, { valueColumn: 'rubric.f1' })).rows).toEqual([
      [1, 4],
      [2, 5],
      [3, 6],
    ]);
  });

  test('makes no zero of an unscored sample or an unknown grade', async () => {
    const failed = log('b', [['C', null, 'C']], (value) => (value ? { match: { value } } : undefined), 'error');
    expect((await refusal({ 'a.json': a, 'b.json': failed })).code).toBe('missing-values');
    expect((await read({ 'a.json': a, 'b.json': failed }, { missing: 'fill', fillValue: 0 })).codes).toContain(
      'unfinished-run',
    );
    expect(await refusal({ 'a.json': a, 'b.json': log('b', [['C', 'great', 'C']]) })).toMatchObject({
      code: 'not-a-number',
      file: 'b.json',
      row: 2,
    });
  });
});

describe('promptfoo', () => {
  const result = (id, promptIdx, testIdx, score, more = {}) => ({
    provider: { id, label: '' },
    promptId: 'p',
    promptIdx,
    testIdx,
    vars: { n: testIdx % 3 },
    score,
    success: score === 1,
    failureReason: score === 1 ? 0 : 1,
    ...(score < 1 && { error: 'Expected something else' }),
    ...more,
  });
  const results = [0, 1, 2].flatMap((testIdx) => [result('a', 0, testIdx, testIdx / 2), result('b', 1, testIdx, 1)]);
  const output = (all) => JSON.stringify({ evalId: 'e', results: { version: 3, results: all } });
  const rows = [
    [0, 1],
    [0.5, 1],
    [1, 1],
  ];

  test.each([output, jsonLines])('counts wrong answers as scored (%#)', async (write) => {
    expect(await read(write(results))).toMatchObject({ models: ['a', 'b'], rows, options: { objective: 'max' } });
    expect((await read(write(results), { valueColumn: 'success' })).rows).toEqual([
      [0, 1],
      [0, 1],
      [1, 1],
    ]);
  });

  test('counts a failed call as missing', async () => {
    expect((await refusal(output(results.with(1, result('b', 1, 0, 0, { failureReason: 2 }))))).code).toBe(
      'missing-values',
    );
  });

  test('makes a model of each provider and prompt', async () => {
    const prompted = results.map((one) => ({
      ...one,
      provider: { id: 'a' },
      promptId: `p${one.promptIdx}`,
      prompt: { label: ['terse', 'chatty'][one.promptIdx] },
    }));
    expect(await read(output(prompted))).toMatchObject({ models: ['a / terse', 'a / chatty'], rows });
    expect((await read(output(results.map((one) => ({ ...one, provider: { id: 'a' } }))))).models).toEqual([
      'a',
      'a #2',
    ]);
  });

  test('does not count --repeat as more tests', async () => {
    const repeated = output([...results, ...results.map((one) => ({ ...one, testIdx: one.testIdx + 3 }))]);
    expect(await refusal(repeated)).toMatchObject({ code: 'repeated-samples', column: 'testIdx' });
    expect((await read(repeated, { repeats: 'mean' })).rows).toEqual(rows);
  });

  test('follows a contrary objective, with a warning', async () => {
    expect(await read(output(results), { objective: 'min' })).toMatchObject({
      options: { objective: 'min' },
      codes: ['contrary-objective'],
    });
  });
});
