// Sources, what is warned of and what is asked, strict, and suggestions.
import { describe, expect, test } from 'vitest';
import { confidenceSet } from '../../src/index.js';
import { delimited, MODELS, ROWS, read, refusal } from './support.js';

const range = (length) => [...Array(length).keys()];
/** Three models, in rising order of their means, which move together. */
const rows = range(24).map((at) =>
  [1, 1.4, 2.1].map((base, model) => base + ((at * 7) % 11) / 10 + ((at * (model + 3)) % 5) / 100),
);
const wide = (more = {}, names = MODELS) =>
  delimited([
    ['id', ...names, ...Object.keys(more)],
    ...rows.map((row, at) => [`q${at}`, ...row, ...Object.values(more).map((cell) => cell(row, at))]),
  ]);
const long = (header, cells) =>
  delimited([header, ...rows.flatMap((row, at) => row.flatMap((value, model) => cells(MODELS[model], at, value)))]);
const plain = (name) => long(`model,id,${name}`, (...cells) => [cells]);
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe('the direction', () => {
  test.each([
    ['declared', JSON.stringify({ losses: rows }), {}],
    ['named', { 'test_losses.csv': wide() }, {}],
    ['named', plain('mse'), {}],
    ['named', plain('interval_score'), {}],
    [
      'named',
      wide(
        {},
        MODELS.map((name) => `${name}_mae`),
      ),
      {},
    ],
    ['given', wide(), { objective: 'min' }],
    ['given', wide(), { loss: 'squared' }],
    ['assumed', wide(), {}],
    ['assumed', { 'loss_functions.csv': wide() }, {}],
    ['assumed', plain('error_free'), {}],
    ['assumed', long('model,id,mse', (model, at, value) => [[model, at, -value]]), {}],
  ])('is %s (%#)', async (source, content, options) => {
    const { input, warnings } = await read(content, options);
    expect([input.sources.objective, warnings[0]?.code === 'assumed-objective']).toEqual([
      source,
      source === 'assumed',
    ]);
  });

  test('that is assumed names the best mean of each way', async () => {
    expect((await read(wide())).warnings[0].message).toMatch(/^If lower is better, "forest" .* if higher is, "ridge"/);
  });

  test.each(['rating', 'grade', 'f1score', 'top1', 'mAP', 'psnr', 'SSIM', 'win_rate'])(
    'is asked for %s',
    async (name) => {
      const { code, suggestions } = await refusal(plain(name));
      expect([code, suggestions.map(({ options }) => options)]).toEqual([
        'objective-needed',
        [{ objective: 'max' }, { objective: 'min' }],
      ]);
    },
  );

  test('is not asked for models that happen to have such names', async () => {
    expect((await read({ 'ratings.csv': wide({}, ['top1', 'top5', 'map']) })).rows).toEqual(rows);
  });

  test('is never picked for the user where a name leaves it open', async () => {
    const text = long('model,id,seed,score', (model, at, value) => [1, 2].map((seed) => [model, at, seed, value]));
    const { code, detail, suggestions } = await refusal(text);
    expect([code, detail]).toEqual(['objective-needed', expect.stringContaining('two values')]);
    expect(suggestions.map(({ options }) => options)).toEqual(
      ['max', 'min'].map((objective) => ({ repeats: 'mean', objective })),
    );
  });
});

describe('a column that is no model', () => {
  const noise = (_, at) => 200 + ((at * 37) % 23);

  test.each([
    ['latency_ms', noise],
    ['total', sum],
    ['forest_std', (row) => row[0] / 10],
    ['net-lo-90', (row) => row[1] - 1],
  ])('is asked about when its name says so: %s', async (name, cell) => {
    const { code, suggestions } = await refusal(wide({ [name]: cell }));
    expect([code, suggestions]).toEqual([
      'unlike-column',
      [{ options: { ignoreColumns: [name] }, samples: 24, modelCount: 3, summary: expect.any(String) }],
    ]);
    expect((await read(wide({ [name]: cell }), { columns: [...MODELS, name] })).codes).toEqual([]);
  });

  test.each([
    ['always 0.5', () => 0.5],
    ['the sum', sum],
    ['the mean', (row) => (sum(row) / 3).toFixed(3)],
    ['another scale', noise],
  ])('is warned of when it is %s', async (reason, cell) => {
    const { warnings } = await read(wide({ k: cell }), { objective: 'min' });
    expect(warnings).toEqual([{ code: 'unlike-column', message: expect.stringMatching(`"k" is .*${reason}`) }]);
    expect(
      (await refusal(wide({ k: cell }), { objective: 'min', strict: true })).suggestions[0].options.ignoreColumns,
    ).toEqual(['k']);
  });

  test('is only warned of when its name says so, but it vies with the models', async () => {
    const { models, warnings } = await read(wide({ memory: (row, at) => row[0] + (at % 2 ? 0.05 : -0.05) }), {
      objective: 'min',
    });
    expect(models).toContain('memory');
    expect(warnings).toEqual([
      { code: 'unlike-column', message: expect.stringContaining('"memory" is named like a cost') },
    ]);
  });

  test('is found as the least of models that take turns, and among the models of a long table', async () => {
    const turns = range(24).map((at) => [1 + (at % 3) / 2, 2 - (at % 4) / 3, 1.2 + (at % 5) / 7]);
    const text = delimited([[...MODELS, 'oracle'], ...turns.map((row) => [...row, Math.min(...row)])]);
    expect((await refusal(text)).detail).toContain('"oracle" is the least of others');
    const melted = delimited([
      'model,id,loss',
      ...rows.flatMap((row, at) => [...row, sum(row)].map((value, model) => [MODELS[model] ?? 'total', at, value])),
    ]);
    expect((await refusal(melted)).suggestions[0]).toEqual({
      options: { where: ['model!=total'] },
      samples: 24,
      modelCount: 3,
      summary: 'Compares loss for 3 models (forest, net, ...) on 24 samples (id), where model!=total.',
    });
  });

  test('is not looked for among plain models, variants of one, or declared losses', async () => {
    expect((await read(wide({}, ['o3', 'o3-high', 'o3-low']))).codes).toEqual([]);
    expect((await read(JSON.stringify({ losses: rows.map((row) => [...row, sum(row)]) }))).warnings).toEqual([]);
  });
});

describe('verdicts', () => {
  const verdicts = (yes, no) =>
    delimited(['id,a,b', ...range(6).map((at) => [`q${at}`, at < 5 ? yes : no, at < 2 ? yes : no])]);
  const expected = range(6).map((at) => [Number(at < 5), Number(at < 2)]);

  test.each([
    ['Yes', 'no'],
    ['PASS', 'FAIL'],
    ['passed', 'failed'],
    ['correct', 'incorrect'],
  ])('%s and %s are 1 and 0', async (yes, no) => {
    expect(await read(verdicts(yes, no), { objective: 'max' })).toMatchObject({ rows: expected, codes: [] });
  });

  test('of pass and fail are not minimized unasked', async () => {
    expect((await refusal(verdicts('pass', 'fail'))).code).toBe('objective-needed');
  });

  test('are no model beside fractions, and a "failed" among numbers is no 0', async () => {
    const found = await read(wide({ hard: (_, at) => (at % 2 ? 'yes' : 'no'), is_new: () => 'no' }));
    expect([found.rows, found.warnings[1]]).toEqual([
      rows,
      { code: 'unread-column', message: expect.stringMatching(/^"hard" could/) },
    ]);
    expect((await refusal(verdicts(1, 'failed'))).code).toBe('not-a-number');
  });
});

describe('strict', () => {
  const sure = { strict: true, objective: 'min' };

  test('lets through what names or the format settle', async () => {
    for (const content of [{ 'losses.csv': wide() }, plain('loss'), JSON.stringify({ losses: rows })]) {
      const { input } = await read(content, { strict: true });
      expect(Object.values(input.sources)).not.toContain('assumed');
    }
  });

  test.each([
    ['objective-needed', wide(), { strict: true }],
    ['guessed-header', delimited(rows), sure],
    ['guessed-value-column', plain('x'), sure],
    ['guessed-id-column', long('model,k,loss', (...cells) => [cells]), sure],
    [
      'guessed-layout',
      delimited(['k,a,b,c', ...rows.map((row, at) => [`${'zyx'[at % 3]}${'abcdefgh'[at % 8]}`, ...row])]),
      sure,
    ],
    ['guessed-encoding', Buffer.from(wide({}, ['forêt', 'net', 'ridge']), 'latin1'), sure],
    ['unread-column', wide({ week: (row) => row[0] + 0.25 }), sure],
  ])('refuses with %s what is otherwise answered, and says how to go on', async (code, content, options) => {
    expect((await read(content, { ...options, strict: false })).warnings.length).toBeGreaterThan(0);
    const problem = await refusal(content, options);
    expect(problem).toMatchObject({ status: 422, code });
    const { input, rows: found } = await read(content, problem.suggestions[0].options);
    expect([found, Object.values(input.sources).includes('assumed')]).toEqual([rows, false]);
  });

  test('has no way round rows that only their order pairs', async () => {
    const problem = await refusal(
      long('model,loss', (model, _, value) => [[model, value]]),
      sure,
    );
    expect([problem.code, problem.suggestions]).toEqual(['paired-by-order', undefined]);
  });

  test('holds in a JSON request and in the library too', async () => {
    const losses = rows.flatMap((row, k) => row.map((loss, at) => ({ model: MODELS[at], k, loss })));
    expect((await refusal(JSON.stringify({ losses, strict: true }))).suggestions[0].options).toEqual({
      sampleColumn: ['k'],
    });
    expect(() => confidenceSet({ losses, strict: true })).toThrow(
      /^Try sampleColumn=k, which gives 3 models .* on 24 samples/,
    );
  });
});

describe('suggestions', () => {
  const optionsOf = async (content, options) =>
    ((await refusal(content, options)).suggestions ?? []).map((one) => one.options);

  test('keep the options that were given', async () => {
    expect(await optionsOf(wide({ cost: () => 9 }), { alpha: 0.1, method: 'rank' })).toEqual([
      { alpha: 0.1, method: 'rank', ignoreColumns: ['cost'] },
    ]);
  });

  test('take no column that belongs to the model for part of the sample', async () => {
    const text = long('model,team_id,shop,aisle,loss', (model, at, value) => [
      [model, model.length, `s${at % 4}`, `a${at >> 2}`, value],
    ]);
    expect((await optionsOf(text))[0]).toEqual({ sampleColumn: ['shop', 'aisle'] });
  });

  test('replace an id on which the models never meet, and never fill', async () => {
    const text = long('model,id,city,loss', (model, at, value) => [[model, `${model}${at}`, `c${at}`, value]]);
    expect((await refusal(text)).detail).toContain('The models share no sample id');
    expect(await optionsOf(text)).toEqual([{ sampleColumn: ['city'] }]);
    expect((await refusal(text, { missing: 'fill', fillValue: 0 })).code).toBe('missing-values');
  });

  test('never average over files or metrics', async () => {
    expect(await optionsOf({ 'seed1.csv': wide(), 'seed2.csv': wide() })).toEqual([]);
    const metrics = long('model,id,stat,value', (model, at, value) =>
      ['mse', 'mae'].map((stat) => [model, at, stat, value]),
    );
    expect(await optionsOf(metrics)).toEqual([{ where: ['stat=mse'] }, { where: ['stat=mae'] }]);
    expect((await refusal(metrics, { repeats: 'mean' })).code).toBe('ambiguous-rows');
    expect(await optionsOf('model,accuracy,mse,f1\na,0.5,0.1,0.4\nb,0.6,0.2,0.5')).toEqual([]);
  });

  test('neither pool nor pick among settings of the same samples', async () => {
    const text = long('model,id,scale,loss', (model, at, value) => [
      [model, at, 'natural', value],
      [model, at, 'log', Math.log(value)],
    ]);
    expect(await optionsOf(text)).toEqual([]);
  });

  test('take the folder for the model where each has a file for each task', async () => {
    const fileOf = (model, from) =>
      delimited(['id,loss', ...rows.slice(from, from + 12).map((row, at) => [from + at, row[model]])]);
    const files = Object.fromEntries(
      MODELS.flatMap((name, model) =>
        [0, 12].map((from) => [`runs/${name}/${from ? 'law' : 'art'}.csv`, fileOf(model, from)]),
      ),
    );
    const [first] = await optionsOf(files);
    expect([first, await read(files, first)]).toMatchObject([{ modelColumn: ['folder'] }, { models: MODELS, rows }]);
  });

  test('lead the message, which quotes no long cell', async () => {
    const text = long('team,id,loss', (model, at, value) => [[model.repeat(500), at, value]]);
    const { detail } = await refusal(text);
    expect([detail.startsWith('Try '), detail.length < 900]).toEqual([true, true]);
  });
});

describe('long tables', () => {
  const clean = { models: MODELS, rows };

  test.each(['method', 'question_id', 'score', 'notes', 'label'])('may have an empty column %s', async (name) => {
    expect(await read(long(`system,sample,x,${name}`, (...cells) => [[...cells, '']]))).toMatchObject(clean);
  });

  test.each(['Total,,99', ',Total,99', ',,99', 'Total,Total,99\nMean,,1'])('may end in %j', async (total) => {
    expect(await read(`${plain('loss')}${total}`)).toMatchObject({ ...clean, codes: ['summary-rows'] });
  });

  test("may have each model's mean among its rows, but keep a task that is only called so", async () => {
    const withRows = (value) => plain('loss') + delimited(MODELS.map((name, model) => [name, 'mean', value(model)]));
    const mean = (model) => (sum(rows.map((row) => row[model])) / 24).toFixed(3);
    expect(await read(withRows(mean))).toMatchObject({ ...clean, codes: ['summary-rows'] });
    expect(await read(withRows(() => 9))).toMatchObject({ rows: [...rows, [9, 9, 9]], codes: ['summary-rows'] });
  });
});

test.each([
  ['ids in another case', 'q1', 'Q1', /"q1" for "forest" and "Q1" for "net"/],
  ['ids with an odd space', 'q 1', 'q\u00a01', /"q 1" for "forest" and "q\\u00a01" for "net"/],
])('%s are shown in both spellings', async (_, one, other, message) => {
  const text = delimited([
    'model,id,loss',
    ...ROWS.flatMap((row, at) => [
      ['forest', at === 1 ? one : at, row[0]],
      ['net', at === 1 ? other : at, row[1]],
    ]),
  ]);
  const { detail, suggestions } = await refusal(text);
  expect([detail, suggestions]).toEqual([expect.stringMatching(message), undefined]);
  expect((await read(text, { missing: 'drop-samples' })).codes).toContain('spelled-apart');
});

test('names of one model in two spellings are shown both', async () => {
  expect((await refusal(plain('loss').replace('net,3,', 'Net,3,'))).detail).toMatch(
    /^The models "net" and "Net" differ only in spelling/,
  );
});

describe('no suggestion', () => {
  test('drops a model for one bad cell', async () => {
    const problem = await refusal(wide({ best: (row, at) => (at === 3 ? '#DIV/0!' : row[0] - 0.5) }));
    expect(problem).toMatchObject({ code: 'not-a-number', choices: ['best'] });
    expect(problem.suggestions ?? []).toEqual([]);
  });

  test("makes models of the samples' ids when the models' column is absent", async () => {
    const problem = await refusal(
      delimited(['id,loss', ...rows.flatMap((row, at) => row.map((loss) => [`q${at}`, loss]))]),
    );
    expect([problem.code, problem.suggestions ?? []]).toEqual(['model-column-needed', []]);
  });
});
