import { describe, expect, test } from 'vitest';
import { Random } from '../../src/engine/math/random.js';
import { confidenceSet } from '../../src/index.js';
import { jsonLines, read, refusal } from '../input/support.js';
import { ratingsOf, SCORES } from '../oracle/scores.js';
import {
  battleLines,
  battlesCsv,
  byName,
  classified,
  codesOf,
  csv,
  expectNear,
  fought,
  holed,
  NAMES,
  run,
  times,
} from './support.js';

const random = new Random(5, 'simulation');

describe('predictions', () => {
  const { truth, said } = classified(random, 90, 2, 3);
  const WORDS = ['cat', 'none', 'dog'];
  const [y, ash, birch] = [truth, ...said].map((list) => list.map((code) => WORDS[code]));
  const rowsOf = (own) => times(90, (row) => [`q${row}`, y[row], own[row]]);
  const wide = csv(['id', 'y', 'ash', 'birch'], ...times(90, (row) => [`q${row}`, y[row], ash[row], birch[row]]));
  const long = csv(
    ['model', 'id', 'y', 'prediction'],
    ...Object.entries({ ash, birch }).flatMap(([name, own]) => rowsOf(own).map((row) => [name, ...row])),
  );
  const options = { metric: 'macro-f1', truthColumn: 'y' };
  const json = (request) => [JSON.stringify({ metric: 'macro-f1', ...request }), {}];

  test.each(
    Object.entries({
      wide: [wide, options],
      long: [long, options],
      'a file each, in other orders': [
        {
          'ash.csv': csv(['id', 'y', 'pred'], ...rowsOf(ash)),
          'birch.csv': csv(['id', 'y', 'pred'], ...rowsOf(birch).reverse()),
        },
        options,
      ],
      'a JSON file of plain lists each': [
        {
          'ash.json': JSON.stringify({ truth: y, predictions: ash }),
          'birch.json': JSON.stringify({ truth: y, predictions: birch }),
        },
        { ...options, truthColumn: 'truth' },
      ],
      transposed: [
        csv(['model', ...times(90, (row) => `q${row}`)], ['y', ...y], ['ash', ...ash], ['birch', ...birch]),
        { ...options, layout: 'transposed' },
      ],
      'JSON lists': json({ predictions: { ash, birch }, truth: y }),
      'JSON rows': json({
        predictions: times(90, (row) => [ash[row], birch[row]]),
        models: ['ash', 'birch'],
        truth: y,
      }),
      'JSON rows of models': json({ predictions: said, layout: 'transposed', models: ['ash', 'birch'], truth }),
      'JSON records': json({ predictions: times(90, (row) => ({ ash: ash[row], birch: birch[row] })), truth: y }),
      'JSON with a column of truth': json({ predictions: { ash, y, birch }, truthColumn: 'y' }),
      'words for numbers': [wide, { ...options, valueMap: 'cat=5,dog=7' }],
    }),
  )('%s', async (name, [content, given]) => {
    const result = await run(name === 'words for numbers' ? content.replaceAll('none', '6') : content, given);
    expect(Object.keys(byName(result))).toEqual(['ash', 'birch']);
    expectNear(
      Object.values(byName(result)),
      said.map((own) => SCORES['macro-f1'](truth, own)),
    );
    expect([result.options.objective, result.measure]).toEqual(['max', 'The score is Macro F1.']);
    expect(codesOf(result).filter((code) => code !== 'paired-by-order')).toEqual([]);
  });

  test('serve a loss too, and the options of a result give it again', () => {
    const request = { predictions: { a: [1, 2, 4], b: [0, 0, 0] }, truth: [1, 1, 1] };
    expect(byName(confidenceSet({ ...request, loss: 'squared' }))).toEqual({ a: 10 / 3, b: 1 });
    const binary = { predictions: { a: [1, 2, 4, 3], b: [0, 1, 0, 0] }, truth: [false, true, true, false] };
    const result = confidenceSet({ ...binary, metric: 'auc' });
    expect([byName(result), result.options.positiveClass]).toEqual([{ a: 0.75, b: 0.75 }, 'true']);
    expect(confidenceSet({ ...binary, ...result.options })).toEqual(result);
  });

  const scored = (labels) =>
    csv(['y', 'a', 'b'], ...labels.map((label, row) => [label, row, row === 0 ? '-inf' : (row * 3) % 4]));

  test.each([
    [['0', '0.0', '1', '1.0'], undefined, 1],
    [['-1', '-1', '1', '1'], undefined, 1],
    [['False', 'False', 'True', 'True'], undefined, 1],
    [['Yes', 'Yes', 'No', 'No'], undefined, 0],
    [['1', '1', '2', '2'], 2, 1],
    [['0', '0', '1', '1'], false, 0],
    [['ham', 'egg', 'spam', 'spam'], 'spam', 1],
  ])('of %j, with the positive class %s', async (labels, positiveClass, auc) => {
    expect(byName(await run(scored(labels), { metric: 'auc', truthColumn: 'y', positiveClass })).a).toBe(auc);
  });

  test('with gaps are dropped with their truth, or filled with a class', async () => {
    const text = 'y,a,b\n7,7,7\n7,,5\n5,5,5\n5,5,7\n7,7,7\n';
    const given = { metric: 'balanced-accuracy', truthColumn: 'y' };
    expect(byName(await run(text, { ...given, missing: 'drop-samples' }))).toEqual({ a: 1, b: 0.75 });
    expect(byName(await run(`${text},5,5\n`, { ...given, missing: 'drop-samples' }))).toEqual({ a: 1, b: 0.75 });
    for (const [fillValue, score] of [
      [7, 1],
      [0, 5 / 6],
    ])
      expect(byName(await run(text, { ...given, missing: 'fill', fillValue })).a).toBeCloseTo(score, 12);
    expect((await refusal(text, given)).choices).not.toContain('adjust');
  });

  test.each([
    ['rare-class', scored([0, 0, 1, 1]), { metric: 'auc' }, '"1" in 2 samples'],
    ['inverted-scores', 'y,a,b\n1,0,1\n1,1,2\n0,2,3\n0,3,1.5', { metric: 'auc' }, 'speak for "1"'],
    ['unknown-class', wide.replace(/dog\n/, 'unsure\n'), {}, '"unsure"'],
    ['spelled-apart', wide.replace(/dog\n/, 'Dog\n'), {}, '"dog" and "Dog"'],
    ['wide-margin', wide, { margin: 1 }, 'set margin=0.01'],
  ])('warn %s', async (code, content, given, part) => {
    expect((await run(content, { ...options, ...given })).warnings).toContainEqual({
      code,
      message: expect.stringContaining(part),
    });
  });

  test('skip a group of one class', async () => {
    const text = csv(
      ['task', 'y', 'a', 'b'],
      ...times(12, (row) => [row < 8 ? 'mixed' : 'easy', Number(row < 4), row, -row]),
    );
    const given = { metric: 'auc', truthColumn: 'y', groupColumn: 'task' };
    expect((await run(text, given)).groups[1]).toEqual({
      name: 'easy',
      samples: 4,
      skipped: 'The truth is always other than "1".',
    });
    expect(await refusal(text, { ...given, average: 'groups' })).toMatchObject({
      code: 'one-class',
      detail: expect.stringContaining('group "easy"'),
    });
  });

  test.each([
    ['one-class', scored([1, 1, 1, 1]), { metric: 'auc' }, { row: 2, column: 'y' }],
    ['too-small-class', `${wide}\nq99,emu,cat,cat`, {}, { row: 92, column: 'y' }],
    [
      'too-small-class',
      'y,c,a,b\n1,p,1,0\n1,p,1,1\n0,q,0,1\n0,r,0,0',
      { clusterColumn: 'c' },
      { detail: expect.stringContaining('1 cluster') },
    ],
    [
      'invalid-prediction',
      'y,a,b\n1,1,1\n0,0,0.4\n1,0,1\n0,1,0',
      { metric: 'f1' },
      { row: 3, column: 'b', choices: ['auc'] },
    ],
    ['invalid-prediction', 'y,a,b\nno,no,0\nyes,no,1\nno,no,0\nyes,yes,1', {}, { row: 2, column: 'b' }],
    ['not-a-number', wide, { metric: 'auc', positiveClass: 'cat' }, { row: 2, column: 'ash' }],
    ['invalid-truth', scored([0, 1, 0.5, 1]), { metric: 'auc' }, { row: 4, column: 'y' }],
    [
      'missing-values',
      scored([0, 1, '', 1, 0]),
      { metric: 'auc', missing: 'fill', fillValue: 0 },
      { row: 4, column: 'y' },
    ],
    [
      'conflicting-truth',
      long.replace('birch,q0,cat', 'birch,q0,dog'),
      {},
      { row: 92, column: 'y', detail: expect.stringContaining('"cat" in row 2') },
    ],
    ['positive-class-needed', scored([1, 1, 2, 2]), { metric: 'auc' }, { choices: ['1', '2'] }],
    ['positive-class-needed', wide, { metric: 'f1', positiveClass: 'cow' }, { choices: ['cat', 'none', 'dog'] }],
    ['truth-column-needed', wide, { truthColumn: undefined }, { suggestions: [expect.objectContaining({ options })] }],
    ['unused-option', wide, { positiveClass: 'cat' }, { option: 'metric' }],
    ...Object.entries({
      loss: 'zero-one',
      objective: 'min',
      weightColumn: 'id',
      transform: 'rank',
      repeats: 'mean',
      missing: 'adjust',
      method: 'sequential',
    }).map(([option, value]) => ['conflicting-options', wide, { [option]: value }, { option }]),
    ['conflicting-options', wide, { method: 'gupta', sigma: 1 }, { option: 'method' }],
  ])('are refused as %s (%#)', async (code, content, given, rest) => {
    expect(await refusal(content, { ...options, ...given })).toMatchObject({ code, ...rest });
  });

  test.each([
    ['missing-option', { predictions: { ash, birch } }],
    ['ragged-rows', { predictions: { ash, birch }, truth: y.slice(1) }],
    ['conflicting-options', { losses: { ash, birch }, truth: y }],
    ['conflicting-options', { predictions: { ash, truth: y }, truth: y }],
    ['conflicting-options', { predictions: { ash, birch }, truth: y, truthColumn: 'ash' }],
    ['conflicting-options', { predictions: { ash, birch }, truth: y, weights: y.map(() => 1) }],
    ['unknown-option', { predictions: { ash, birch }, truth: y, metrik: 1 }],
    ['loss-needed', { predictions: { ash, birch }, truth: y, metric: undefined }],
  ])('in a request are refused as %s (%#), as JSON and in memory', async (code, request) => {
    expect((await refusal(...json(request))).code).toBe(code);
    expect(() => confidenceSet({ metric: 'macro-f1', ...request })).toThrow(expect.objectContaining({ code }));
  });

  test("records under predictions, beside a run's settings, are no request", async () => {
    const file = (shift) => JSON.stringify({ metric: 'f1', predictions: times(4, (id) => ({ id, loss: id + shift })) });
    expect((await read({ 'a.json': file(0), 'b.json': file(1) }, { objective: 'min' })).rows[3]).toEqual([3, 4]);
  });
});

describe('holes', () => {
  const table = (rows) => csv(NAMES.slice(0, rows[0].length), ...rows.map((row) => row.map((value) => value ?? 'NA')));
  const losses = holed(random, 60, 4);

  test('are offered adjust, with what it assumes', async () => {
    const { detail, choices, suggestions } = await refusal(table(losses), { objective: 'min' });
    expect([detail, suggestions.at(-1).summary]).toEqual(
      times(2, () => expect.stringContaining('the holes have nothing to do with the values')),
    );
    expect(choices).toContain('adjust');
    expect(suggestions.at(-1)).toMatchObject({ options: { missing: 'adjust' }, samples: 60, modelCount: 4 });
  });

  test('name the samples that no model has', async () => {
    const result = await run(table([...losses, times(4, () => null), ...losses]), { missing: 'adjust' });
    expect([result.samples, result.input.droppedSamples, codesOf(result)]).toEqual([
      120,
      1,
      expect.arrayContaining(['dropped-samples']),
    ]);
  });

  const only = (has) =>
    table(holed(random, 20, 4, 0).map((row, at) => row.map((value, model) => (has(at, model) ? value : null))));

  test.each([
    ['unconnected-models', only((row, model) => row % 2 === model >> 1), {}, '"ash", "birch"; "cedar", "elm"'],
    ['unconnected-models', only((row, model) => (model === 2) === row < 5), {}, '"cedar" with the other models'],
    ['too-few-samples', only((row, model) => model !== 2 || row === 0), {}, 'only 1 shared sample for "cedar"'],
    ['conflicting-options', table(losses), { transform: 'rank' }, 'transform=rank'],
    ['conflicting-options', table(losses), { weightColumn: 'ash' }, 'weightColumn'],
    ['conflicting-options', table(losses), { groupColumn: 'ash', average: 'groups' }, 'average=groups'],
    [
      'too-many-models',
      JSON.stringify({ losses: times(3, (row) => times(2001, (model) => (row + model ? row : null))) }),
      {},
      'up to 2,000 models',
    ],
  ])('are refused as %s (%#)', async (code, content, given, part) => {
    expect(await refusal(content, { missing: 'adjust', ...given })).toMatchObject({
      code,
      detail: expect.stringContaining(part),
    });
  });
});

describe('battles', () => {
  const battles = fought(random, 300, 4);
  const words = (won, lost, tie) => (share) => ({ 1: won, 0: lost, 0.5: tie })[share];
  const byWinner = (share, first, second) => words(first, second, 'draw')(share);
  const headed = (names, write?) => csv(names, ...battleLines(battles, write));
  const plain = battlesCsv(battles);
  const said = { layout: 'battles', modelColumn: 'p,q', valueColumn: 'r' };

  test.each(
    Object.entries({
      sides: [plain],
      "Chatbot Arena's records": [
        jsonLines(
          battleLines(battles, words('model_a', 'model_b', 'tie (bothbad)')).map(
            ([model_a, model_b, winner], turn) => ({ model_a, model_b, winner, turn }),
          ),
        ),
      ],
      names: [headed(['player1', 'player2', 'result'], byWinner)],
      'names under any columns': [headed(['blue', 'red', 'winner'], byWinner)],
      'left and right': [headed(['Left', 'Right', 'pick'], words('LEFT', 'Right', 'bothbad'))],
      'a share': [headed(['p', 'q', 'r'], String), said],
      'a share, for want of words': [headed(['model_1', 'model_2', 'outcome'], String), {}, ['guessed-value-column']],
      "the columns' names": [headed(['p', 'q', 'r'], words('p', 'q', 'tie')), said],
      'two columns named, and no layout': [headed(['p', 'q', 'r']), { ...said, layout: undefined }],
      'the sides named in reverse': [plain, { modelColumn: 'model_b,model_a' }],
      'words in valueMap': [
        headed(['p', 'q', 'r'], words('win', 'loss', '')),
        { ...said, valueMap: 'win=1,loss=0,null=0.5' },
      ],
      'codes in valueMap': [headed(['p', 'q', 'r'], words(1, 2, 0)), { ...said, valueMap: '1=1,2=0,0=0.5' }],
      'two files': [{ 'may.csv': battlesCsv(battles.slice(0, 99)), 'june.csv': battlesCsv(battles.slice(99)) }],
      'a request': [JSON.stringify({ losses: battleLines(battles).map(([p, q, r]) => ({ p, q, r })), ...said })],
      'some without an outcome': [`${plain}\nash,elm,`, { missing: 'drop-samples' }, ['dropped-samples']],
      'a model left out': [`${plain}\nash,oak,a\noak,elm,a`, { where: ['model_a!=oak', 'model_b!=oak'] }],
    }),
  )('%s', async (_, [content, given = {}, codes = []]) => {
    const result = await run(content, given);
    expect([result.input.layout, result.samples, codesOf(result)]).toEqual(['battles', 300, codes]);
    expect(Object.keys(byName(result))).toEqual(NAMES.slice(0, 4));
    expectNear(Object.values(byName(result)), ratingsOf(battles, 4), 7);
  });

  test('a column of winners and one of losers', async () => {
    const text = csv(['loser', 'winner'], ...times(12, (at) => (at % 4 ? ['ash', 'elm'] : ['elm', 'ash'])));
    expect((await run(text)).models[0].gap).toBeCloseTo(400 * Math.log10(3), 7);
  });

  test('models that are called like sides are told from them by the whole column', async () => {
    const renamed = (text) => text.replaceAll('ash', 'b').replaceAll('birch', 'a');
    const [ash, birch, cedar, elm] = ratingsOf(battles, 4);
    for (const write of [undefined, byWinner])
      expectNear(Object.values(byName(await run(renamed(battlesCsv(battles, write))))), [birch, ash, cedar, elm], 7);
    const two = renamed(battlesCsv(fought(random, 30, 2)));
    expect((await refusal(two)).code).toBe('ambiguous-outcome');
    expect(
      (await run(two, { ...said, modelColumn: 'model_a,model_b', valueColumn: 'winner', valueMap: 'a=1,b=0,tie=0.5' }))
        .modelCount,
    ).toBe(2);
  });

  test.each(
    Object.entries({
      "two models' verdicts": [
        csv(['model_a', 'model_b'], ...times(9, (at) => [at % 2 ? 'pass' : 'fail', at % 2 ? 'fail' : 'pass'])),
        'wide',
      ],
      'two languages': [
        csv(
          ['lang_1', 'lang_2', 'ash', 'elm'],
          ...times(9, (at) => [['de', 'fr', 'en'][at % 3], ['fr', 'en', 'de'][at % 3], at % 2, 1]),
        ),
        'wide',
      ],
      'two fixed models, with a score each': [
        csv(
          ['model_a', 'model_b', 'winner', 'score_a', 'score_b'],
          ...times(9, (at) => ['ash', 'elm', at > 4 ? 'a' : 'b', at / 7, 0.6]),
        ),
        'wide',
      ],
      'a score against an opponent': [
        csv(
          ['model', 'opponent', 'winner', 'id', 'score'],
          ...times(8, (at) => [NAMES[at % 2], NAMES[1 - (at % 2)], 'ash', at >> 1, at / 9]),
        ),
        'long',
      ],
    }),
  )('%s are none', async (_, [content, layout]) => {
    expect((await read(content, { objective: 'max' })).input.layout).toBe(layout);
  });

  test.each([
    ['unknown-outcome', `${plain}\nash,elm,birch`, {}, { row: 302, column: 'winner' }],
    ['unknown-outcome', headed(['p', 'q', 'r'], words(1, 2, 0)), said, { column: 'r' }],
    ['self-battle', `${plain}\nash,ash,a`, {}, { row: 302, column: 'model_b' }],
    ['missing-id', `${plain}\nash,,a`, {}, { row: 302 }],
    ['missing-values', `${plain}\nash,elm,`, {}, { row: 302, column: 'winner' }],
    [
      'unconnected-models',
      `${plain}\noak,yew,a\noak,yew,b`,
      {},
      { detail: expect.stringContaining('"oak", "yew"; "ash"') },
    ],
    ['infinite-rating', `${plain}\noak,ash,a\nelm,oak,b`, {}, { detail: expect.stringContaining('"oak" never loses') }],
    [
      'infinite-rating',
      `${plain}\nabele,ash,b\nelm,abele,a`,
      {},
      { detail: expect.stringContaining('"abele" never wins') },
    ],
    [
      'infinite-rating',
      `${plain}\noak,yew,tie\noak,yew,a\nash,oak,a`,
      {},
      { detail: expect.stringContaining('"oak", "yew" never win against') },
    ],
    ['too-few-samples', `${plain}\noak,ash,tie`, {}, { detail: expect.stringContaining('1 battle for "oak"') }],
    ['unknown-baseline', plain, { baseline: 'oak' }, {}],
    [
      'value-column-needed',
      csv(['model_a', 'model_b', 'x', 'y'], ...battleLines(battles).map(([a, b], at) => [a, b, at / 7, at / 9])),
      {},
      { choices: ['x', 'y'] },
    ],
    ['model-column-needed', headed(['p', 'q', 'r']), { layout: 'battles' }, {}],
    ['invalid-option', plain, { layout: 'battles', modelColumn: 'model_a' }, { option: 'modelColumn' }],
    [
      'too-many-models',
      csv(['model_a', 'model_b', 'winner'], ...times(2001, (at) => [`m${at}`, `m${at + 1}`, 'tie'])),
      {},
      {},
    ],
    ...Object.entries({
      objective: 'min',
      transform: 'log',
      missing: 'adjust',
      method: 'sequential',
      sampleColumn: 'winner',
    }).map(([option, value]) => ['conflicting-options', plain, { layout: 'battles', [option]: value }, { option }]),
    ['conflicting-options', plain, { objective: 'min' }, { option: 'objective' }],
  ])('are refused as %s (%#)', async (code, content, given, rest) => {
    const problem = await refusal(content, given);
    expect(problem).toMatchObject({ code, ...rest });
    expect(problem.suggestions?.filter(({ options }) => !options.missing) ?? []).toEqual([]);
  });
});
