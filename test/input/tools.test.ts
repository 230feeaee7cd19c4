// Expected values follow each tool's own definitions. cases/ has one plain request for each.
import { crc32 } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { directionOf } from '../../src/input/tools/helm-directions.js';
import { delimited, read, refusal } from './support.js';

const json = (value) => JSON.stringify(value).replaceAll('"NaN"', 'NaN');
const column = ({ rows }, model = 0) => rows.map((row) => row[model]);

describe('Inspect', () => {
  const EPOCHS = [
    ['C', 'I', 'I', 'I'],
    ['P', 'C', 'NaN', 'C'],
    ['I', 'NaN', 'NaN', 'NaN'],
  ];
  const header = (model, reducer, more = {}) => ({
    status: 'success',
    eval: { task: 't', model, config: { epochs_reducer: reducer && [reducer] } },
    ...more,
  });
  const samplesOf = (epochs, scorer = 'match') =>
    epochs.flatMap((values, id) =>
      values.map((value, epoch) => ({ id, epoch: epoch + 1, scores: { [scorer]: { value } } })),
    );
  const logs = (reducer, more = {}, scorer = undefined) =>
    Object.fromEntries(
      ['a', 'b'].map((model) => [
        `${model}.json`,
        json({ ...header(model, reducer, more), samples: samplesOf(EPOCHS, scorer) }),
      ]),
    );

  test.each([
    [undefined, [0.25, 2.5 / 3, 0]],
    ['median', [0, 1, 0]],
    ['mode', [0, 1, 0]],
    ['max', [1, 1, 0]],
    ['at_least_2', [0, 1, 0]],
    ['pass_at_1', [0.25, 2 / 3, 0]],
    ['pass_at_2', [0.5, 1, -1]],
    ['pass_k_2', [0, 1 / 3, -1]],
  ])('reduces the scored epochs by %s', async (reducer, expected) => {
    const options = expected.includes(-1) ? { missing: 'fill', fillValue: -1 } : {};
    const found = await read(logs(reducer), options);
    expect(column(found)).toEqual(expected.map((value) => expect.closeTo(value, 12)));
    expect(found.codes).toContain('unscored-epochs');
  });

  test("takes a custom reducer's scores from the log, or asks", async () => {
    const reductions = [
      { scorer: 'match', reducer: 'mine', samples: ['C', 0.125, 0].map((value, sample_id) => ({ sample_id, value })) },
    ];
    expect(column(await read(logs('mine', { reductions })))).toEqual([1, 0.125, 0]);
    expect(await refusal(logs('mine'))).toMatchObject({
      code: 'unknown-reducer',
      suggestions: [{ options: { repeats: 'mean' } }],
    });
  });

  test('asks for the direction of a scorer that is named like a loss', async () => {
    expect((await refusal(logs(undefined, {}, 'word_error'))).code).toBe('objective-needed');
  });

  /** A zip whose members are zstd frames of one raw block (RFC 8878, 3.1.1), under method 93. */
  function zstdZip(members) {
    const framed = ([name, text]) => {
      const frame = Buffer.concat([Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0xa0]), Buffer.alloc(7), Buffer.from(text)]);
      frame.writeUInt32LE(text.length, 5);
      frame.writeUIntLE(8 * text.length + 1, 9, 3);
      return [name, frame];
    };
    const zip = Buffer.from(zipSync(Object.fromEntries(Object.entries(members).map(framed)), { level: 0 }));
    let at = 0;
    for (const text of Object.values(members)) {
      at = zip.indexOf('PK\x01\x02', at + 1, 'latin1');
      zip.writeUInt16LE(93, at + 10);
      zip.writeUInt32LE(crc32(text), at + 16);
      zip.writeUInt32LE(text.length, at + 24);
    }
    return zip;
  }

  test('reads an .eval in zstd, and the journal of one that did not end, where a later entry replaces an earlier', async () => {
    const samples = samplesOf([['C'], ['P'], ['I']]);
    const found = await read({
      'a.eval': zstdZip({ 'header.json': json(header('a')), 'summaries.json': json(samples) }),
      'b.eval': zstdZip({
        '_journal/start.json': json({ eval: header('b').eval }),
        '_journal/summaries/10.json': json(samplesOf([['I']])),
        '_journal/summaries/9.json': json(samples),
      }),
      'c.eval': zstdZip({ 'header.json': json({ ...header('c'), status: 'error' }) }),
    });
    expect(found).toMatchObject({
      models: ['a', 'b'],
      rows: [
        [1, 0],
        [0.5, 0.5],
        [0, 0],
      ],
      codes: ['skipped-files', 'unfinished-run'],
    });
  });

  test('takes the latest run of a task, where the model has other tasks', async () => {
    const log = (model, task, created, value) =>
      json({ eval: { model, task, created }, samples: samplesOf([[value], [value]]) });
    const files = {
      1: log('a', 't', '2', 'P'),
      2: log('a', 't', '1', 'I'),
      3: log('a', 'u', '1', 'C'),
      4: log('b', 't', '1', 'I'),
      5: log('b', 'u', '1', 'I'),
    };
    expect(column(await read(files))).toEqual([0.5, 0.5, 1, 1]);
    expect(column(await read(files, { modelColumn: 'model', repeats: 'mean' }))).toEqual([0.25, 0.25, 1, 1]);
  });
});

test('HELM: entries of one instance are merged, trials averaged, and perturbed copies left out', async () => {
  const stat = (name, mean, split = 'test') => ({ name: { name, split }, mean });
  const stats = (hit) =>
    json(
      [0, 1, 2].flatMap((id) => [
        ...[0, 1].map((train_trial_index) => ({
          instance_id: `id${id}`,
          train_trial_index,
          stats: [stat('exact_match', Number(id + train_trial_index > hit), id ? 'test' : 'valid')],
        })),
        { instance_id: `id${id}`, train_trial_index: 0, stats: [stat('toxic_frac', id / 4)] },
        {
          instance_id: `id${id}`,
          train_trial_index: 0,
          perturbation: { name: 'typos' },
          stats: [stat('exact_match', 9)],
        },
      ]),
    );
  const files = {
    'runs/law,model=org_a/per_instance_stats.json': stats(0),
    'runs/law,model=org_a/run_spec.json': json({
      name: 'law,model=org_a',
      adapter_spec: { model: 'org/a' },
      scenario_spec: {},
    }),
    'runs/law,model=org_a/stats.json': json([stat('exact_match', 0.8)]),
    'runs/law,model=org_b/per_instance_stats.json': stats(1),
  };
  expect((await refusal(files)).suggestions[0].options).toEqual({ valueColumn: 'exact_match' });
  expect(await read(files, { valueColumn: 'exact_match' })).toMatchObject({
    models: ['org/a', 'org_b'],
    rows: [
      [0.5, 0],
      [1, 0.5],
      [1, 1],
    ],
    options: { objective: 'max' },
    codes: ['skipped-files', 'pooled-splits', 'averaged-repeats'],
  });
  expect((await read(files, { valueColumn: 'toxic_frac', where: 'train_trial_index=0' })).options.objective).toBe(
    'min',
  );
});

describe('SWE-bench', () => {
  test("a leaderboard's lists give the instances that any of them names", async () => {
    const files = {
      'a/results/results.json': json({ no_generation: ['x'], resolved: ['y', 'z'] }),
      'b/results/results.json': json({ no_generation: [], resolved: ['x'] }),
    };
    expect(await read(files)).toMatchObject({
      models: ['a', 'b'],
      rows: [
        [0, 1],
        [1, 0],
        [1, 0],
      ],
      codes: ['unlisted-samples'],
    });
  });

  test('predictions beyond the data set are no samples', async () => {
    const report = (resolved_ids, unresolved_ids) =>
      json({ total_instances: 3, submitted_instances: 4, submitted_ids: [...'wxyz'], resolved_ids, unresolved_ids });
    expect((await read({ a: report(['x'], ['y', 'z']), b: report(['x', 'y'], ['z']) })).rows).toEqual([
      [1, 1],
      [0, 1],
      [0, 0],
    ]);
  });

  test("each instance's own report is named after its model's folder", async () => {
    const report = (model, id) => [
      `logs/run/${model}/${id}/report.json`,
      json({ [id]: { patch_successfully_applied: true, resolved: id <= model } }),
    ];
    const files = Object.fromEntries([...'ab'].flatMap((model) => [...'abc'].map((id) => report(model, id))));
    expect(await read(files)).toMatchObject({
      models: ['a', 'b'],
      rows: [
        [1, 1],
        [0, 1],
        [0, 0],
      ],
      options: { objective: 'max' },
    });
  });
});

test('EvalPlus: "plus" needs the base tests too, and solutions are averaged', async () => {
  const tasks = [
    [
      ['pass', 'pass'],
      ['pass', 'fail'],
    ],
    [['fail', 'pass']],
    [['timeout', 'timeout']],
  ];
  const text = json({
    eval: Object.fromEntries(
      tasks.map((task, id) => [id, task.map(([base_status, plus_status]) => ({ base_status, plus_status }))]),
    ),
  });
  const files = { 'a_eval_results.json': text, 'b.eval_results.json': text };
  expect(await read(files)).toMatchObject({
    models: ['a', 'b'],
    rows: [
      [0.5, 0.5],
      [0, 0],
      [0, 0],
    ],
    options: { objective: 'max' },
  });
  expect(column(await read(files, { valueColumn: 'base' }))).toEqual([1, 0, 0]);
});

test('AlpacaEval: 0 is a draw, -1 is missing, and baselines are not mixed', async () => {
  const annotations = (generator_2, preferences, generator_1 = 'base') =>
    preferences.map((preference, at) => ({ instruction: `i${at}`, generator_1, generator_2, preference }));
  const both = [...annotations('a', [0, 2, 1, -1]), ...annotations('b', [1, 1, 1.25, 2])];
  expect((await read(json(both), { missing: 'drop-samples' })).rows).toEqual([
    [1.5, 1],
    [2, 1],
    [1, 1.25],
  ]);
  expect((await refusal(json([...both, ...annotations('c', [2, 2, 2, 2], 'weak')]))).choices).toEqual([
    'generator_1=base',
    'generator_1=weak',
  ]);
});

test('Ragas: a metric is asked for, and noise sensitivity is lower when better', async () => {
  const table = (shift) =>
    delimited([
      'user_input,response,faithfulness,noise_sensitivity(mode=relevant)',
      ...[1, 2, 3].map((at) => [`q${at}`, `r${at}${shift}`, at / 4, shift]),
    ]);
  const files = { 'a.csv': table(0.25), 'b.csv': table(0.5) };
  const { suggestions } = await refusal(files);
  expect(
    await Promise.all(suggestions.map(async ({ options }) => (await read(files, options)).options.objective)),
  ).toEqual(['max', 'min']);
});

test('trec_eval: counts have no direction, and topics that only its averages count are said to be', async () => {
  const run = (name, value) =>
    [
      ...[1, 2, 3].flatMap((topic) => [
        ['map', topic, value],
        ['num_ret', topic, 9],
      ]),
      ['runid', 'all', name],
      ['num_q', 'all', 4],
    ]
      .map(([measure, ...rest]) => `${[measure.padEnd(22), ...rest].join('\t')}\n`)
      .join('');
  const files = { 1: run('bm25', 0.25), 2: run('dense', 0.5) };
  expect(await read(files, { valueColumn: 'map' })).toMatchObject({
    models: ['bm25', 'dense'],
    options: { objective: 'max' },
    codes: ['unlisted-samples'],
  });
  expect((await refusal(files, { valueColumn: 'num_ret' })).code).toBe('objective-needed');
});

test('Nixtla: bounds, quantiles and medians beside a model are no models', async () => {
  const text = delimited([
    'unique_id,ds,cutoff,A,A-median,A-lo-80.0,A_ql0.9,B-median,y',
    ...[1, 2, 3].map((day) => ['s', `2031-01-0${day}`, '2030-12-31', 1.5, 0, 0, 9, 4 - day, 2]),
  ]);
  expect((await refusal(text)).suggestions[0].options).toEqual({ truthColumn: 'y', loss: 'squared' });
  expect(await read(text, { loss: 'absolute' })).toMatchObject({
    models: ['A', 'B-median'],
    rows: [
      [0.5, 1],
      [0.5, 0],
      [0.5, 1],
    ],
  });
});

test("promptfoo: a judge's failure that an older version does not mark is missing too", async () => {
  const results = [0, 1, 2, 3].flatMap((testIdx) =>
    ['a', 'b'].map((id) => {
      const reason = id === 'a' && testIdx === 0 ? 'Could not extract JSON from llm-rubric response' : 'Too terse';
      return {
        provider: { id },
        testIdx,
        success: false,
        score: 0,
        failureReason: 1,
        gradingResult: { componentResults: [{ pass: false, reason }] },
      };
    }),
  );
  expect((await refusal(json({ results: { results } }))).detail).toMatch(/judge failed to grade 1 answer.*"a" lacks 1/);
});

describe('Inspect: task_args', () => {
  const log = (model, task_args, grades) => [
    `${model}-${Object.values(task_args)}.json`,
    JSON.stringify({
      status: 'success',
      eval: { model, task: 'quiz', task_args },
      samples: [...grades].map((value, id) => ({ id, epoch: 1, scores: { match: { value } } })),
    }),
  ];
  const readLogs = (...logs) => read(Object.fromEntries(logs));

  test('make another task where several models have several', async () => {
    const found = await readLogs(
      log('a', { level: 1 }, 'CC'),
      log('a', { level: 2 }, 'II'),
      log('b', { level: 2 }, 'CI'),
      log('b', { level: 1 }, 'IC'),
    );
    expect(found).toMatchObject({
      models: ['a', 'b'],
      rows: [
        [1, 0],
        [1, 1],
        [0, 1],
        [0, 0],
      ],
      codes: [],
    });
  });

  test("that differ between models are warned of, and a lone model's variants compete", async () => {
    expect((await readLogs(log('a', { level: 1 }, 'CCI'), log('b', { level: 2 }, 'CII'))).codes).toEqual([
      'different-documents',
    ]);
    expect((await readLogs(log('a', { prompt: 1 }, 'CCI'), log('a', { prompt: 2 }, 'CII'))).models).toHaveLength(2);
  });
});

test.each([
  ['medec_error_sentence_accuracy', 'max'],
  ['air_score', 'max'],
  ['expected_lpips_score', 'min'],
  ['nsfw_frac_given_toxic_prompt=True', 'min'],
  ['my_own_error_recall', undefined],
])("HELM: the direction of %s is %s, as in HELM's schemas", (stat, direction) => {
  expect(directionOf(stat)).toBe(direction);
});

test("SWE-bench: another harness's several trials are not read as its report", async () => {
  const file = (resolved) =>
    JSON.stringify({
      results: [0, 1, 2].flatMap((id) =>
        [1, 2].map((trial) => ({ task_id: `t${id}`, trial, is_resolved: trial <= resolved })),
      ),
      resolved_ids: ['t0', 't1', 't2'],
      unresolved_ids: resolved < 2 ? ['t0', 't1', 't2'] : [],
    });
  const found = await read({ 'a.json': file(1), 'b.json': file(2) }, { repeats: 'mean', objective: 'max' });
  expect([found.input.format, found.rows[0]]).toEqual(['json', [0.5, 1]]);
});
