// Advice needs evidence, refusals about roles have fields, and another score in the files is told of.
import { describe, expect, test } from 'vitest';
import { delimited, MODELS, read, refusal } from './support.js';

const range = (length) => [...Array(length).keys()];
const lossOf = (model, at) =>
  Number((1 + model / 3 + ((at * 7) % 11) / 10 + ((at * (model + 3)) % 5) / 100).toFixed(3));
const long = (header, cells) =>
  delimited([
    header,
    ...range(12).flatMap((at) => MODELS.flatMap((name, model) => cells(name, at, lossOf(model, at), model))),
  ]);
const byModel = (make) => Object.fromEntries(MODELS.flatMap(make));
const firstOf = async (content, options) => (await refusal(content, options)).suggestions?.[0];

describe('a suggestion', () => {
  test('says what it compares', async () => {
    const text = long('agent,task_id,trial,error', (name, at, loss) =>
      range(5).map((trial) => [name, `t${at}`, trial, loss]),
    );
    expect((await firstOf(text)).summary).toBe(
      'Compares error for 3 models (forest, net, ...) on 12 samples (task_id), averaging 5 runs.',
    );
  });

  test.each([
    ['names', 'team', (name) => name],
    ['a few codes', 'arm', (_, model) => model],
  ])('takes %s with the same samples for models', async (_, column, cell) => {
    const text = long(`${column},id,loss`, (name, at, loss, model) => [[cell(name, model), `q${at}`, loss]]);
    expect((await firstOf(text)).options).toEqual({ modelColumn: [column] });
  });

  test.each([
    ['counts for models', long('num_steps,id,loss', (_, at, loss, model) => [[10 * model, `q${at}`, loss]])],
    ['ids for models', long('rater_id,item,loss', (name, at, loss) => [[name, `q${at}`, loss]])],
    [
      'one of two columns that could be the model',
      long('team,shop,id,loss', (name, at, loss) => ['x', 'y'].map((shop) => [name, shop, `q${at}`, loss])),
    ],
    [
      'an average over what may be a setting',
      long('model,id,beam,loss', (name, at, loss) => [1, 4, 8].map((beam) => [name, at, beam, loss])),
    ],
    [
      'an average over a setting that looks measured',
      long('model,id,heat,loss', (name, at, loss) => [0.2, 0.7].map((heat) => [name, at, heat, loss + heat])),
    ],
    [
      'a key with what may be a setting',
      long('model,game,beam,loss', (name, at, loss) => [1, 4, 8].map((beam) => [name, `g${at}`, beam, loss])),
    ],
    ['a truth of a column y', long('blocks,groups,y', (_, at, loss, model) => [[at, model, loss]])],
    ['a value whose name says nothing', long('model,id,alpha,beta', (name, at, loss) => [[name, at, loss, 9 - loss]])],
    [
      'places for the ids that records have',
      byModel((name, model) => [
        [
          `${name}.json`,
          JSON.stringify({
            run: { cases: range(9).map((at) => ({ patient: `${name}${at}`, loss: lossOf(model, at) })) },
          }),
        ],
      ]),
    ],
    [
      'folders, where file names would do as well',
      byModel((name, model) =>
        ['law', 'art'].map((task) => [
          `${name}/${task}.csv`,
          delimited(['id,a,loss', ...range(6).flatMap((at) => [1, 2].map(() => [at, 0, lossOf(model, at)]))]),
        ]),
      ),
    ],
    [
      'numbered runs for models, and their files for samples',
      byModel((name, model) => [
        [
          `${name}.csv`,
          delimited([
            ['set', ...range(3 + model).map((at) => at + 11)],
            ...range(8).map((at) => [`s${at}`, ...range(3 + model).map((run) => lossOf(run, at + model))]),
          ]),
        ],
      ]),
    ],
    [
      'the steps of episodes for runs',
      byModel((name, model) => [
        [
          `${name}.json`,
          JSON.stringify({
            episodes: range(6).map((at) => ({
              task: `t${at}`,
              losses: range(2 + (at % 3)).map((step) => lossOf(model, at + step)),
            })),
          }),
        ],
      ]),
    ],
    [
      'folders of runs for models',
      byModel((name, model) =>
        ['early', 'late'].map((run) => [
          `${name}/${run}/results.csv`,
          delimited([
            'id,trial,loss',
            ...range(6).flatMap((at) => [1, 2].map((trial) => [at, trial, lossOf(model, at)])),
          ]),
        ]),
      ),
    ],
    [
      'a key that few rows share',
      long('model,image,loss', (name, at, loss) => [[name, `i${at}`, at % 2 ? loss : '']]).replaceAll(
        'model,image',
        'team,shot',
      ),
    ],
  ])('does not take %s', async (_, content) => {
    const { suggestions, fields, detail } = await refusal(content);
    expect([suggestions, fields.length > 1, detail]).toEqual([
      undefined,
      true,
      expect.stringMatching(/model, sample and value\.$/),
    ]);
  });

  test('takes no stray column for a model beside those named after a score', async () => {
    const text = delimited([
      'id,cost,needs_calc,a_correct,b_correct,c_correct',
      ...range(24).map((at) => [
        `q${at}`,
        500 + ((at * 37) % 91),
        ...[2, 3, 5, 7].map((step) => Number(at % step > 0)),
      ]),
    ]);
    expect(await firstOf(text)).toBeUndefined();
  });

  test('leaves a given key alone, and the refusal says how to average the runs that are there', async () => {
    const records = range(36).map((at) => ({
      model: MODELS[at % 3],
      id: at % 4,
      time: at,
      loss: at === 5 ? null : at % 4,
    }));
    const [text, options] = [JSON.stringify(records), { sampleColumn: 'id', valueColumn: 'loss', repeats: 'mean' }];
    const { suggestions, detail } = await refusal(text, options);
    expect(suggestions.map((one) => one.options.sampleColumn)).toEqual([['id'], ['id'], ['id']]);
    expect(detail).toContain('set where=loss!=null.');
    for (const where of ['loss!=null', 'loss!=NaN'])
      expect((await read(text, { ...options, where })).rows).toEqual(range(4).map((id) => [id, id, id]));
  });

  test('takes a truth that is named so', async () => {
    const text = delimited(['y_true,a,b', ...range(9).map((at) => [at, lossOf(0, at) + at, lossOf(1, at) + at])]);
    expect((await firstOf(text)).options).toEqual({ truthColumn: 'y_true', loss: 'squared' });
  });
});

describe('fields', () => {
  test('have the folder levels, the columns and their names, as patterns that work', async () => {
    const table = (model, fold) =>
      delimited(['case,lobe_x,duct_x', ...range(4).map((at) => [`c${fold}${at}`, lossOf(model, at), at + 0.5])]);
    const files = byModel((name, model) =>
      [0, 1].map((fold) => [`runs/${name}/fold_${fold}/summary.csv`, table(model, fold)]),
    );
    const { fields } = await refusal(files);
    const filePattern = '{folder1}/fold_{folder2}/summary.csv';
    expect(fields.slice(0, 3)).toEqual([
      {
        name: '{folder1}/fold_*/summary.csv',
        distinct: 3,
        examples: MODELS,
        column: 'folder1',
        options: { filePattern },
      },
      {
        name: '*/fold_{folder2}/summary.csv',
        distinct: 2,
        examples: ['0', '1'],
        column: 'folder2',
        options: { filePattern },
      },
      { name: 'case', distinct: 8, examples: ['c00', 'c01', 'c02', 'c03'], column: 'case' },
    ]);
    const organs = fields.find(({ name }) => name === '{column}_x');
    expect(organs.examples).toEqual(['lobe', 'duct']);
    const found = await read(files, {
      filePattern,
      ...organs.options,
      modelColumn: 'folder1',
      sampleColumn: ['case', organs.column],
    });
    expect([found.models, found.rows.length]).toEqual([MODELS, 16]);
  });

  test('have the paths to records, also where none was read', async () => {
    const records = (length) => range(length).map((id) => ({ id, loss: id / 8 }));
    const { fields } = await refusal(JSON.stringify({ run: { train: records(5), test: { held: records(9) } } }));
    expect(fields).toEqual([
      { name: 'run.test.held.*', distinct: 9, examples: ['id', 'loss'], options: { records: 'run.test.held.*' } },
      { name: 'run.train.*', distinct: 5, examples: ['id', 'loss'], options: { records: 'run.train.*' } },
    ]);
  });

  test('have the families of columns, where a column of text stands among the models', async () => {
    const header = [
      'id',
      'choice_a',
      'num_steps',
      ...MODELS.map((name) => `${name}_gap`),
      ...MODELS.map((name) => `${name}_tokens`),
    ];
    const row = (at) => [
      `q${at}`,
      at % 4 ? `Say ${at}` : 7,
      at % 5,
      ...range(3).map((model) => lossOf(model, at)),
      ...range(3).map((model) => 90 + at * model),
    ];
    const { code, fields } = await refusal(delimited([header, ...range(12).map(row)]));
    expect([code, fields.find(({ name }) => name === '{column}_gap').examples]).toEqual(['not-a-number', MODELS]);
  });

  test('give way to the path of one value, where no records are found', async () => {
    const text = JSON.stringify(
      Object.fromEntries(['v1.5', 'v2'].map((name, model) => [name, range(4).map((at) => [lossOf(model, at), 9])])),
    );
    expect((await refusal(text)).detail).toContain('One is at "v1\\.5.0.0": write {model} and {sample}');
    expect((await read(text, { records: '{model}.{sample}.0' })).rows).toEqual(
      range(4).map((at) => [lossOf(0, at), lossOf(1, at)]),
    );
  });

  test('are absent where the roles are not the question', async () => {
    for (const text of [
      'a,b\n1,2\n3,\n4,5\n6,6',
      'a,b\n1,2\n3,x\n4,5',
      long('model,id,accuracy', (...cells) => [cells.slice(0, 3)]),
    ])
      expect((await refusal(text)).fields).toBeUndefined();
  });
});

describe('another score', () => {
  const withOther = (name, cell) =>
    long(`model,id,wer,${name}`, (model, at, loss, place) => [[model, at, loss, cell(place, at)]]);
  const rising = (model, at) => Number(at < 3 + 3 * model);

  test('with another leader is warned of, under strict too, unless the value was named', async () => {
    const { warnings } = await read(withOther('slot_found', rising), { strict: true });
    expect(warnings).toEqual([
      { code: 'other-metric', message: expect.stringMatching(/"forest" leads. By "slot_found", .* "ridge" does/) },
    ]);
    expect((await read(withOther('slot_found', rising), { valueColumn: 'wer' })).codes).toEqual([]);
  });

  test.each([
    ['agrees', 'slot_found', (model, at) => rising(2 - model, at)],
    ['is a loss that agrees', 'cer', rising],
    ['is a cost', 'latency', rising],
    ['describes the samples', 'hard', (_, at) => at % 2],
  ])('that %s is not', async (_, name, cell) => {
    expect((await read(withOther(name, cell))).codes).toEqual([]);
  });

  test.each([
    [0.33, []],
    [33.3, []],
    [0.5, ['differs-from-reported']],
  ])('that a file states as %s gives %j', async (accuracy, codes) => {
    const files = byModel((name) => [
      [`${name}.json`, JSON.stringify({ accuracy, trials: range(6).map((id) => ({ id, passed: id < 2 })) })],
    ]);
    expect((await read(files, { records: 'trials.*', objective: 'max', strict: true })).codes).toEqual(codes);
  });

  test('that an Inspect log states is held against ours', async () => {
    const log = (model, value) => [
      `${model}.json`,
      JSON.stringify({
        status: 'success',
        eval: { model, task: 'sums' },
        results: { scores: [{ name: 'match', metrics: { accuracy: { value } } }] },
        samples: [...'CCCI'].map((grade, id) => ({ id, epoch: 1, scores: { match: { value: grade } } })),
      }),
    ];
    expect((await read(Object.fromEntries([log('a', 0.75), log('b', 0.25)]))).warnings).toEqual([
      {
        code: 'differs-from-reported',
        message: expect.stringMatching(/^The file "b.json" states a score of 0.25, but .* 0.75\. It/),
      },
    ]);
  });
});
