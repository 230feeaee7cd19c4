import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { ArgminClient, ArgminError, confidenceSet } from '../../src/index.js';
import { EXAMPLE, EXAMPLE_SET, endlessCsv, example, HOSTILE_NAMES } from '../report/results.js';
import { apiAt } from '../support/api.js';
import { startApp } from '../support/app.js';
import { loseAnswer, refuse, relay, startProxy } from './proxy.js';

const app = await startApp({ ARGMIN_API_KEYS: 'secret' });
afterAll(() => app.close());
const api = apiAt(app.url, { authorization: 'Bearer secret' });
const clientAt = (url: string, more = {}) => new ArgminClient({ url, apiKey: 'secret', ...more });
const client = clientAt(app.url);
const jobs = async () => (await api.get('/v1/jobs')).json.jobs;

describe('the library', () => {
  test('gives the bytes that the service gives, and leaves its argument alone', async () => {
    const request = { ...example, method: 'rank', alpha: 0.1 };
    const before = structuredClone(request);
    expect(JSON.stringify(confidenceSet(request))).toBe((await api.post(request)).text);
    expect(request).toEqual(before);
  });

  test('refuses as the client does', async () => {
    const request = { ...example, objective: 'largest' };
    const refusal = { status: 400, code: 'invalid-option', place: { option: 'objective', choices: ['min', 'max'] } };
    expect(() => confidenceSet(request)).toThrow(ArgminError);
    expect(() => confidenceSet(request)).toThrow(expect.objectContaining(refusal));
    await expect(client.confidenceSet(request)).rejects.toMatchObject({ name: 'ArgminError', ...refusal });
  });
});

test('sends JSON, a named file or a nameless one, with lists of any names', async () => {
  const options = { candidates: HOSTILE_NAMES.slice(2), alpha: 0.2, standardize: false, seed: undefined };
  const data = { ...example, models: HOSTILE_NAMES };
  const expected = confidenceSet({ ...data, ...options });
  const parts = [JSON.stringify(data)];
  for (const source of [data, { files: [new File(parts, 'a.json')] }, { files: [new Blob(parts)] }]) {
    expect(await client.confidenceSet({ ...source, ...options })).toEqual(expected);
  }
});

test('does not let an infinite loss pass for a missing one', async () => {
  const losses = example.losses.with(3, example.losses[3].with(0, Infinity));
  await expect(client.confidenceSet({ losses, missing: 'drop-samples' })).rejects.toMatchObject({
    code: 'not-a-number',
  });
});

describe('jobs', () => {
  test('are followed to their result, behind a prefix too', async () => {
    const proxy = await startProxy(app.url);
    const progress = [];
    const files = [new File([readFileSync(EXAMPLE)], 'losses.csv')];
    const result = await clientAt(proxy.url).confidenceSet(
      { files },
      { onProgress: (...counts) => progress.push(counts) },
    );
    expect(result.confidenceSet).toEqual(EXAMPLE_SET);
    expect(progress.at(-1)).toEqual([8, 8]);
  });

  test('can be submitted, looked at and canceled', async () => {
    const { id } = await client.submit({ files: [new Blob([endlessCsv()])] });
    const controller = new AbortController();
    const leaving = client.result(id, { signal: controller.signal, onProgress: () => controller.abort('enough') });
    await expect(leaving).rejects.toBe('enough');
    expect((await client.job(id)).status).toMatch(/queued|running/);
    expect((await client.cancel(id)).status).toBe('canceled');
    await expect(client.result(id)).rejects.toMatchObject({ code: 'job-canceled' });
  });

  test('that fail throw their own error', async () => {
    const error = { status: 500, code: 'job-crashed', detail: 'It crashed.' };
    const failed = JSON.stringify({ status: 'failed', progress: { done: 0, total: 8 }, error });
    const proxy = await startProxy(app.url, refuse(200, {}, failed));
    await expect(clientAt(proxy.url).result('any')).rejects.toMatchObject({ code: error.code, message: error.detail });
  });

  test('are not made twice when an answer is lost, nor given up in an outage', async () => {
    const before = (await jobs()).length;
    const proxy = await startProxy(app.url, loseAnswer, relay, loseAnswer, refuse(502, {}, 'Bad Gateway'));
    expect((await clientAt(proxy.url).confidenceSet(example)).confidenceSet).toEqual(EXAMPLE_SET);
    expect(await jobs()).toHaveLength(before + 1);
  });
});

describe('Retry-After', () => {
  // Timers may fire a millisecond early by the wall clock. Without the header, the pause would be about 250 ms.
  test('is honoured in seconds', async () => {
    const { url, arrivals } = await startProxy(app.url, refuse(429, { 'retry-after': '1' }));
    await clientAt(url).confidenceSet(example);
    expect(arrivals[1] - arrivals[0]).toBeGreaterThan(995);
  });

  test('is honoured as a date', async () => {
    const date = new Date(Date.now() + 2000).toUTCString();
    const { url, arrivals } = await startProxy(app.url, refuse(503, { 'retry-after': date }));
    await clientAt(url).confidenceSet(example);
    expect(arrivals[1]).toBeGreaterThan(Date.parse(date) - 5);
  });

  test('is obeyed only so often', async () => {
    const { url, arrivals } = await startProxy(app.url, ...Array(5).fill(refuse(429, { 'retry-after': '0' })));
    await expect(clientAt(url, { retries: 2 }).confidenceSet(example)).rejects.toMatchObject({ code: 'full' });
    expect(arrivals).toHaveLength(3);
  });

  test('does not hold up an abort', async () => {
    const { url } = await startProxy(app.url, refuse(429, { 'retry-after': '86400' }));
    const asking = clientAt(url).confidenceSet(example, { signal: AbortSignal.timeout(300) });
    await expect(asking).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

test('a wrong key or address is told at once', async () => {
  await expect(clientAt(app.url, { apiKey: 'other' }).confidenceSet(example)).rejects.toMatchObject({ status: 401 });
  expect(() => clientAt('localhost:3000')).toThrow('must look like http://');
  expect(() => clientAt(app.url, { apiKey: 'two\nlines' })).toThrow('one line');
  const website = await startProxy(app.url, refuse(200, {}, '<h1>Welcome</h1>'));
  await expect(clientAt(website.url).confidenceSet(example)).rejects.toMatchObject({ code: 'unexpected-response' });
  const gone = await startProxy(app.url);
  gone.close();
  await expect(clientAt(gone.url, { retries: 1e6 }).job('any')).rejects.toMatchObject({ code: 'unreachable' });
});
