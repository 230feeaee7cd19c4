import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { startApp } from '../support/app.js';
import { noiseCsv } from '../support/noise.js';
import { rawClient } from '../support/socket.js';

const MAX_BYTES = 2 ** 20;
const CSV = noiseCsv(4000, 4);
const asForm = (text) => `--B\r\nContent-Disposition: form-data; name="file"\r\n\r\n${text}\r\n--B--\r\n`;
const BODIES = [
  { name: 'a file', wrap: (text) => text, headers: {} },
  { name: 'a form', wrap: asForm, headers: { 'content-type': 'multipart/form-data; boundary=B' } },
];
const PACKERS = [
  ['gzip', gzipSync],
  ['X-GZip', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['br', brotliCompressSync],
  ['gzip, br', (text) => brotliCompressSync(gzipSync(text))],
];

const app = await startApp({ ARGMIN_MAX_BYTES: `${MAX_BYTES}` });
const expected = (await app.post(CSV)).text;
afterAll(() => app.close());

describe.each(BODIES)('$name', ({ wrap, headers }) => {
  const post = (body, coding) => app.post(body, {}, { ...headers, 'content-encoding': coding });

  test.each(PACKERS)('in %s is read as the plain one is', async (coding, pack) => {
    expect((await post(pack(wrap(CSV)), coding)).text).toBe(expected);
  });

  test.each(PACKERS)('in %s is refused past the limit, and its room is given back', async (coding, pack) => {
    const { json } = await post(pack(wrap('0'.repeat(8 * MAX_BYTES))), coding);
    expect(json).toMatchObject({ status: 413, code: 'request-too-large' });
    expect(await app.metric('argmin_bytes_in_flight')).toBe(0);
  });

  test.each(PACKERS)('in %s that is cut short is refused, not read in part', async (coding, pack) => {
    const { json } = await post(pack(wrap(CSV)).subarray(0, -1000), coding);
    expect(json).toMatchObject({ status: 400, detail: expect.stringMatching(/not valid .*Content-Encoding/) });
  });

  test('that fails its checksum is refused', async () => {
    const packed = gzipSync(wrap(CSV));
    packed[packed.length - 6] ^= 1;
    expect((await post(packed, 'gzip')).json.detail).toMatch(/not valid gzip/);
  });

  test.each(['identity', 'UTF-8', 'gzip', 'deflate', 'br'])(
    'that is plain is read under a stray %s',
    async (coding) => {
      expect((await post(wrap(CSV), coding)).text).toBe(expected);
    },
  );

  test.each(['zstd', 'compress', 'gzip, gzip, gzip'])('in %s is refused by that name', async (coding) => {
    const { json } = await post(wrap(CSV), coding);
    expect(json).toMatchObject({ status: 415, code: 'unknown-encoding', detail: expect.stringContaining(coding) });
  });
});

test.each(PACKERS.slice(2, 5))(
  'two streams of %s in one body are refused, and zeros after one are not',
  async (coding, pack) => {
    const post = (...parts) => app.post(Buffer.concat(parts), {}, { 'content-encoding': coding });
    const half = CSV.indexOf('\n', CSV.length / 2) + 1;
    const { json } = await post(pack(CSV.slice(0, half)), pack(CSV.slice(half)));
    expect(json).toMatchObject({ status: 400, detail: expect.stringContaining('more after its end') });
    expect((await post(pack(CSV), Buffer.alloc(200_000))).text).toBe(expected);
    expect((await post(pack(CSV), Buffer.alloc(200_000), pack('1'))).status).toBe(400);
  },
);

test('two parts of gzip are one body, unless the second is damaged', async () => {
  const [first, second] = [CSV.slice(0, 5000), CSV.slice(5000)].map((text) => gzipSync(text));
  const post = (...parts) => app.post(Buffer.concat(parts), {}, { 'content-encoding': 'gzip' });
  expect((await post(first, second)).text).toBe(expected);
  expect((await post(first, second.fill(0, 0, 1))).status).toBe(400);
});

test('an empty body is no data', async () => {
  expect((await app.post('', {}, { 'content-encoding': 'gzip' })).json.code).toBe('no-data');
});

test('a body may come a byte at a time', async () => {
  const packed = gzipSync('a,b\n1,2\n3,5\n4,4.5\n');
  const client = rawClient(app.url);
  client.begin({ 'content-encoding': 'gzip', 'transfer-encoding': 'chunked' });
  for (const byte of packed) await client.send(Buffer.from([...Buffer.from('1\r\n'), byte, 13, 10]));
  await client.send('0\r\n\r\n');
  expect((await client.answer()).json).toMatchObject({ empiricalBest: 'a', samples: 3 });
  client.socket.destroy();
});
