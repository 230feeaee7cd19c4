import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { argminRun, scratchFolder } from '../cli/run-command.js';
import { findProgram } from '../support/needs.js';
import { delimited, fixture, MODELS, ROWS, read, refusal } from './support.js';

const scratch = scratchFolder();
const clean = { models: MODELS, rows: ROWS };
/** Longer than a plain tar header has room for. */
const DEEP = `runs/${'a-long-folder-'.repeat(9)}`;
const lossesOf = (model) => delimited(['id,loss', ...ROWS.map((row, id) => [id, row[model]])]);
const OTHERS = {
  'README.md': '# Runs',
  'config.json': '{"rate": 0.1, "epochs": 3}',
  'notes.txt': 'Nothing to see.',
  'plot.png': '\x89PNG',
  'summary.csv': 'model,loss\nforest,0.64\nnet,0.91\nridge,1.38',
  'train.log': 'epoch 1 loss 0.5\nepoch 2 loss 0.4\nepoch 3 loss 0.3',
};
const FILES = {
  ...OTHERS,
  ...Object.fromEntries(MODELS.map((name, model) => [`${DEEP}/${name}/losses.csv`, lossesOf(model)])),
};
const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])));

const folder = join(scratch, 'results');
for (const [name, text] of Object.entries(FILES)) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
}

function expectOthersNamed({ warnings }) {
  expect(warnings[0].code).toBe('skipped-files');
  for (const name of Object.keys(OTHERS)) expect(warnings[0].message).toContain(`${name}"`);
}

test('a zip is read as its files, and those that are not results are named', async () => {
  const found = await read({ 'results.zip': zipOf({ ...FILES, '__MACOSX/._x.csv': '\0\x05' }) });
  expect(found).toMatchObject(clean);
  expectOthersNamed(found);
});

describe.skipIf(!findProgram('tar'))('tar', () => {
  const tarOf = (format) => execFileSync('tar', ['-cf', '-', `--format=${format}`, '-C', scratch, 'results']);

  test.each(['gnu', 'pax'])('in the %s format, plain or gzipped', async (format) => {
    for (const bytes of [tarOf(format), gzipSync(tarOf(format))]) {
      const found = await read(bytes);
      expect(MODELS.map((name) => found.rows.map((row) => row[found.models.indexOf(name)]))).toEqual(
        MODELS.map((_, at) => ROWS.map((row) => row[at])),
      );
      expectOthersNamed(found);
    }
  });

  test('that is cut short or damaged is refused, and not read in part', async () => {
    const bytes = tarOf('gnu');
    const end = bytes.findLastIndex((byte) => byte !== 0);
    for (let length = 512; length < end; length += 256)
      expect((await refusal(bytes.subarray(0, length))).code).toBe('corrupt-file');
    expect((await refusal(Buffer.from(bytes).fill('x', 513, 515))).detail).toContain('checksum');
  });
});

test('argmin run takes a folder, and neither loops nor loads what is no result', async () => {
  symlinkSync(folder, join(folder, 'runs', 'again'));
  writeFileSync(join(folder, 'model.safetensors'), Buffer.alloc(200_000));
  const { stdout } = await argminRun([folder, '--json'], { env: { ARGMIN_MAX_BYTES: '100000' } });
  const result = JSON.parse(stdout);
  expect(result.models.map(({ name, mean }) => [name, mean])).toEqual([
    ['forest', 0.640625],
    ['net', 0.90625],
    ['ridge', 1.375],
  ]);
  expectOthersNamed(result);
});

test('each of several archives may be a model, and may hold workbooks', async () => {
  expect(
    await read(
      Object.fromEntries(MODELS.map((name, model) => [`${name}.zip`, zipOf({ 'losses.csv': lossesOf(model) })])),
    ),
  ).toMatchObject(clean);
  expect(await read(zipOf({ 'a/b.xlsx': fixture('pandas.xlsx') }))).toMatchObject(clean);
});

test.each([
  ['ragged-rows', 'late.csv', 'id,loss\n0,1\n1,2,3\n2,4\n3,5'],
  ['malformed-json', 'late.json', '[{"id": 0, "loss": 1},'],
  ['no-data', 'late.csv', ''],
  ['unknown-format', 'late.xls', '\xd0\xcf\x11\xe0'],
])("a model's damaged file is refused with %s, not skipped", async (code, name, text) => {
  const files = { 'a.csv': lossesOf(0), 'b.csv': lossesOf(1), [name]: Buffer.from(text, 'latin1') };
  expect(await refusal({ 'all.zip': zipOf(files) })).toMatchObject({ code, file: `all/${name}` });
});

test('archives keep to the limits', async () => {
  const limits = { maxBytes: 1 << 20 };
  const large = `a,b\n${'1,2\n'.repeat(150_000)}`;
  expect((await refusal(zipOf({ 'a.csv': large, 'b.csv': large }), {}, limits)).code).toBe('request-too-large');
  expect((await refusal(zipOf({ 'a.zip': zipOf({ 'b.zip': zipOf({ 'c.csv': 'a,b' }) }) }))).detail).toContain(
    'too many archives',
  );
  // They are counted before the first is unpacked, which would be refused for its size.
  const many = Object.fromEntries(Array.from({ length: 10_001 }, (_, at) => [`${at}.csv`, at ? '' : large.repeat(4)]));
  expect((await refusal(zipOf(many), {}, { maxModels: 10, maxBytes: 2e6 })).code).toBe('too-many-files');
  expect((await refusal(zipOf({}))).code).toBe('no-data');
});

test.each([0, 1, -1, 5000])('a small file is read whole, also where its stated size is %i off', async (off) => {
  const zip = Buffer.from(zipSync({ 'losses.csv': Buffer.from(delimited([MODELS, ...ROWS])) }));
  const size = zip.indexOf('PK\x01\x02') + 24;
  zip.writeUInt32LE(zip.readUInt32LE(size) + off, size);
  expect(await read(zip)).toMatchObject(clean);
});
