import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { ArgminError } from '../../src/errors.js';
import { delimited, fixture, jsonLines, ROWS, read, refusal } from './support.js';

const sealed = {
  ...Object.fromEntries(
    [
      'c-order.npy',
      'records.npy',
      'polars-snappy.parquet',
      'polars-zstd.parquet',
      'polars-lz4.arrow',
      'arrow-js-file.arrow',
      'arrow-js-stream.arrows',
      'pandas.xlsx',
      'pandas-split.json',
    ].map((name) => [name, fixture(name)]),
  ),
  'losses.zip': Buffer.from(zipSync({ 'losses.csv': fixture('pandas.csv') })),
  'losses.csv.gz': gzipSync(fixture('pandas.csv')),
};
const all = {
  ...sealed,
  'pandas.csv': fixture('pandas.csv'),
  'cv-results.csv': fixture('cv-results.csv'),
  'rows.jsonl': Buffer.from(jsonLines(ROWS.map(([a, b], id) => ({ id, a, b })))),
};
const options = { missing: 'fill', fillValue: 0 };

test.each(Object.entries(sealed))('%s cut anywhere gets a 4xx', async (_, bytes) => {
  const step = Math.ceil(bytes.length / 300);
  for (let length = bytes.length - 1; length >= 0; length -= step) {
    expect((await refusal(bytes.subarray(0, length), options)).status).toBeLessThan(500);
  }
});

test('text cut within a row gets a 4xx', async () => {
  expect((await refusal(all['pandas.csv'].subarray(0, -12))).code).toBe('ragged-rows');
  expect((await refusal(all['rows.jsonl'].subarray(0, -4))).code).toBe('malformed-json');
});

// Only gzip and zip have checksums. In the other formats a damaged number is just another number.
test.each(Object.entries(all))('%s with damaged bytes is read or refused, and never worse', async (name, bytes) => {
  const damage = fc.record({ at: fc.nat(bytes.length - 1), patch: fc.uint8Array({ minLength: 1, maxLength: 8 }) });
  const survives = async ({ at, patch }) => {
    const copy = Buffer.from(bytes);
    copy.set(patch.subarray(0, bytes.length - at), at);
    const outcome = await read(copy, options).catch((error) => error);
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(ArgminError);
    else if (/gz|zip|xlsx/.test(name)) expect(outcome.rows).toEqual(ROWS);
  };
  await fc.assert(fc.asyncProperty(fc.noBias(damage), survives), { seed: 1, numRuns: 200 });
});

describe('past the limits', () => {
  const small = { maxBytes: 1 << 20 };
  const tooLarge = (code) => ({ status: 413, code });
  const sheetWith = (rewrite) => {
    const parts = unzipSync(fixture('pandas.xlsx'));
    const sheet = 'xl/worksheets/sheet1.xml';
    return zipSync({ ...parts, [sheet]: Buffer.from(rewrite(Buffer.from(parts[sheet]).toString())) });
  };

  test('a gzip is refused before its end is reached', async () => {
    // The stream is cut short, so a reader that got to its end would call it damaged.
    const bomb = gzipSync('0,0\n'.repeat(4 << 20)).subarray(0, -100);
    expect(await refusal(bomb, {}, small)).toMatchObject(tooLarge('request-too-large'));
    expect((await refusal(bomb)).code).toBe('corrupt-file');
  });

  test('files count together', async () => {
    const file = gzipSync(`a,b\n${'0,0\n'.repeat(200_000)}`);
    expect((await read(file, {}, small)).rows).toHaveLength(200_000);
    expect(await refusal({ one: file, two: file }, {}, small)).toMatchObject(tooLarge('request-too-large'));
  });

  test('a workbook that inflates, or spans a huge sheet', async () => {
    expect(
      await refusal(
        sheetWith((xml) => xml + ' '.repeat(2 << 20)),
        {},
        small,
      ),
    ).toMatchObject(tooLarge('request-too-large'));
    const far = sheetWith((xml) =>
      xml.replace('</sheetData>', '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>$&'),
    );
    expect(await refusal(far)).toMatchObject(tooLarge('too-many-cells'));
  });

  test('an array that claims a huge shape', async () => {
    const claim = (shape) =>
      Buffer.from(
        fixture('c-order.npy')
          .toString('latin1')
          .replace(`(4, 3), }${' '.repeat(shape.length - 6)}`, `${shape}, }`),
        'latin1',
      );
    expect(await refusal(claim('(40000000000, 3)'))).toMatchObject(tooLarge('too-many-cells'));
    expect(await refusal(claim('(4, 30000000000)'))).toMatchObject(tooLarge('too-many-models'));
  });

  test('Parquet whose pages inflate', async () => {
    const column = (name) => ({ name, data: new Float64Array(100_000), type: 'DOUBLE', encoding: 'PLAIN' });
    const bytes = new Uint8Array(parquetWriteBuffer({ columnData: [column('a'), column('b')] }));
    expect(bytes.length).toBeLessThan(small.maxBytes);
    expect(await refusal(bytes, {}, small)).toMatchObject(tooLarge('request-too-large'));
  });

  test('a sparse long table whose pivot is huge', async () => {
    const rows = Array.from({ length: 9000 }, (_, row) => `m${row},s${row},1`);
    expect(await refusal(delimited(['model,sample,loss', ...rows, 'm0,s1,1']), options)).toMatchObject(
      tooLarge('too-many-cells'),
    );
  });

  test('records that each bring a new column', async () => {
    const records = Array.from({ length: 200_000 }, (_, row) => ({ [`c${row}`]: 1 }));
    expect(await refusal(jsonLines(records))).toMatchObject(tooLarge('too-many-cells'));
  });

  test.each(['pandas.csv', 'pandas-records.json', 'c-order.npy', 'polars-lz4.arrow'])(
    '%s is held to the limits on losses alone',
    async (name) => {
      expect((await read(fixture(name), {}, { maxCells: 12, maxModels: 3 })).rows).toEqual(ROWS);
      expect(await refusal(fixture(name), {}, { maxCells: 11 })).toMatchObject(tooLarge('too-many-cells'));
      expect(await refusal(fixture(name), {}, { maxModels: 2 })).toMatchObject(tooLarge('too-many-models'));
    },
  );
});
