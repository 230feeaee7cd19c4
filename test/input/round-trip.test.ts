import { gzipSync } from 'node:zlib';
import { tableFromArrays, tableToIPC } from '@uwdata/flechette';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { readPlainList } from '../../src/input/formats/json/plain-list.js';
import { NumberScanner } from '../../src/input/formats/shared/number-scanner.js';
import { Dictionary } from '../../src/input/tables/dictionary.js';
import { jsonLines, read } from './support.js';

const NAMES = [
  'Mean',
  'AR(1)',
  'id-net',
  'gpt-4o',
  'a, b',
  'x;y',
  'say "hi"',
  'forêt',
  '__proto__',
  'big net',
  'v1.5',
  'ridge',
];

const value = fc.oneof(
  fc.double({ min: -1e150, max: 1e150, noNaN: true }).map((number) => number + 0),
  fc.integer({ min: -99_999, max: 99_999 }).map((number) => number / 10_000),
  fc.constantFrom(0, 1),
);
/** The last row has fractions, so that no column can be a row number or a header. */
const matrices = fc
  .shuffledSubarray(NAMES, { minLength: 2, maxLength: 6 })
  .chain((models) =>
    fc
      .array(fc.array(value, { minLength: models.length, maxLength: models.length }), { minLength: 2, maxLength: 14 })
      .map((rows) => ({ models, rows: [...rows, models.map((_, at) => 0.0625 + at)] })),
  );

/** Each writes a matrix as tables: a header, then rows. */
const LAYOUTS = {
  wide: ({ models, rows }) => ({ tables: { all: [models, ...rows] } }),
  'wide with ids': ({ models, rows }) => ({
    tables: { all: [['id', ...models], ...rows.map((row, id) => [`q${id}`, ...row])] },
  }),
  long: ({ models, rows }, orderOf) => ({
    tables: {
      all: [
        ['model', 'sample', 'loss'],
        ...models.flatMap((name, at) => orderOf(at).map((id) => [name, id, rows[id][at]])),
      ],
    },
  }),
  'a file per model': ({ models, rows }, orderOf) => ({
    tables: Object.fromEntries(
      models.map((name, at) => [`${name}.dat`, [['id', 'loss'], ...orderOf(at).map((id) => [id, rows[id][at]])]]),
    ),
  }),
  transposed: ({ models, rows }) => ({
    tables: {
      all: [
        ['model', ...rows.map((_, id) => `s${id}`)],
        ...models.map((name, at) => [name, ...rows.map((row) => row[at])]),
      ],
    },
    options: { layout: 'transposed' },
  }),
};

const columnsOf = ([header, ...rows]) => header.map((name, at) => [name, rows.map((row) => row[at])]);
const recordsOf = ([header, ...rows]) =>
  rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])));

const dialects = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', ' '),
  newline: fc.constantFrom('\n', '\r\n', '\r'),
  quotes: fc.boolean(),
  decimalComma: fc.boolean(),
  title: fc.constantFrom('', 'Results\n\n', '# made today, by a script\n'),
  encoding: fc.constantFrom('utf8', 'bom', 'utf16le', 'latin1'),
  gzip: fc.boolean(),
});

const FORMATS = {
  text(table, { decimalComma, title, encoding, gzip, ...dialect }) {
    const cells = table.map((row) =>
      row.map((cell) => (decimalComma && typeof cell === 'number' ? String(cell).replace('.', ',') : cell)),
    );
    const text = (['bom', 'utf16le'].includes(encoding) ? '\ufeff' : '') + title + Papa.unparse(cells, dialect);
    const bytes = Buffer.from(text, encoding === 'bom' ? 'utf8' : encoding);
    return gzip ? gzipSync(bytes) : bytes;
  },
  'JSON records': (table) => JSON.stringify(recordsOf(table)),
  'JSON lists': (table) => JSON.stringify(Object.fromEntries(columnsOf(table))),
  'JSON Lines': (table) => jsonLines(recordsOf(table)),
  Parquet(table, { quotes }) {
    const columnData = columnsOf(table).map(([name, data]) => ({
      name,
      data,
      type: typeof data[0] === 'string' ? 'STRING' : 'DOUBLE',
      nullable: quotes,
    }));
    return new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 5 }));
  },
  Arrow(table, { quotes }) {
    const typed = columnsOf(table).map(([name, data]) => [
      name,
      typeof data[0] === 'string' ? data : Float64Array.from(data),
    ]);
    return tableToIPC(tableFromArrays(typed, { maxBatchRows: 8, types: { __proto__: null } }), {
      format: quotes ? 'file' : 'stream',
    });
  },
  xlsx: (table) => writeWorkbook(table).toBuffer(),
};

const cases = Object.keys(LAYOUTS).flatMap((layout) => Object.keys(FORMATS).map((format) => [layout, format]));

test.each(cases)('a matrix written %s as %s is read back', async (layout, format) => {
  const readsBack = async (matrix, dialect, turn) => {
    // write-excel-file cannot write this name.
    fc.pre(format !== 'xlsx' || !matrix.models.includes('__proto__'));
    // Each model but the first lists its samples from a different start.
    const orderOf = (model) => matrix.rows.map((_, id) => (id + model * turn) % matrix.rows.length);
    const { tables, options } = LAYOUTS[layout](matrix, orderOf);
    const files = await Promise.all(
      Object.entries(tables).map(async ([name, table]) => [name, await FORMATS[format](table, dialect)]),
    );
    const { models, rows } = await read(Object.fromEntries(files), options);
    expect({ models, rows }).toEqual(matrix);
  };
  await fc.assert(fc.asyncProperty(matrices, dialects, fc.nat(20), readsBack), {
    seed: 5,
    numRuns: { text: 300, xlsx: 10 }[format] ?? 30,
  });
});

test('a matrix written as .npy, in either order, or as a JSON request is read back', async () => {
  const readsBack = async ({ models, rows }, fortran) => {
    const header = `{'descr': '<f8', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${rows.length}, ${models.length}), }`;
    const values = Float64Array.from(fortran ? models.flatMap((_, at) => rows.map((row) => row[at])) : rows.flat());
    const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1');
    expect((await read(Buffer.concat([start, Buffer.from(values.buffer)]))).rows).toEqual(rows);
    expect(await read(JSON.stringify({ models, losses: rows }, null, Number(fortran)))).toMatchObject({ models, rows });
  };
  const tall = matrices.map(({ models, rows }) => ({ models, rows: Array(7).fill(rows).flat() }));
  await fc.assert(fc.asyncProperty(tall, fc.boolean(), readsBack), { seed: 5, numRuns: 50 });
});

test('text with no header is read whole or asked about, and seldom asked about', async () => {
  const cells = [fc.integer({ min: 0, max: 1 }), fc.integer({ min: 1, max: 99_999 }).map((whole) => whole / 10_000)];
  const tables = fc
    .tuple(fc.constantFrom(...cells), fc.integer({ min: 3, max: 8 }))
    .chain(([cell, width]) =>
      fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 10, maxLength: 30 }),
    );
  let asked = 0;
  for (const rows of fc.sample(fc.noBias(tables), { seed: 5, numRuns: 300 })) {
    const outcome = await read(Papa.unparse(rows)).catch((error) => error);
    if (outcome.code === 'ambiguous-header') asked++;
    else expect(outcome.rows).toEqual(rows);
  }
  expect(asked).toBeLessThan(6);
});

test('numbers are scanned to the double that Number gives', () => {
  const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`), { size: 'max' });
  const spelled = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    fc
      .tuple(fc.bigInt(0n, 2n ** 53n), fc.integer({ min: 30, max: 70 }), fc.integer({ min: 14, max: 19 }))
      .map(([whole, shift, places]) => (Number(whole) / 2 ** shift).toExponential(places)),
    fc
      .tuple(digits(8), digits(14), fc.integer({ min: -12, max: 12 }))
      .map(([whole, part, power]) => `-${whole}.${part}E${power}`),
    fc.tuple(digits(3), fc.nat(9), digits(20)).map(([whole, zeros, part]) => `${whole}.${'0'.repeat(zeros)}${part}`),
    digits(23),
    // Halfway between two doubles.
    fc.bigInt(2n ** 52n, 2n ** 53n).map((whole) => `${whole}.5`),
  );
  const texts = fc.sample(fc.noBias(spelled), { seed: 7, numRuns: 50_000 });
  expect(texts.filter((text) => !Object.is(new NumberScanner(Buffer.from(text)).read(0), Number(text)))).toEqual([]);

  // The kernel may decline a number, and must not misread one.
  const read = new Float64Array(2);
  const taken = texts.flatMap((text) =>
    readPlainList(Buffer.from(`[-0, ${text}]`), 0, 2, read, 0, 1) < 0 ? [] : { text, value: read[1] },
  );
  expect(taken.filter(({ text, value }) => !Object.is(value, Number(text)))).toEqual([]);
  expect([taken.length > 10_000, read[0]]).toEqual([true, -0]);
  for (const text of ['[1,2,3]', '[1]', '[1,]', '[1,-]', '[1,2', '[1,"2"]', '[1,2.3.4]', '[1,null]', '[1,[2]]']) {
    expect(readPlainList(Buffer.from(text), 0, 2, read, 0, 1), text).toBe(-1);
  }
});

test('a dictionary numbers texts as a Set orders them', () => {
  const texts = fc.sample(
    fc.string({ unit: 'grapheme', maxLength: 2 }).map((text) => text.normalize()),
    { seed: 3, numRuns: 3000 },
  );
  const long = ['a', 'b', 'a'].map((end) => 'x'.repeat(2000) + end);
  const all = [...texts, ...long, ...texts];
  const order = [...new Set(all)];
  const dictionary = new Dictionary();
  expect(all.map((text) => dictionary.codeOf(text))).toEqual(all.map((text) => order.indexOf(text)));
  expect(texts.map((text) => dictionary.textOf(order.indexOf(text)))).toEqual(texts);
});
