import { describe, expect, test } from 'vitest';
import { Random } from '../../src/engine/math/random.js';
import { DEFAULT_LIMITS } from '../../src/engine/question/limits.js';
import { Budget } from '../../src/input/budget.js';
import { newContext } from '../../src/input/context.js';
import { readCsv } from '../../src/input/formats/csv/read.js';
import { Trials } from '../../src/input/read.js';
import { textOf } from '../../src/input/tables/table.js';
import { delimited, filesOf, fixture, MODELS, ROWS, read, refusal } from './support.js';

const table = [MODELS, ...ROWS];
const plain = delimited(table);
const mapCells = (write) => ROWS.map((row) => row.map(write));
const withCommas = mapCells((value) => String(value).replace('.', ','));
const withIds = (name, ids) => table.map((row, at) => [at === 0 ? name : ids[at - 1], ...row]);

describe('the same table', () => {
  test.each(
    Object.entries({
      plain,
      'byte-order mark': `\ufeff${plain}`,
      'UTF-16': Buffer.from(`\ufeff${delimited(table, '\t', '\r\n')}`, 'utf16le'),
      'UTF-16, big-endian': Buffer.from(`\ufeff${plain}`, 'utf16le').swap16(),
      'UTF-16, unmarked': Buffer.from(plain, 'utf16le'),
      'old Mac line ends': delimited(table, ',', '\r'),
      'no last line end': plain.trim(),
      semicolons: delimited(table, ';'),
      tabs: delimited(table, '\t'),
      bars: delimited(table, '|'),
      'aligned with spaces': delimited(
        table.map((row) => row.map((cell) => String(cell).padStart(8))),
        '',
      ),
      'spaces after commas': delimited(
        table.map((row) => row.map((cell) => `"${cell}"`)),
        ', ',
      ),
      'decimal commas': delimited([MODELS, ...withCommas], ';'),
      'decimal commas and spaces': delimited([MODELS, ...withCommas], ' '),
      'decimal commas in quotes': delimited([MODELS, ...withCommas.map((row) => row.map((cell) => `"${cell}"`))]),
      percentages: delimited([MODELS, ...mapCells((value) => `${100 * value}%`)]),
      exponents: delimited([MODELS, ...mapCells((value) => value.toExponential().toUpperCase())]),
      'a sep line': `sep=;\n${delimited(table, ';')}`,
      'a title': `Held-out losses\n${plain}`,
      'a title with a comma': `Losses, final\n${plain}`,
      'a padded title and notes': `Losses,,\nRows,4,\n,,\n${plain}`,
      comments: `# run 7, on Monday, by night\n# 3 models\n${plain}# end\n`,
      'a code fence': `\`\`\`csv\n${plain}\`\`\`\n`,
      'group names above the header': `,errors,\n${plain}`,
      'empty rows': `\n${delimited([MODELS, ROWS[0], '', '  ', ',,', ...ROWS.slice(1), ',,', ''])}`,
      'trailing separators': delimited(table, ',', ',\n'),
      'trailing separators below the header only': `${MODELS}\n${delimited(ROWS, ',', ',\n')}`,
      'a trailing separator in the header only': `${MODELS},\n${delimited(ROWS)}`,
      "R's row names": delimited(
        [MODELS.map((name) => `"${name}"`), ...ROWS.map((row, at) => [`"${at + 1}"`, ...row])],
        ' ',
      ),
      "R's row names as text": delimited([MODELS, ...ROWS.map((row, at) => [`car ${'abcd'[at]}`, ...row])], '\t'),
      'row numbers under #': delimited(withIds('#', [1, 2, 3, 4])),
      'ids with #': delimited(withIds('case', ['#a', '#b', '#c', '#d'])),
      'quoted line ends': delimited(withIds('prompt', ['"one,\ntwo"', '"say ""hi"""', '5" tall', '"a;b;c;d;e"'])),
      pandas: fixture('pandas.csv'),
      "numpy's savetxt": fixture('savetxt.txt'),
    }),
  )('with %s', async (_, content) => {
    expect(await read(content)).toMatchObject({ models: MODELS, rows: ROWS });
  });
});

test('names keep their letters, commas and quotes', async () => {
  const bytes = Buffer.from(`for\xeat,"net, \x80 5","""r"""\n${delimited(ROWS)}`, 'latin1');
  expect(await read(bytes)).toMatchObject({ models: ['forêt', 'net, € 5', '"r"'], codes: ['guessed-encoding'] });
  expect((await read(delimited([['[base]', '__proto__', 'constructor'], ...ROWS]))).models).toEqual([
    '[base]',
    '__proto__',
    'constructor',
  ]);
});

test('true and false are 1 and 0', async () => {
  expect((await read('a,b\nTRUE,false\nTrue,true\nFALSE,False')).rows).toEqual([
    [1, 0],
    [1, 1],
    [0, 0],
  ]);
});

test('a skipped title or commented row is reported', async () => {
  expect(await read(`${delimited(withIds('id', 'abcd'))}# e,1,2,3`)).toMatchObject({
    rows: ROWS,
    codes: ['skipped-lines'],
  });
  expect((await read(`Losses\n${plain}`)).codes).toEqual(['skipped-lines']);
});

test.each(['', 'NA', 'NaN', '#N/A', 'n/a', 'null', 'None', '<NA>'])('%j is missing, in any column', async (mark) => {
  const text = `a,b\n${mark},1.5\n1,2.5\n3,${mark}\n5,6\n7,8`;
  expect(await refusal(text)).toMatchObject({ code: 'missing-values', row: 2, column: 'a' });
  expect((await read(text, { missing: 'drop-samples' })).rows).toEqual([
    [1, 2.5],
    [5, 6],
    [7, 8],
  ]);
});

describe('separators between thousands', () => {
  test.each([
    ['a,b\n"1,234.5",2\n3,4\n5,6', 1234.5],
    ['a;b\n1.234,5;2\n3;4\n5;6', 1234.5],
    ['a;b\n1\u00a0234,5;2\n3;4\n5;6', 1234.5],
    ['a;b\n1,234;2\n3;4\n5;6', 1.234],
    ['a\tb\n1,234\t2\n3\t0,5\n5\t6', 1.234],
    ['a,b\n"1,234",2\n3,0.5\n5,6', 1234],
  ])('%j', async (text, value) => {
    expect((await read(text)).rows[0]).toEqual([value, 2]);
  });

  test('are asked about when they could be decimal marks', async () => {
    const text = 'a\tb\n1,234\t2\n3\t4\n5\t6';
    expect(await refusal(text)).toMatchObject({ code: 'ambiguous-number', option: 'decimalMark' });
    expect((await read(text, { decimalMark: 'comma' })).rows[0][0]).toBe(1.234);
    expect((await read(text, { decimalMark: 'point' })).rows[0][0]).toBe(1234);
  });

  test.each(['a;b\n0,5;2\n0,25;1.234\n5;6', 'a;b;c\n0,5;0,1;0.5\n0,2;0,3;0.25\n0,4;0,6;0.75'])(
    'two marks are refused: %j',
    async (text) => {
      expect((await refusal(text)).code).toBe('not-a-number');
    },
  );
});

describe('a first row of numbers', () => {
  const fine = [
    [0.5123, 0.2519, 0.1577],
    [0.7531, 0.2245, 0.1251],
    [0.2598, 0.3751, 0.3123],
  ];
  const binary = [
    [1, 0, 1],
    [0, 0, 1],
    [1, 1, 0],
  ];

  test.each([
    [['0', '1', '2'], fine],
    [['0', '1', '2'], binary],
    [['0.001', '0.01', '0.1'], fine],
    [['10', '50', '200'], binary],
    [['ols', '0.1', '1'], fine],
    [['125', '350', '1300'], fine],
    [['0.005', '0.125', '0.25'], fine],
    [
      ['0.01', '0.1', '1'],
      [...binary, ...binary],
    ],
  ])('%j is a header', async (names, rows) => {
    expect(await read(delimited([names, ...rows]))).toMatchObject({ models: names, rows });
  });

  test('is a header beside an empty corner', async () => {
    expect(await read(',0,1\n0,1,0\n1,0,0\n2,1,1')).toMatchObject({
      models: ['0', '1'],
      rows: [
        [1, 0],
        [0, 0],
        [1, 1],
      ],
    });
  });

  test.each([
    [ROWS],
    [fine],
    [binary],
    [
      [
        [0.1, 0.2, 0.3],
        [0.2, 0.1, 0.4],
        [0.3, 0.3, 0.1],
      ],
    ],
  ])('is data in %j', async (rows) => {
    expect(await read(delimited(rows))).toMatchObject({ models: ['0', '1', '2'], rows, codes: ['guessed-header'] });
  });

  test('is data beside ids, and with decimal commas', async () => {
    expect((await read(delimited(ROWS.map((row, at) => [`q${at}`, ...row])))).rows).toEqual(ROWS);
    expect((await read(delimited(withCommas, ';'))).rows).toEqual(ROWS);
  });

  test.each(['42,1337,7', '0.5123,oops,0.3211'])('%s is asked about', async (first) => {
    expect((await refusal(delimited([first, ...fine]))).code).toBe('ambiguous-header');
  });

  test('a short grid of penalties above losses just as round is asked about', async () => {
    expect((await refusal('0.01,0.1,1\n.52,.43,.61\n.31,.75,.37\n.2,.15,.4\n.3,.1,.2')).code).toBe('ambiguous-header');
  });

  test('is asked about when it could be either', async () => {
    const text = '0,1\n1,0\n0,0\n1,1';
    expect(await refusal(text)).toMatchObject({ status: 422, code: 'ambiguous-header', option: 'header' });
    expect((await read(text, { header: true })).rows).toHaveLength(3);
    expect((await read(text, { header: false })).rows).toHaveLength(4);
  });
});

test.each([
  ['a,b,c\n1,2,3\n4,5\n6,7,8\n1,1,1', { code: 'ragged-rows', row: 3 }],
  ['a,b,c\n1,2\n4,5,3\n6,7,8\n1,1,1', { code: 'ragged-rows', row: 2 }],
  ['a,b\n1,2\n4,5,3\n6,7\n1,1', { code: 'ragged-rows', row: 3 }],
  ['a,b\n0.1,2,3\n0.4,5,3\n0.6,7,1', { code: 'ragged-rows', row: 2 }],
  ['a,b\n0,1,0,2\n0,4,0,5\n0,6,0,7', { code: 'ragged-rows', row: 2 }],
  ['a,b\n1,2\n"4,5\n6,7\n1,1', { code: 'unclosed-quote', row: 3 }],
  ['a,b\n1,2\n\n4,oops\n6,7\n1,1', { code: 'not-a-number', row: 4, column: 'b' }],
  ['a,b\nms,ms\n4,3\n6,7\n1,1', { code: 'not-a-number', row: 2, column: 'a' }],
  ['a,b\n1,2\n#DIV/0!,3\n6,7\n1,1', { code: 'not-a-number', row: 3, column: 'a' }],
  ['a,b\n1,2\n0x10,3\n6,7\n1,1', { code: 'not-a-number', row: 3, column: 'a' }],
  ['a,b\n1,2\n4,-inf\n6,7', { code: 'value-out-of-range', row: 3, column: 'b' }],
  ['a,b\n1,2\n4,1e999\n6,7', { code: 'value-out-of-range', row: 3, column: 'b' }],
  ['a,b,a\n1,2,3\n4,5,1\n6,7,2', { code: 'repeated-model', column: 'a' }],
  ['a\n0,5\n0,25\n0,75', { code: 'too-few-models' }],
  ['a,b\n0.3,0.4', { code: 'too-few-samples', detail: expect.stringContaining('a loss for each sample') }],
  ['a,b\n', { code: 'too-few-samples' }],
])('%j is refused with its place', async (text, problem) => {
  expect(await refusal({ 'l.csv': text })).toMatchObject({
    status: 422,
    ...problem,
    ...(problem.row && { file: 'l.csv' }),
  });
});

test.each([
  ['', 400],
  [' \n\n', 400],
  ['\ufeff', 400],
  ['hello there', 415],
  ['<html><body>1,2</body></html>', 415],
  ['%PDF-1.7\n1 0 obj', 415],
  [Buffer.from([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13]), 415],
])('%j is a %i', async (content, status) => {
  expect((await refusal(content)).status).toBe(status);
});

test("an apostrophe before a formula is part of a name, but in a race's values file", async () => {
  const rows = ['q1', 'q2', 'q3'].flatMap((id, at) => [`${id},"'=a",${at}`, `${id},b,1`]).join('\n');
  expect((await read(`id,model,loss\n${rows}`)).models).toEqual(["'=a", 'b']);
  expect((await read(`sample,model,loss\n${rows}`)).models).toEqual(['=a', 'b']);
});

describe('a wide table', () => {
  const cell = (row, column) => (column % 10 === 3 ? `"w ${row}, ${column}"` : String((row * column) % 11));
  const lines = Array.from({ length: 6 }, (_, row) => Array.from({ length: 60 }, (_, column) => cell(row, column)));
  const text = [lines[0].map((_, column) => `c${column}`), ...lines].join('\r\n');
  const parse = () => readCsv(Buffer.from(text), { ...newContext({}, new Budget(DEFAULT_LIMITS)), alone: true });

  test('gives the text of any cell, in any order', () => {
    const { columns } = parse();
    const places = new Random(0, 'simulation').shuffled(360);
    for (const place of [...places, ...places]) {
      const [row, column] = [place % 6, Math.floor(place / 6)];
      expect(textOf(columns[column], row)).toBe(cell(row, column).replaceAll('"', ''));
    }
  });

  test.each(['csv', 'json'])('in %s stays as it was read when one attempt fills its gaps', async (format) => {
    const rows = lines.map((_, row) => lines[0].map((_, model) => (row + model ? ((row * model) % 11) / 8 : null)));
    const content = format === 'json' ? JSON.stringify({ losses: rows }) : [text.split('\r')[0], ...rows].join('\n');
    const trials = new Trials(filesOf(content), DEFAULT_LIMITS);
    expect((await trials.attempt({ missing: 'fill', fillValue: 7 })).question.matrix.values[0]).toBe(7);
    expect((await trials.attempt({})).refusal.code).toBe('missing-values');
  });
});
