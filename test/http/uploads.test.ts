import { afterAll, describe, expect, test } from 'vitest';
import { startApp } from '../support/app.js';
import { noiseCsv } from '../support/noise.js';
import { rawClient } from '../support/socket.js';

const MAX_BYTES = 12 * 2 ** 20;
const CSV = noiseCsv(40, 4);
const MULTIPART = { 'content-type': 'multipart/form-data; boundary=B' };

const app = await startApp({ ARGMIN_MAX_BYTES: `${MAX_BYTES}`, ARGMIN_MAX_MODELS: '20' });
const expected = (await app.post(CSV, { alpha: 0.2 })).json.models;
afterAll(() => app.close());

const part = (about, content) => `--B\r\nContent-Disposition: form-data; ${about}\r\n\r\n${content}\r\n`;
const FILE = part('name="file"; filename="a.csv"', CSV);
const ALPHA = part('name="alpha"', '0.2');
const postForm = (...parts) => app.post(`${parts.join('')}--B--\r\n`, {}, MULTIPART);

function postInChunks(text, headers = {}) {
  const body = new Blob([text]).stream();
  return fetch(`${app.url}/v1/confidence-sets`, { method: 'POST', body, headers, duplex: 'half' });
}

describe('forms', () => {
  test.each([
    ['options first', [ALPHA, FILE]],
    ['options last', [FILE, ALPHA]],
    ['the file as a plain field', [part('name="file"', CSV), ALPHA]],
    ['the file under another name', [part('name="upload"; filename="a.csv"', CSV), ALPHA]],
    ['an option with a file name', [FILE, part('name="alpha"; filename="alpha"', '0.2')]],
    ['an option typed as JSON', [FILE, part('name="alpha"\r\nContent-Type: application/json', '0.2')]],
    ['a file input left empty', [part('name="file"; filename=""', ''), FILE, ALPHA, part('name="seed"', '')]],
  ])('are read with %s', async (_, parts) => {
    expect((await postForm(...parts)).json).toMatchObject({ models: expected, options: { alpha: 0.2 } });
  });

  test.each([
    ['no file', [ALPHA], 400, 'no-data'],
    ['a misspelt option', [FILE, part('name="alpah"', '0.2')], 400, 'unknown-option'],
    ['a part with no name', [FILE, part('x="y"', '0.2')], 400, 'unknown-option'],
    ['a part named after a prototype', [part('name="__proto__"', '1'), FILE], 400, 'malformed-request'],
    [
      'an option too long to keep whole',
      [FILE, part('name="candidates"', 'm0,'.repeat(4e5))],
      413,
      'options-too-large',
    ],
    ['too many parts', [FILE, ...Array(120).fill(ALPHA)], 413, 'too-many-parts'],
  ])('are refused with %s', async (_, parts, status, code) => {
    expect((await postForm(...parts)).json).toMatchObject({ status, code });
  });

  test('are refused wherever they are cut off', async () => {
    const whole = `${ALPHA}${FILE}${ALPHA}--B--`;
    const ends = [
      0,
      2,
      20,
      ALPHA.length - 3,
      ALPHA.length + 30,
      ALPHA.length + 500,
      whole.length - 9,
      whole.length - 2,
    ];
    for (const end of ends)
      expect([end, (await app.post(whole.slice(0, end), {}, MULTIPART)).status]).toEqual([end, 400]);
    expect((await app.post(whole, {}, { 'content-type': 'multipart/form-data' })).json.code).toBe('malformed-request');
  });

  test('count every byte toward the limit, in a part or not', async () => {
    const response = await postInChunks(`${' '.repeat(MAX_BYTES)}\r\n${FILE}--B--\r\n`, MULTIPART);
    expect(await response.json()).toMatchObject({ status: 413, code: 'request-too-large' });
  });
});

test('a large file arrives whole, however it is sent', async () => {
  const rows = 400_000;
  const csv = `a,b\n${Array.from({ length: rows }, (_, row) => `${row}.00000,${row % 2}.500000000`).join('\n')}`;
  const form = `${part('name="file"; filename="a.csv"', csv)}--B--\r\n`;
  expect(csv.length).toBeGreaterThan(8 * 2 ** 20);
  for (const json of [
    (await app.post(csv, { columns: 'a,b', method: 'bonferroni' })).json,
    await (await postInChunks(`${part('name="columns"', 'a,b')}${form}`, MULTIPART)).json(),
  ]) {
    expect(json).toMatchObject({
      samples: rows,
      models: [{ mean: expect.closeTo((rows - 1) / 2, 6) }, { mean: expect.closeTo(1, 9) }],
    });
  }
});

test.each([
  undefined,
  '',
  'application/json',
  'application/x-www-form-urlencoded',
  'csv',
  'a/b; ;=',
  'multipart/mixed',
])('a raw body is read with the content type %j', async (type) => {
  const client = rawClient(app.url);
  client.begin({ 'content-length': CSV.length, ...(type !== undefined && { 'content-type': type }) }, '?alpha=0.2');
  await client.send(CSV);
  expect((await client.answer()).json.models).toEqual(expected);
  client.socket.destroy();
});

test('an empty body, and one that grows past the limit, are refused', async () => {
  expect((await app.call('POST', '/v1/confidence-sets')).json.code).toBe('no-data');
  expect((await (await postInChunks('1'.repeat(MAX_BYTES + 1))).json()).code).toBe('request-too-large');
  expect(await app.metric('argmin_bytes_in_flight')).toBe(0);
});

test('a client that reads nothing until it has sent all still gets its refusal', async () => {
  const client = rawClient(app.url);
  client.socket.pause();
  client.begin({ 'content-length': 3 * MAX_BYTES, connection: 'close' });
  await client.send(Buffer.alloc(3 * MAX_BYTES));
  client.socket.resume();
  expect((await client.answer()).json.code).toBe('request-too-large');
  await client.closed();
});

test('Expect: 100-continue is granted only to a body that is wanted', async () => {
  for (const [length, query, code] of [
    [MAX_BYTES + 1, '', 'request-too-large'],
    [100, '?alpha=2', 'invalid-option'],
  ]) {
    const refused = rawClient(app.url);
    refused.begin({ 'content-length': length, expect: '100-continue' }, query);
    expect((await refused.answer()).json.code).toBe(code);
    await refused.closed();
    expect(refused.received()).not.toContain('100 Continue');
  }
  const client = rawClient(app.url);
  client.begin({ 'content-length': CSV.length, expect: '100-continue' });
  await client.invited();
  await client.send(CSV);
  expect((await client.answer()).status).toBe(200);
  client.socket.destroy();
});
