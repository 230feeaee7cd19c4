import { setTimeout } from 'node:timers/promises';
import request from 'supertest';
import type { Job } from '../../schemas/job.js';

type Texts = Record<string, string>;

/** Asks again and again until the answer is truthy. The test's timeout catches one that never is. */
export async function until<Value>(look: () => Value | Promise<Value>): Promise<NonNullable<Value>> {
  for (;;) {
    const value = await look();
    if (value) return value;
    await setTimeout(10);
  }
}

/** supertest's own forms cannot keep the folders in a file's name, so a form is encoded as a browser would. */
async function encode(body: string | Uint8Array | FormData): Promise<{ bytes: Buffer; headers: Texts }> {
  if (!(body instanceof FormData)) {
    const bytes = typeof body === 'string' ? Buffer.from(body) : Buffer.from(body.buffer, body.byteOffset, body.length);
    return { bytes, headers: {} };
  }
  const form = new Response(body);
  return { bytes: Buffer.from(await form.arrayBuffer()), headers: Object.fromEntries(form.headers) };
}

/** Plain calls to the service at an address, through supertest. */
export function apiAt(url: string, commonHeaders: Texts = {}) {
  async function call(method: string, path: string, headers: Texts = {}, body?: string | Uint8Array | FormData) {
    const encoded = body === undefined ? undefined : await encode(body);
    const response = await request(url)
      [method.toLowerCase() as 'get'](path)
      .set({ ...encoded?.headers, ...commonHeaders, ...headers })
      // The bytes go and come as they are, whatever their type says.
      .serialize((bytes) => bytes)
      .responseType('blob')
      .send(encoded?.bytes);
    const text = Buffer.isBuffer(response.body) ? response.body.toString() : '';
    const json = response.type.includes('json') && text ? JSON.parse(text) : undefined;
    return { status: response.status, headers: new Headers(response.headers), text, json };
  }

  /** Posts text, bytes or a form as they are, and anything else as JSON. */
  function post(body: unknown, query = {}, headers: Texts = {}) {
    const raw = typeof body === 'string' || body instanceof Uint8Array || body instanceof FormData;
    const path = `/v1/confidence-sets?${new URLSearchParams(query)}`;
    if (raw) return call('POST', path, headers, body);
    return call('POST', path, { 'content-type': 'application/json', ...headers }, JSON.stringify(body));
  }

  function postJob(body: unknown, query = {}, headers: Texts = {}) {
    return post(body, query, { prefer: 'respond-async', ...headers });
  }

  async function submit(body: unknown, query = {}, headers: Texts = {}): Promise<string> {
    const { status, text, json } = await postJob(body, query, headers);
    if (status !== 202) throw new Error(`The job was refused with ${status}: ${text}`);
    return json.id;
  }

  /** The job once `reached` holds for it. An outage is waited out; any other refusal is an error. */
  function jobWhen(id: string, reached: (job: Job) => unknown, query = ''): Promise<Job> {
    return until(async () => {
      const { status, text, json } = await call('GET', `/v1/jobs/${id}${query}`);
      if (status !== 200 && status !== 503) throw new Error(`Job ${id} gave ${status}: ${text}`);
      return status === 200 && reached(json) && json;
    });
  }

  /** One series, named with its labels as /metrics writes it. */
  async function metric(series: string): Promise<number | undefined> {
    const line = (await call('GET', '/metrics')).text.split('\n').find((text) => text.startsWith(`${series} `));
    return line === undefined ? undefined : Number(line.slice(series.length));
  }

  return {
    url,
    call,
    post,
    postJob,
    submit,
    jobWhen,
    metric,
    get: (path: string, headers: Texts = {}) => call('GET', path, headers),
    ended: (id: string) => jobWhen(id, (job) => job.finishedAt, '?wait=30'),
  };
}
