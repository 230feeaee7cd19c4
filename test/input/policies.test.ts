import { describe, expect, test } from 'vitest';
import { delimited, MODELS, ROWS, read, refusal } from './support.js';

const longOf = (header, rowsFor) =>
  delimited([header, ...ROWS.flatMap((row, sample) => row.flatMap((value, at) => rowsFor(MODELS[at], sample, value)))]);

describe('direction', () => {
  const named = (name) => longOf(`model,sample,${name}`, (...row) => [row]);

  test.each(['accuracy', 'pass1', 'pass@1', 'F1', 'is_correct', 'reward', 'score', 'neg_mean_squared_error'])(
    '%s is asked about',
    async (name) => {
      expect(await refusal(named(name))).toMatchObject({ status: 422, option: 'objective', choices: ['max', 'min'] });
      expect((await read(named(name), { objective: 'max' })).rows).toEqual(ROWS);
    },
  );

  test.each(['loss', 'brier_score', 'incorrect', 'neg_log_likelihood'])('%s is a loss', async (name) => {
    expect((await read(named(name))).options.objective).toBe('min');
  });

  test('is also asked about for a metric column, the models of a wide table and a file name', async () => {
    for (const content of [
      longOf('model,sample,value,metric', (...row) => [[...row, 'acc']]),
      delimited([MODELS.map((name) => `${name}_acc`), ...ROWS]),
      { 'accuracy.csv': delimited([MODELS, ...ROWS]) },
    ]) {
      expect((await refusal(content)).code).toBe('objective-needed');
    }
    expect((await read(delimited([['f1', 'f2', 'f3'], ...ROWS]))).rows).toEqual(ROWS);
  });
});

describe('missing values', () => {
  const text = 'a,b,c,d\n1.5,2,,4\n5,,,8\n9,1,2,3\n4,5,6,7\n8,9,1,2';

  test('are refused with a count for each model', async () => {
    const problem = await refusal(text);
    expect(problem).toMatchObject({
      status: 422,
      option: 'missing',
      choices: ['drop-samples', 'drop-models', 'fill', 'adjust'],
    });
    expect(problem.detail).toContain('"c" lacks 2, "b" lacks 1. All models have a value on 3 of 5 samples');
  });

  test.each([
    [{ missing: 'drop-samples' }, { droppedSamples: 2 }, 'dropped-samples', [9, 1, 2, 3]],
    [{ missing: 'drop-models' }, { droppedModels: ['b', 'c'] }, 'dropped-models', [1.5, 4]],
    [{ missing: 'fill', fillValue: 7 }, { filledValues: 3 }, 'filled-values', [1.5, 2, 7, 4]],
  ])('%j reports what it did', async (options, input, code, first) => {
    const found = await read(text, options);
    expect(found).toMatchObject({ input, codes: [code] });
    expect(found.rows[0]).toEqual(first);
  });

  test('a half-empty table shows the models that make it so', async () => {
    const rows = Array.from({ length: 40 }, (_, row) => [
      row + 0.5,
      row === 9 ? '' : 1.5,
      row < 20 ? 2 : '',
      row > 17 ? 3 : '',
    ]);
    for (const options of [{}, { missing: 'drop-samples' }]) {
      const { detail } = await refusal(delimited(['a,b,early,late', ...rows]), options);
      expect(detail).toMatch(
        /"early" lacks 20, "late" lacks 18, "b" lacks 1\..* 2 of 40 samples; without the 2 models listed first, it would be 39/,
      );
    }
  });
});

describe('repeats', () => {
  const epochs = longOf('model,sample,epoch,loss', (model, sample, value) => [
    [model, sample, 1, value - 1],
    [model, sample, 2, value + 1],
  ]);
  const wide = (header) =>
    delimited([
      [header, ...MODELS],
      ...[1, -1].flatMap((shift) => ROWS.map((row, id) => [`q${id}`, shift, ...row.map((value) => value + shift)])),
    ]);

  test.each([
    [epochs, 'epoch'],
    [wide('id,seed'), 'seed'],
    [wide('dataset,fold'), 'fold'],
    [wide('city,run'), 'run'],
  ])('are refused by the column that tells them apart, or averaged (%#)', async (text, column) => {
    expect(await refusal(text)).toMatchObject({
      code: 'repeated-samples',
      column,
      option: 'repeats',
      detail: expect.stringContaining(`"${column}"`),
    });
    expect(await read(text, { repeats: 'mean' })).toMatchObject({
      models: MODELS,
      rows: ROWS,
      codes: ['averaged-repeats'],
    });
  });

  test('of different metrics ask for one', async () => {
    const text = longOf('model,sample,value,metric', (...row) => [
      [...row, 'mse'],
      [...row, 'mae'],
    ]);
    expect(await refusal(text)).toMatchObject({ option: 'where', choices: ['metric=mse', 'metric=mae'] });
  });

  test('include a file sent twice', async () => {
    const text = longOf('model,sample,loss', (...row) => [row]);
    expect(await refusal({ 'a.csv': text, 'b.csv': text })).toMatchObject({
      code: 'repeated-samples',
      file: 'b.csv',
      row: 2,
    });
  });

  test('of a cluster are averaged when sampleColumn names it', async () => {
    const text = 'id,story,a,b\n1,x,1.5,0\n2,x,0.5,1\n3,y,2,2\n4,z,3,5';
    expect((await read(text, { sampleColumn: 'story', repeats: 'mean' })).rows).toEqual([
      [1, 0.5],
      [2, 2],
      [3, 5],
    ]);
  });

  test('that are missing are not passed over', async () => {
    const text = epochs.replace('forest,0,1,-0.5', 'forest,0,1,');
    expect((await refusal(text, { repeats: 'mean' })).code).toBe('missing-values');
    expect((await read(text, { repeats: 'mean', missing: 'fill', fillValue: 2.5 })).rows[0][0]).toBe(2);
  });
});

describe('predictions', () => {
  const text = 'y_true,a,b\n1,0.5,0.75\n0,0.25,0.5\n1,1,0.125';

  test.each(['y_true', 'label', 'Actual', 'y'])(
    'a column %s asks for truthColumn, and that for a loss',
    async (name) => {
      const renamed = text.replace('y_true', name);
      expect(await refusal(renamed)).toMatchObject({ status: 422, option: 'truthColumn', choices: [name] });
      expect(await refusal(renamed, { truthColumn: name })).toMatchObject({ option: 'loss' });
      expect((await read(renamed, { ignoreColumns: name })).models).toEqual(['a', 'b']);
    },
  );

  test('y is a model beside x', async () => {
    expect((await read(delimited(['x,y,z', ...ROWS]))).rows).toEqual(ROWS);
  });

  test.each([
    [
      'squared',
      [
        [0.25, 0.0625],
        [0.0625, 0.25],
        [0, 0.765625],
      ],
    ],
    [
      'absolute',
      [
        [0.5, 0.25],
        [0.25, 0.5],
        [0, 0.875],
      ],
    ],
    [
      'log',
      [
        [Math.LN2, 0.287682072452],
        [0.287682072452, Math.LN2],
        [0, 3 * Math.LN2],
      ],
    ],
  ])('loss=%s', async (loss, rows) => {
    const expected = rows.map((row) => row.map((value) => expect.closeTo(value, 11)));
    expect((await read(text, { truthColumn: 'y_true', loss })).rows).toEqual(expected);
  });

  test('loss=zero-one compares classes, which may be words', async () => {
    const classes = 'photo,label,a,b\np1,cat,cat,dog\np2,dog,cat,dog\np3,owl,owl,owl';
    expect(await read(classes, { truthColumn: 'label', loss: 'zero-one' })).toMatchObject({
      models: ['a', 'b'],
      rows: [
        [0, 1],
        [1, 0],
        [0, 0],
      ],
    });
    expect(await refusal(text, { truthColumn: 'y_true', loss: 'zero-one' })).toMatchObject({
      code: 'invalid-prediction',
      row: 2,
    });
  });

  test.each(['none', 'None', '-'])('a class %j is not offered for dropping, and valueMap keeps it', async (word) => {
    const classes = `label,a,b\n${word},${word},mild\nmild,mild,${word}\nmild,bad,mild\nbad,bad,bad\nbad,mild,bad\nNA,bad,bad`;
    const options = { truthColumn: 'label', loss: 'zero-one' };
    const problem = await refusal(classes, options);
    expect(problem.detail).toContain(`The truth "${word}" is read as missing. If it is a class`);
    expect(problem.suggestions).toBeUndefined();
    const valueMap = [`${word}=0`, 'mild=1', 'bad=2', 'NA=0'];
    const { rows } = await read(classes, { ...options, valueMap, missing: 'drop-samples' });
    expect(rows.map((row) => row.join(''))).toEqual(['01', '01', '10', '00', '10']);
  });

  test.each([
    ['1,1,', '1,0,'],
    ['1,1,', '1,1.5,'],
    ['1,1,', '2,1,'],
  ])('loss=log refuses %s as %s', async (from, to) => {
    expect(await refusal(text.replace(from, to), { truthColumn: 'y_true', loss: 'log' })).toMatchObject({
      status: 422,
      row: 4,
    });
  });

  test('in a long table', async () => {
    const long = longOf('model,id,y_pred,y_true', (model, sample, value) => [[model, sample, sample + value, sample]]);
    expect(await refusal(long)).toMatchObject({ option: 'truthColumn', choices: ['y_true'] });
    expect((await read(long, { truthColumn: 'y_true', loss: 'absolute' })).rows).toEqual(ROWS);
  });

  test('signed errors are warned of only when every column has them', async () => {
    const errors = (shift) =>
      delimited(['a,b', ...Array.from({ length: 20 }, (_, row) => [Math.sin(row + 1), shift + Math.cos(row)])]);
    expect((await read(errors(0))).codes).toEqual(['signed-errors']);
    expect((await read(errors(2))).codes).toEqual([]);
    expect((await read(errors(0), { loss: 'squared' })).codes).toEqual([]);
  });
});
