import { gzipSync } from 'node:zlib';
import { TimeUnit, tableFromArrays, tableToIPC, timeMicrosecond, timestamp } from '@uwdata/flechette';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { decodeLz4Frame } from '../../src/input/formats/shared/lz4.js';
import { delimited, fixture, MODELS, ROWS, read, refusal } from './support.js';

// fixtures/make.py writes the fixtures, except polars-* (Polars) and arrow-js-* (Apache Arrow's JavaScript library).

const clean = { models: MODELS, rows: ROWS };

describe('.npy', () => {
  test.each([
    ...['c-order', 'fortran-order', 'big-endian', 'half'].map((name) => [name, (value) => value]),
    ['int64', (value) => 16 * value - 8],
    ['uint8', (value) => 16 * value],
    ['bool', (value) => Number(value > 0.8)],
  ])('%s', async (name, convert) => {
    const rows = ROWS.map((row) => row.map(convert));
    expect(await read(fixture(`${name}.npy`))).toMatchObject({
      models: ['0', '1', '2'],
      rows,
      input: { format: 'npy' },
    });
    const turned = await read(fixture(`${name}.npy`), { layout: 'transposed' });
    expect(turned.rows).toEqual(MODELS.map((_, model) => rows.map((row) => row[model])));
  });

  test('of records has named columns, and a field that is titled as an index is no model', async () => {
    expect(await read(fixture('records.npy'))).toMatchObject({
      models: ['forest', '网', 'ridge'],
      rows: ROWS,
      input: { format: 'npy', sampleColumns: ['id'], ignoredColumns: ['tree', 'id', 'it\'s "é"\\'] },
    });
  });

  test('of records with Python objects is refused, and never unpickled', async () => {
    expect(await refusal(fixture('objects.npy'))).toMatchObject({ code: 'unsupported-array', column: 'id' });
  });

  test('of text is refused', async () => {
    expect(await refusal(fixture('strings.npy'))).toMatchObject({ status: 422, code: 'unsupported-array' });
  });
});

test.each([
  ...['snappy', 'zstd', 'gzip', 'brotli', 'lz4'].map((codec) => `polars-${codec}.parquet`),
  'polars-lz4.arrow',
  'polars-zstd.arrow',
])('%s', async (name) => {
  expect(await read(fixture(name))).toMatchObject({
    ...clean,
    input: { format: name.split('.')[1], ignoredColumns: ['id', 'day', 'tags'] },
  });
});

test.each(['arrow-js-file.arrow', 'arrow-js-stream.arrows'])('%s keeps its null and its 64-bit ids', async (name) => {
  expect((await refusal(fixture(name))).code).toBe('missing-values');
  expect(await read(fixture(name), { missing: 'fill', fillValue: 9 })).toMatchObject({
    models: ['x', 'y'],
    rows: [
      [1, 2],
      [9, 4],
      [5, 6],
    ],
  });
});

test('an LZ4 block may refer back to the one before', () => {
  const header = [0x04, 0x22, 0x4d, 0x18, 0x40, 0x40, 0xc0];
  const stored = [4, 0, 0, 0x80, ...Buffer.from('abcd')];
  const linked = [5, 0, 0, 0, 0x02, 4, 0, 0x10, ...Buffer.from('!')];
  expect(Buffer.from(decodeLz4Frame(Uint8Array.of(...header, ...stored, ...linked, 0, 0, 0, 0), 11)).toString()).toBe(
    'abcdabcdab!',
  );
});

describe('xlsx', () => {
  test('from pandas', async () => {
    expect(await read(fixture('pandas.xlsx'))).toMatchObject({
      ...clean,
      input: { format: 'xlsx', ignoredColumns: ['Unnamed: 0'] },
    });
  });

  test('asks which sheet, and finds a table away from the corner', async () => {
    for (const options of [{}, { sheet: 'valid' }]) {
      expect(await refusal(fixture('sheets.xlsx'), options)).toMatchObject({
        option: 'sheet',
        choices: ['train', 'test'],
      });
    }
    expect(await read(fixture('sheets.xlsx'), { sheet: 'test' })).toMatchObject({
      ...clean,
      input: { ignoredColumns: ['when'] },
    });
  });

  test('a zip of another kind of document is an unknown format', async () => {
    expect(await refusal(zipSync({ 'content.xml': new Uint8Array(1) }))).toMatchObject({
      status: 415,
      detail: expect.stringContaining('as xlsx or CSV'),
    });
  });
});

test.each(['pandas.csv', 'pandas-records.json', 'pandas.xlsx', 'polars-zstd.parquet', 'polars-lz4.arrow', 'half.npy'])(
  'gzip of %s',
  async (name) => {
    expect((await read(gzipSync(fixture(name)))).rows).toEqual(ROWS);
  },
);

test('gzip in several members', async () => {
  const members = [[MODELS, ROWS[0]], ROWS.slice(1)].map((rows) => gzipSync(delimited(rows)));
  expect(await read(Buffer.concat(members))).toMatchObject(clean);
});

test("DuckDB's delta-packed integers keep their top bit", async () => {
  // The fixture's columns are these expressions of i, as UINTEGER but for c (INTEGER) and e (USMALLINT).
  const expected = Array.from({ length: 200 }, (_, i) => [
    i % 2 ? i : 4e9 - i,
    4e9 + i,
    i % 2 ? i - 2 ** 31 : 2 ** 31 - 1 - i,
    65_535 - 100 * i,
    2e7 * i,
  ]);
  expect((await read(fixture('duckdb-v2-integers.parquet'), { columns: 'a,b,c,e,f' })).rows).toEqual(expected);
});

test("Arrow's times are no models, and its timestamps keep their microseconds", async () => {
  const ticks = BigInt64Array.of(1000n, 1001n, 1002n);
  const columns = { timestamp: [1, 1.25, 1.5], began: ticks, a: [0.5, 2, 1], b: [1, 0.25, 3] };
  const types = { timestamp: timestamp(TimeUnit.MICROSECOND), began: timeMicrosecond() };
  const found = await read(tableToIPC(tableFromArrays(columns, { types }), {}));
  expect([found.models, found.rows.length]).toEqual([['a', 'b'], 3]);
});
