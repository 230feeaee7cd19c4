// Whatever is sent is read, named as left out, or refused.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ArgminError } from '../../src/errors.js';
import { tarOf, zipOf, zstdFrame } from './pack.js';
import { delimited, read, refusal } from './support.js';

const seed = Number(process.env.ARGMIN_TEST_SEED ?? 0);
const numRuns = 1500 * Number(process.env.ARGMIN_TEST_RUNS ?? 1);
const tableOf = (model) => delimited(['id,loss', ...[1, 2, 3, 4].map((row) => [`q${row}`, model + row / 8])]);
const file = (name, model) => ({ name: `${name}.csv`, content: tableOf(model) });
const TWO = [file('alder', 0), file('birch', 1)];
const XZ = Buffer.from('\xfd7zXZ\0\0\x04', 'latin1');

/** Each makes the entry of this name. Those that could be a model's results must be read or refused. */
const KINDS = {
  table: { isResults: true, make: file },
  gzipped: { isResults: true, make: (name, at) => ({ name: `${name}.csv.gz`, content: gzipSync(tableOf(at)) }) },
  inZip: { isResults: true, make: (name, at) => ({ name: `${name}.zip`, content: zipOf([file(name, at)]) }) },
  xz: { isResults: true, make: (name) => ({ name: `${name}.csv.xz`, content: XZ }) },
  zstd: { isResults: true, make: (name, at) => ({ name: `${name}.zst`, content: zstdFrame(tableOf(at), true) }) },
  bzip2: { isResults: true, make: (name) => ({ name: `${name}.csv.bz2`, content: 'BZh91AY&SY\0\0' }) },
  empty: { isResults: true, make: (name) => ({ name: `${name}.csv`, content: '' }) },
  link: { isResults: true, make: (name) => ({ name: `${name}.csv`, content: 'alder.csv', type: 2 }) },
  lostLink: { isResults: true, make: (name) => ({ name: `${name}.csv`, content: '../store/x.csv', type: 2 }) },
  lostFolder: { isResults: true, make: (name) => ({ name, content: '/store/runs', type: 2 }) },
  loop: { make: (name) => ({ name, content: '.', type: 2 }) },
  lostLog: { make: (name) => ({ name: `${name}.log`, content: 'gone.log', type: 2 }) },
  packedLog: { make: (name) => ({ name: `${name}.log.xz`, content: XZ }) },
  emptyZip: { make: (name) => ({ name: `${name}.zip`, content: zipOf([]) }) },
  settings: { make: (name) => ({ name: `${name}.json`, content: '{"rate": 0.1}' }) },
  picture: { make: (name) => ({ name: `${name}.png`, content: '\x89PNG' }) },
};
const WAYS = {
  files: (entries) => Object.fromEntries(entries.map(({ name, content }) => [name, content])),
  tar: (entries) => ({ 'all.tar': tarOf(entries) }),
  'two tars in one': (entries) => ({ 'all.tar': Buffer.concat([tarOf(entries.slice(0, 2)), tarOf(entries.slice(2))]) }),
  zip: (entries) => ({ 'all.zip': zipOf(entries) }),
};

async function outcomeOf(content, options) {
  return read(content, options).catch((error) => (error instanceof ArgminError ? undefined : Promise.reject(error)));
}

test('every file, link and entry is read, named or refused, and none that could be results is only named', async () => {
  let answered = 0;
  const kinds = fc.array(fc.constantFrom(...Object.keys(KINDS)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(
    kinds,
    fc.constantFrom(...Object.keys(WAYS)),
    fc.boolean(),
    async (names, way, strict) => {
      const entries = names.map((kind, at) => ({ ...KINDS[kind].make(`entry${at}`, at + 2), ...KINDS[kind] }));
      // An upload has no links.
      fc.pre(way !== 'files' || !entries.some(({ type }) => type));
      const found = await outcomeOf(WAYS[way]([...TWO, ...entries]), { strict });
      if (!found) return;
      answered++;
      for (const [at, { isResults }] of entries.entries()) {
        const told = isResults ? found.models : found.warnings.map(({ message }) => message);
        expect(told.join()).toContain(`entry${at}`);
      }
    },
  );
  await fc.assert(property, { seed, numRuns });
  expect(answered).toBeGreaterThan(numRuns / 5);
});

test('no flipped bit in a zip drops a model or changes a value', async () => {
  const bytes = zipOf([...TWO, file('cedar', 2)]);
  const { models, rows } = await read(bytes);
  let refused = 0;
  for (let bit = 8 * 4; bit < 8 * bytes.length; bit++) {
    const flipped = Buffer.from(bytes);
    flipped[bit >> 3] ^= 1 << (bit & 7);
    const found = await outcomeOf(flipped);
    if (found) expect([found.models, found.rows], `bit ${bit}`).toEqual([models, rows]);
    else refused++;
  }
  expect(refused).toBeGreaterThan(4 * bytes.length);
});

describe('links in an archive', () => {
  test.each([
    ['hard', { name: 'runs/cedar/r.csv', content: 'runs/birch/r.csv', type: 1 }],
    ['symbolic', { name: 'runs/cedar/r.csv', content: '../birch/r.csv', type: 2 }],
    ['to a folder', { name: 'runs/cedar', content: 'birch/', type: 2 }],
  ])('are followed: %s', async (_, link) => {
    const found = await read(tarOf([file('runs/alder/r', 0), file('runs/birch/r', 1), link]));
    expect([found.models, found.rows[0]]).toEqual([
      ['alder', 'birch', 'cedar'],
      [0.125, 1.125, 1.125],
    ]);
  });

  test('that lead to each other are refused, and each copy counts against the limit', async () => {
    const circle = [
      { name: 'x.csv', content: 'y.csv', type: 2 },
      { name: 'y.csv', content: 'x.csv', type: 2 },
    ];
    expect(await refusal(tarOf([...TWO, ...circle]))).toMatchObject({ code: 'broken-link', file: 'archive/x.csv' });
    const copies = Array.from({ length: 20 }, (_, at) => ({ name: `${at}.csv`, content: 'big.csv', type: 1 }));
    const bytes = tarOf([{ name: 'big.csv', content: '1\n'.repeat(10_000) }, ...copies]);
    expect((await refusal(bytes, {}, { maxBytes: 100_000 })).code).toBe('request-too-large');
  });
});

test('two zips in one, and a gzip with a damaged second part, are refused', async () => {
  const halves = [gzipSync(tableOf(0)), gzipSync('q5,1\n').fill(7, 0, 1)];
  for (const bytes of [Buffer.concat([zipOf(TWO), zipOf([file('cedar', 2), file('dogwo', 3)])]), Buffer.concat(halves)])
    expect((await refusal(bytes)).code).toBe('corrupt-file');
});

test.each([true, false])('a zstd member of several frames is read whole (sizes stated: %s)', async (statesSize) => {
  const content = tableOf(2);
  const zstd = Buffer.concat(
    [content.slice(0, 11), content.slice(11, 30), content.slice(30)].map((part) => zstdFrame(part, statesSize)),
  );
  const { rows } = await read(zipOf([...TWO, { name: 'cedar.csv', content, zstd }]));
  expect(rows.map((row) => row[2])).toEqual([2.125, 2.25, 2.375, 2.5]);
});

test('names in a code page stay apart, and encoding reads them', async () => {
  const bytes = zipOf(
    ['bbf9cfdf', 'cea2b5f7'].map((hex, at) => ({ name: Buffer.from(`${hex}2e637376`, 'hex'), content: tableOf(at) })),
  );
  expect(await read(bytes, { encoding: 'gbk' })).toMatchObject({ models: ['基线', '微调'], codes: [] });
  expect(await read(bytes)).toMatchObject({ models: ['»ùÏß', 'Î¢µ÷'], codes: ['guessed-encoding'] });
});

test('a skipped file is named though another of its name was read', async () => {
  const { warnings } = await read(
    tarOf([...TWO, file('cedar', 2), { name: 'cedar.csv', content: 'rate,steps\n0.1,3\n' }]),
  );
  expect(warnings).toEqual([{ code: 'skipped-files', message: expect.stringContaining('cedar.csv') }]);
});
