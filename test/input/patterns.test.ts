import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { confidenceSet } from '../../src/index.js';
import { FilePattern } from '../../src/input/patterns/file-pattern.js';
import { escaped, matchGlob, parseGlob } from '../../src/input/patterns/notation.js';
import { delimited, MODELS, ROWS, read, refusal } from './support.js';

const clean = { models: MODELS, rows: ROWS };
const seed = Number(process.env.ARGMIN_TEST_SEED ?? 0);
const byModel = (make) =>
  Object.fromEntries(
    MODELS.map((name, model) =>
      make(
        name,
        ROWS.map((row) => row[model]),
      ),
    ),
  );
const lossesOf = (losses) => delimited(['id,loss', ...losses.map((loss, at) => [`q${at}`, loss])]);
const wide = (nameOf, more = {}) =>
  delimited([
    [...Object.keys(more), ...MODELS.map(nameOf)],
    ...ROWS.map((row, at) => [...Object.values(more).map((cell) => cell(at)), ...row]),
  ]);

describe('the notation', () => {
  const match = (pattern, text) => matchGlob(parseGlob(pattern), text);

  test('matches what the regular expression of its parts does, and its names rebuild the text', () => {
    const letters = (minLength) => fc.string({ unit: fc.constantFrom(...'ab_*{'), minLength, maxLength: 3 });
    const parts = fc.tuple(letters(0), fc.array(letters(1), { maxLength: 2 }), letters(0));
    const text = fc.string({ unit: fc.constantFrom(...'ab_*{'), maxLength: 10 });
    const property = fc.property(parts, text, fc.nat(2), ([first, between, last], filler, favourite) => {
      const texts = [first, ...between, last];
      const nameAt = (at) => (at === favourite ? 'model' : `n${at}`);
      const pattern = texts.map((part, at) => (at > 0 ? `{${nameAt(at - 1)}}` : '') + escaped(part)).join('');
      const expression = new RegExp(`^${texts.map((part) => part.replace(/[*{]/g, '\\$&')).join('.*')}$`);
      for (const candidate of [filler, first + filler + last]) {
        const found = match(pattern, candidate);
        expect(found !== undefined).toBe(expression.test(candidate));
        if (found) expect(texts.map((part, at) => (found[at - 1]?.[1] ?? '') + part).join('')).toBe(candidate);
      }
    });
    fc.assert(property, { seed, numRuns: 3000 });
  });

  test.each([
    ['{model}_{metric}', 'gpt_4_acc', { model: 'gpt_4', metric: 'acc' }],
    ['{task}_{model}', 'law_gpt_4', { task: 'law', model: 'gpt_4' }],
    ['*_{name}_*', 'run_a_b_c_7', { name: 'a_b_c' }],
  ])('%s gives the most of %s to the model, or else the first name', (pattern, text, parts) => {
    expect(Object.fromEntries(match(pattern, text))).toEqual(parts);
  });

  test('ends where a regular expression would backtrack for years', () => {
    expect(match(`${'*a'.repeat(90)}*b*c`, `${'a'.repeat(100_000)}c`)).toBeUndefined();
    expect(new FilePattern(`${'**/a/'.repeat(45)}b/**/c`).matches(`${'a/'.repeat(2000)}c`)).toBe(false);
  });

  test.each([
    [{ filePattern: '{model/x.csv' }, /brace/],
    [{ filePattern: '{model}/{model}.csv' }, /twice/],
    [{ filePattern: '{a}{b}.csv' }, /nothing between/],
    [{ columnPattern: '{value}' }, /name that the cells get/],
    [{ filePattern: '{model}.json', records: '{model}' }, /Two patterns make/],
    [{ records: Array(3000).fill('*').join('.') }, /3,000 levels; the limit is 100/],
  ])('refuses %j', async (options, message) => {
    const files = { 'a.json': '{"x": [1, 2, 3], "y": [2, 3, 5]}' };
    expect(await refusal(files, options)).toMatchObject({ status: 400, detail: expect.stringMatching(message) });
  });
});

describe('filePattern', () => {
  test.each([
    ['{model}/r.csv', 'x/a/r.csv', 'a'],
    ['a/{model}.csv', 'banana/r.csv', undefined],
    ['{model}/*.csv', 'r.csv', undefined],
    ['x/{model}/**/r.csv', 'top/x/a/b/c/r.csv', 'a'],
    ['x/{model}/**/r.csv', 'x\\a\\r.csv', 'a'],
    ['{model}.csv', 'a.csv.gz', 'a'],
  ])('%s takes of %s the model %s', (text, path, model) => {
    const pattern = new FilePattern(text);
    expect(pattern.matches(path) ? pattern.matchAll([path]).get(path)[0][1] : undefined).toBe(model);
  });

  test('looks for a level before ** below the folders that all share', async () => {
    const files = byModel((name, losses) => [
      `all/runs/${name}/${name === 'net' ? 'a/b/' : ''}r.csv`,
      lossesOf(losses),
    ]);
    expect(await read(files, { filePattern: '{model}/**/r.csv' })).toMatchObject(clean);
  });

  test('leaves other files unread and counts them, and skips none that matches', async () => {
    const files = {
      ...byModel((name, losses) => [`${name}/r.log`, lossesOf(losses)]),
      'net/cut.xlsx': 'PK\x03\x04',
      'net/._r.log': '\0',
    };
    expect(await read(files, { filePattern: '{model}/*r.log' })).toMatchObject({
      ...clean,
      warnings: [{ code: 'skipped-files', message: expect.stringMatching(/^Left out 2 files.*cut.xlsx/) }],
    });
    expect(await refusal({ ...files, 'late/r.log': 'Killed' }, { filePattern: '{model}/r.log' })).toMatchObject({
      file: 'late/r.log',
    });
  });

  test('names the model ahead of a column of that name, which stays', async () => {
    const files = byModel((name, losses) => [
      `${name}.csv`,
      delimited(['model,id,loss', ...losses.map((loss, at) => ['base', at, loss])]),
    ]);
    expect(await read(files, { filePattern: '{model}.csv' })).toMatchObject({
      ...clean,
      input: { ignoredColumns: ['own.model'], sources: { modelColumn: 'given' } },
    });
  });

  test('reads a file for each sample as one record', async () => {
    const entries = MODELS.flatMap((name, model) =>
      ROWS.map((row, at) => [`${name}/${at}.json`, JSON.stringify({ steps: [{ t: 1 }], end: { loss: row[model] } })]),
    );
    expect(await read(Object.fromEntries(entries), { filePattern: '{model}/{sample}.json' })).toMatchObject(clean);
  });

  test('that matches nothing is refused with the paths that there are', async () => {
    expect(await refusal({ 'a/r.csv': '1', 'b/r.csv': '2' }, { filePattern: '{model}.json' })).toMatchObject({
      code: 'no-matching-files',
      detail: expect.stringContaining('"a/r.csv", "b/r.csv"'),
    });
    expect(() => confidenceSet({ losses: ROWS, filePattern: '*' })).toThrow(/for files and folders/);
  });
});

describe('records', () => {
  const episodes = JSON.stringify(
    byModel((name, losses) => [name, losses.map((loss, id) => ({ id, returns: [7, 8, loss] }))]),
  );

  test.each(['-1', '2'])('takes the position %s in a list', async (position) => {
    expect(await read(episodes, { records: `{model}.*.returns.${position}`, sampleColumn: 'id' })).toMatchObject(clean);
  });

  test('names a position, or a part of a key', async () => {
    const text = JSON.stringify({ n: 4, ...byModel((name, losses) => [`mse_${name}`, losses]) });
    expect(await read(text, { records: 'mse_{model}.{sample}' })).toMatchObject(clean);
  });

  test.each(['{model}', '-1', 'a*'])('still finds a key that is spelled %s', async (key) => {
    const rows = ROWS.flatMap((row, id) => row.map((loss, at) => ({ model: MODELS[at], id, loss })));
    const text = JSON.stringify({ [key]: rows, another: rows.map((row) => ({ ...row, loss: 9 })) });
    expect(await read(text, { records: `${key}.*` })).toMatchObject(clean);
  });

  test('says how far a path led', async () => {
    expect((await refusal(episodes, { records: '*.*.rewards.0' })).detail).toContain(
      'At "*.*" it has an object with "id", "returns"',
    );
    expect((await refusal(episodes, { records: '*.*.returns.-4' })).detail).toContain('a list of 3');
  });
});

describe('columnPattern', () => {
  test('stacks all but what another option names, and pairs a row with itself', async () => {
    const text = wide((name) => `${name}_mse`, { old_mse: () => 9, n: (at) => at % 2 });
    const options = { columnPattern: '{model}_mse', ignoreColumns: 'old_mse', strict: true };
    expect(await read(text, options)).toMatchObject({
      ...clean,
      input: { sampleColumns: ['row'], sources: { objective: 'named' } },
    });
  });

  test('makes columns for where, and asks which way a score goes', async () => {
    const text = wide(
      (name) => `${name}/acc`,
      byModel((name) => [`${name}/mse`, (at) => at]),
    );
    expect((await refusal(text, { columnPattern: '{model}/{metric}' })).choices).toEqual(['metric=mse', 'metric=acc']);
    expect((await refusal(text, { columnPattern: '{model}/acc' })).code).toBe('objective-needed');
    expect(
      await read(text, { columnPattern: '{model}/{metric}', where: 'metric=acc', objective: 'max' }),
    ).toMatchObject(clean);
  });

  test('warns of an id that it takes, and finds a bad cell in its own column', async () => {
    expect((await read(wide(String, { id: (at) => at + 5 }), { columnPattern: '{model}' })).codes).toContain(
      'id-like-model',
    );
    const problem = await refusal(wide(String).replace('0.375', 'oops'), { columnPattern: '{model}' });
    expect(problem).toMatchObject({ code: 'not-a-number', row: 4, column: 'net' });
  });

  test('that matches nothing is refused with the names that there are', async () => {
    expect((await refusal(wide(String), { columnPattern: '{model}_f1' })).detail).toContain(
      'It has "forest", "net", "ridge"',
    );
  });

  test('works on records in a request', () => {
    const losses = ROWS.map((row) => Object.fromEntries(row.map((loss, at) => [`l:${MODELS[at]}`, loss])));
    const { models } = confidenceSet({ losses, columnPattern: 'l:{model}' });
    expect(models.map(({ name, mean }) => [name, mean])).toEqual([
      ['forest', 0.640625],
      ['net', 0.90625],
      ['ridge', 1.375],
    ]);
  });
});

describe('valueMap', () => {
  const long = (cells) =>
    delimited(['model,id,verdict', ...cells.map((cell, at) => ['ab'[at % 2], (at >> 1) % 3, cell])]);

  test('turns words in any case, codes and missing cells, before repeats are averaged', async () => {
    const text = long(['OK', 'diff', '', 'OK', '-1', '0.5', 'OK', 'OK', 'OK', 'NA', 'OK', 'Ok']);
    const options = { valueMap: 'OK=1,DIFF=-1,-1=0.25,null=0', valueColumn: 'verdict', repeats: 'mean' };
    expect((await read(text, options)).rows).toEqual([
      [1, 0],
      [0.5, 0.5],
      [0.625, 0.75],
    ]);
  });

  test('finds the models of a wide table, and can make a word missing', async () => {
    const text = 'id,a,b\nq,win,loss\nr,draw,win\ns,loss,skip\nt,win,win';
    const found = await read(text, { valueMap: 'win=1,draw=0.5,loss=0,skip=null', missing: 'drop-samples' });
    expect(found.rows).toEqual([
      [1, 0],
      [0.5, 1],
      [1, 1],
    ]);
  });

  test('refuses another word, with the words found', async () => {
    const text = long(['OK', 'DIFF', 'REF', 'OK', 'ERR', 'OK']);
    expect(await refusal(text, { valueMap: 'OK=1,DIFF=0' })).toMatchObject({
      option: 'valueMap',
      choices: ['REF', 'ERR'],
      row: 4,
    });
    expect((await refusal(text, { valueColumn: 'verdict' })).choices).toEqual(['OK', 'DIFF', 'REF', 'ERR']);
  });

  test.each(['OK', 'OK=yes', '=1', 'OK=1,OK=0'])('refuses %s', async (valueMap) => {
    expect(await refusal(wide(String), { valueMap })).toMatchObject({ code: 'invalid-option', option: 'valueMap' });
  });
});

describe('delimiter', () => {
  test.each([
    ['^', '^'],
    ['tab', '\t'],
    ['space', '  '],
  ])('%s overrules the vote', async (delimiter, mark) => {
    const text = wide(String, { id: (at) => `a;${at};1;2;3;4` }).replaceAll(',', mark);
    expect(await read(text, { delimiter })).toMatchObject(clean);
  });

  test('is one character, and is for text', async () => {
    expect((await refusal(wide(String), { delimiter: '::' })).code).toBe('invalid-option');
    expect((await refusal(JSON.stringify(ROWS), { delimiter: ',' })).code).toBe('unused-option');
  });
});

describe('a table', () => {
  const table = wide(String, { id: (at) => `q${at}` });

  test.each([
    ['a note', 'Run on a Tuesday'],
    ['totals and a note', '--- TOTALS ---,,,\nmodel,mean,,\nforest,0.64,,\n\nby hand,,,'],
    ['another table as wide', 'id,a,b,c\nr1,1,2,3\nr2,2,3,4'],
    ['a longer table', delimited(['model,n', ...Array.from({ length: 12 }, (_, at) => [`m${at}`, at])])],
  ])('ends before %s', async (_, below) => {
    const found = await read(`${table}\n${below}`, { objective: 'min', strict: true });
    expect(found).toMatchObject({
      ...clean,
      warnings: [{ code: 'skipped-lines', message: expect.stringContaining('on line 7') }],
    });
  });

  test('goes on past empty rows, and a damaged row after one is still refused', async () => {
    expect(await read(table.replace('q2', '\nq2'))).toMatchObject({ ...clean, codes: [] });
    expect((await refusal(`${table}\nq4,oops,1,2`)).code).toBe('not-a-number');
    expect((await refusal(table.replace('q2', '\nPart two\n\nq2'))).code).toBe('ragged-rows');
    expect((await refusal(`${table.replaceAll('\n', '\n\n')}q4,1`)).code).toBe('ragged-rows');
  });
});
