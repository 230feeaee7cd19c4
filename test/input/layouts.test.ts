import { describe, expect, test } from 'vitest';
import { delimited, fixture, MODELS, ROWS, read, refusal } from './support.js';

const clean = { models: MODELS, rows: ROWS };
const wideWith = (name, cells) => delimited([[name, ...MODELS], ...ROWS.map((row, at) => [cells[at], ...row])]);
/** A row of model, sample and loss for each cell. */
const cells = ROWS.flatMap((row, sample) => row.map((loss, model) => [MODELS[model], `q${sample}`, loss]));
const longWith = (header, rewrite = (row) => [row]) => delimited([header, ...cells.flatMap(rewrite)]);
const twelve = (first) => Array.from({ length: 12 }, (_, row) => [first(row), (row % 5) / 4 + 0.1, (row % 3) / 8]);

describe('wide tables', () => {
  test.each([
    ['', [0, 1, 2, 3], 'Unnamed: 0'],
    ['Unnamed: 0', [7, 3, 9, 4]],
    ['ID', [1007, 23, 512, 8]],
    ['questionId', ['a1', '17', 'b2', '4']],
    ['date', [45292, 45293, 45294, 45295]],
    ['when', ['31.01.2024', '01.02.2024', '02.02.2024', '03.02.2024']],
    ['country', ['Chad', 'Peru', 'Chad', 'Fiji']],
    ['fold', [0, 0, 1, 1]],
    ['notes', ['', 'slow', '', '']],
  ])('column %j is no model', async (name, values, listed = name) => {
    expect(await read(wideWith(name, values))).toMatchObject({
      ...clean,
      input: { layout: 'wide', ignoredColumns: [listed] },
      codes: [],
    });
  });

  test.each([
    ['Mean', [0.1, 0.2, 0.3, 0.4]],
    ['AR(1)', [1, 0, 0, 1]],
    ['id-net', [5, 9, 12, 40]],
    ['1', [3, 1, 2, 0]],
    ['grid', [2, 3, 4, 5]],
    ['resnet_id', [0, 1, 1, 0]],
    ['model', [0.3, 0.1, 0.4, 0.1]],
    ['steps', [1, 2, 3, 4]],
  ])('column %j is a model', async (name, values) => {
    const { models, rows } = await read(wideWith(name, values));
    expect([models[0], rows.map(([value]) => value)]).toEqual([name, values]);
  });

  test.each([(row) => row + 1, (row) => 2000 + 3 * row, (row) => (5 * row) % 12])(
    'a numbering under any name is an id: %s',
    async (number) => {
      const text = delimited([['k', 'a', 'b'], ...twelve(number)]);
      expect(await read(text)).toMatchObject({
        models: ['a', 'b'],
        input: { ignoredColumns: ['k'] },
        codes: ['guessed-id-column'],
      });
      expect((await read(text, { columns: 'k,a,b' })).models).toEqual(['k', 'a', 'b']);
    },
  );

  test('a short count stays a model, with a warning', async () => {
    expect(await read('a,b,c\n1,5,2\n2,3,2\n3,4,9')).toMatchObject({
      models: ['a', 'b', 'c'],
      codes: ['id-like-model'],
    });
  });

  test.each([
    [['timeout', 'timeout', 'timeout', 0.5]],
    [[0.5, 'oops', 0.1, 0.2]],
    [['error', 'error', 'error', 'error']],
    [['$0.5', '$0.2', '$0.1', '$0.3']],
  ])('%j is an error, not an ignored column', async (values) => {
    expect(await refusal(wideWith('x', values))).toMatchObject({
      code: 'not-a-number',
      column: 'x',
      option: 'ignoreColumns',
    });
    expect(await read(wideWith('x', values), { ignoreColumns: 'x' })).toMatchObject(clean);
  });

  test('two unnamed columns may name the rows together', async () => {
    expect(
      await read(delimited([['', '', ...MODELS], ...ROWS.map((row, at) => [`t${at >> 1}`, at % 2, ...row])])),
    ).toMatchObject(clean);
  });

  test.each([
    [wideWith('answer', [0, 1, 1, 0]), 'ambiguous-column'],
    [delimited([',mse,mae,rmse', ...ROWS.map((row, at) => ['wxyz'[at], ...row])]), 'ambiguous-layout'],
    [longWith('net,k,cost', ([model, sample, loss]) => [[model, sample[1], loss]]), 'model-column-needed'],
    [longWith('k,i,loss', ([model, sample, loss]) => [[model.length, sample[1], loss]]), 'model-column-needed'],
  ])('one that may be something else is asked about (%#)', async (text, code) => {
    expect(await refusal(text)).toMatchObject({ status: 422, code });
  });

  test('rows of totals are left out, and said to be', async () => {
    const text = `${wideWith('id', [1, 2, 3, 4])}Total,2.5625,3.625,5.5\nMean,0.64,0.91,1.38`;
    expect(await read(text)).toMatchObject({ ...clean, codes: ['summary-rows'] });
  });

  test('an option that names no column gets the choices', async () => {
    expect(await refusal(wideWith('id', [1, 2, 3, 4]), { columns: 'forrest,net' })).toMatchObject({
      code: 'unknown-column',
      option: 'columns',
      choices: ['id', ...MODELS],
    });
  });

  test('files are joined by id, whatever their order', async () => {
    const files = {
      'one.csv': 'id,forest,net\n0,0.5,0.25\n1,0.75,2\n2,1.25,0.375',
      'two.csv': 'ridge,ID\n0.875,3.0\n3,2.0\n1.5,0.0\n0.125,1.0',
      'three.csv': 'id,net,forest\n3,1,0.0625',
    };
    expect(await read(files)).toMatchObject({ ...clean, input: { files: Object.keys(files) } });
  });

  test('files with row numbers and names are joined by the names', async () => {
    const files = {
      'a.csv': ',city,a\n0,Rome,1.5\n1,Oslo,2\n2,Lima,3',
      'b.csv': ',city,b\n0,Lima,6\n1,Rome,4.5\n2,Oslo,5',
    };
    expect((await read(files)).rows).toEqual([
      [1.5, 4.5],
      [2, 5],
      [3, 6],
    ]);
  });

  test('files with no ids are stacked only when asked', async () => {
    const files = { 'a.csv': delimited([MODELS, ...ROWS.slice(0, 2)]), 'b.csv': delimited([MODELS, ...ROWS.slice(2)]) };
    expect(await refusal(files)).toMatchObject({ code: 'ambiguous-layout', option: 'layout' });
    expect(await read(files, { layout: 'wide' })).toMatchObject(clean);
  });
});

describe('long tables', () => {
  test.each([
    'model,sample,loss',
    'Model Name,Question ID,Value',
    'METHOD,DATASET,RMSE',
    'variable,date,value',
    'model,city,anything',
  ])('%s', async (header) => {
    expect(await read(longWith(header))).toMatchObject({ ...clean, input: { layout: 'long', ignoredColumns: [] } });
  });

  test('rows are paired by id, not by order or by a row number', async () => {
    const rows = [
      ...cells.filter(([model]) => model === 'forest'),
      ...cells.filter(([model]) => model !== 'forest').reverse(),
    ];
    const { models, rows: found } = await read(
      delimited([',model,sample,loss', ...rows.map((row, at) => [at, ...row])]),
    );
    expect(found.map((row) => MODELS.map((name) => row[models.indexOf(name)]))).toEqual(ROWS);
  });

  test('ids and names are what was written', async () => {
    const ids = ['7', '007', '9007199254740993', '9007199254740992'];
    const text = longWith('model,id,loss', ([model, sample, loss]) => [
      [['3.1', '3.10', 'None'][MODELS.indexOf(model)], ids[sample[1]], loss],
    ]);
    expect(await read(text)).toMatchObject({ models: ['3.1', '3.10', 'None'], rows: ROWS });
  });

  test('keys may have several columns', async () => {
    const rewrite = ([model, sample, loss]) => [[model, 'v1', sample[1] >> 1, sample[1] % 2, loss]];
    expect(await read(longWith('model,rev,task,doc_id,loss', rewrite))).toMatchObject(clean);
    expect(await read(longWith('model,rev,unique_id,ds,loss', rewrite))).toMatchObject(clean);
    const text = longWith('arch,rev,shop,aisle,cost', rewrite);
    const options = { modelColumn: 'arch,rev', valueColumn: 'cost' };
    expect(await refusal(text, options)).toMatchObject({ option: 'sampleColumn', choices: ['shop', 'aisle'] });
    expect(await read(text, { ...options, sampleColumn: 'shop,aisle' })).toMatchObject({
      models: MODELS.map((name) => `${name} / v1`),
      rows: ROWS,
    });
  });

  test('unknown names and rival values are asked about', async () => {
    expect(await refusal(longWith('arch,item,loss,latency', (row) => [[...row, 0.5]]))).toMatchObject({
      option: 'modelColumn',
      choices: ['arch', 'item'],
    });
    expect(await refusal(longWith('model,item,loss,accuracy', (row) => [[...row, 1]]))).toMatchObject({
      option: 'valueColumn',
      choices: ['loss', 'accuracy'],
    });
  });

  test('where keeps rows, and refuses a value that none has', async () => {
    const text = longWith('model,sample,value,metric', (row) => [
      [...row, 'mse'],
      [row[0], row[1], 'good', 'verdict'],
    ]);
    expect(await read(text, { where: 'metric=mse' })).toMatchObject(clean);
    expect((await read(text, { where: 'metric!=verdict,model=net,model=ridge' })).models).toEqual(['net', 'ridge']);
    expect(await refusal(text, { where: 'metric=mae' })).toMatchObject({
      code: 'no-matching-rows',
      choices: ['metric=mse', 'metric=verdict'],
    });
    expect((await refusal(text, { where: 'mse' })).status).toBe(400);
  });

  test('a file for each model is named after it', async () => {
    const fileOf = (model, order) => delimited(['id,loss,seconds', ...order.map((id) => [id, ROWS[id][model], 0.5])]);
    const orders = [
      [0, 1, 2, 3],
      [3, 2, 1, 0],
      [2, 0, 3, 1],
    ];
    for (const pathOf of [(name) => `${name}.csv`, (name) => `runs/${name}/losses.csv`]) {
      expect(
        await read(Object.fromEntries(MODELS.map((name, at) => [pathOf(name), fileOf(at, orders[at])]))),
      ).toMatchObject(clean);
    }
  });

  test('a model may have several files, with different headers', async () => {
    const files = {
      'a.csv': delimited(['model,sample,loss', ...cells.slice(0, 5)]),
      'b.tsv': delimited(
        [['Loss', 'Sample', 'Model', 'gpu'], ...cells.slice(5).map((row) => [...row.toReversed(), 'x'])],
        '\t',
      ),
    };
    expect(await read(files)).toMatchObject({ ...clean, input: { format: 'csv, tsv' } });
  });

  test('with no ids, rows are paired by order only if the counts agree', async () => {
    const files = Object.fromEntries(
      MODELS.map((name, model) => [`${name}.txt`, delimited(ROWS.map((row) => row[model]))]),
    );
    expect(await read(files)).toMatchObject({ ...clean, codes: expect.arrayContaining(['paired-by-order']) });
    expect(await refusal({ ...files, 'late.txt': '1\n2\n3' })).toMatchObject({ option: 'sampleColumn' });
  });

  test('an accent is the same however it is spelled', async () => {
    const text = longWith('model,sample,loss').replaceAll('forest', 'for\u00eat').replace('\u00ea', 'e\u0302');
    expect(await read(text)).toMatchObject({ models: ['for\u00eat', 'net', 'ridge'], rows: ROWS });
  });

  test('an empty value is placed in its file', async () => {
    const text = longWith('model,sample,loss').replace('0.375', '');
    expect(await refusal({ 'l.csv': text })).toMatchObject({
      code: 'missing-values',
      file: 'l.csv',
      row: 9,
      column: 'loss',
    });
  });

  test('a row with no id is refused', async () => {
    expect(await refusal(`${longWith('model,sample,loss')}net,,1`)).toMatchObject({
      code: 'missing-id',
      row: 14,
      column: 'sample',
    });
  });
});

describe('transposed tables', () => {
  const turned = (header, more = []) =>
    delimited([header, ...MODELS.map((name, at) => [name, ...ROWS.map((row) => row[at]), ...more])]);

  test('numbered samples are recognized, and their summaries left out', async () => {
    const found = await read(turned('model,fold1,fold2,fold3,fold4,mean,std', [0.5, 0.1]));
    expect(found).toMatchObject({
      ...clean,
      input: { layout: 'transposed', ignoredColumns: ['mean', 'std'] },
      codes: ['guessed-layout', 'dependent-folds'],
    });
  });

  test.each(['model,iris,wine,digits,cancer', ',iris,wine,digits,cancer', ',0,1,2,3'])(
    '%s is asked about',
    async (header) => {
      expect(await refusal(turned(header))).toMatchObject({ code: 'ambiguous-layout', option: 'layout' });
      expect(await read(turned(header), { layout: 'transposed' })).toMatchObject(clean);
    },
  );

  test('a bad cell is placed in the file', async () => {
    expect(await refusal(turned('model,q1,q2,q3,q4').replace('0.375', 'x'))).toMatchObject({
      code: 'not-a-number',
      row: 3,
      column: 'q3',
    });
  });

  test.each(['cv-results.csv', 'cv-results.json'])("scikit-learn's %s", async (name) => {
    expect(await refusal(fixture(name))).toMatchObject({
      option: 'valueColumn',
      choices: ['accuracy', 'neg_log_loss'],
    });
    const { rows, models, options, codes } = await read(fixture(name), { valueColumn: 'neg_log_loss' });
    const search = JSON.parse(fixture('cv-results.json'));
    const expected = [0, 1, 2, 3].map((fold) =>
      Object.values(search[`split${fold}_test_neg_log_loss`]).map((value) => expect.closeTo(value, 14)),
    );
    expect({ rows, objective: options.objective, codes }).toEqual({
      rows: expected,
      objective: 'max',
      codes: ['dependent-folds'],
    });
    expect(models[0]).toMatch(/C.*0\.01.*tol.*0\.0001/);
  });

  test('hundreds of identical candidates keep a name each', async () => {
    const header = 'param_k,split0_test_score,split1_test_score,split2_test_score,mean_test_score';
    const { models, rows } = await read(delimited([header, ...Array.from({ length: 300 }, () => '5,0.9,0.8,0.7,0.8')]));
    expect([models[0], new Set(models).size, rows.map((row) => row[299])]).toEqual(['k=5', 300, [0.9, 0.8, 0.7]]);
  });
});
