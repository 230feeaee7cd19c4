import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { afterAll, expect, test } from 'vitest';
import { MethodName } from '../../schemas/options.js';
import { endlessCsv, example } from '../report/results.js';
import { apiAt } from '../support/api.js';
import { startApp } from '../support/app.js';

const app = await startApp({ ARGMIN_API_KEYS: 'secret', ARGMIN_MAX_JOBS: '1', ARGMIN_MAX_CELLS: '1000000' });
afterAll(() => app.close());
const api = apiAt(app.url, { authorization: 'Bearer secret' });

/** The contract lets objects grow. Here they are closed, so that a field that it does not mention is a fault. */
const contract = JSON.parse((await app.get('/openapi.json')).text, (_, node) =>
  node?.type === 'object' && node.properties ? { additionalProperties: false, ...node } : node,
);
const ajv = addFormats(new Ajv2020({ strict: false, allErrors: true }));
const checked = new Set<string>();

function faultsOf(schema: object, body: unknown) {
  const validate = ajv.compile({ ...schema, components: contract.components });
  return validate(body) ? [] : validate.errors;
}

/** Holds a response to what the contract says of its route, status and type, and returns its JSON. */
async function conforms(route: string, expectedStatus: number, pending) {
  const { status, headers, text, json } = await pending;
  expect(status, text).toBe(expectedStatus);
  const [method, path] = route.split(' ');
  const entry = contract.paths[path][method.toLowerCase()].responses[status];
  expect(entry, `${route} ${status}`).toBeDefined();
  const documented = Object.keys(entry.headers ?? {}).map((name) => name.toLowerCase());
  const telling = ['location', 'retry-after', 'server-timing', 'x-request-id'].filter((name) => headers.has(name));
  expect(documented).toEqual(expect.arrayContaining(telling));
  const type = headers.get('content-type')?.split(';')[0];
  expect(type ? Object.keys(entry.content) : [entry.content]).toContain(type);
  if (type) expect(faultsOf(entry.content[type].schema, json ?? text)).toEqual([]);
  checked.add(route);
  return json;
}

const CREATE = 'POST /v1/confidence-sets';
const NEEDED = {
  sequential: { valueRange: [0, 5], plannedSamples: 300 },
  gupta: { sigma: 0.4 },
  futschik: { sigma: 0.4 },
  nonsplit: { lambda: 1 },
};

test('the check can fail', async () => {
  const { schema } = contract.paths['/v1/confidence-sets'].post.responses[200].content['application/json'];
  const { json } = await api.post(example);
  expect(faultsOf(schema, { ...json, samples: null })).toHaveLength(1);
  expect(faultsOf(schema, { ...json, input: { ...json.input, extra: 1 } })).toHaveLength(1);
});

test.each([
  ...MethodName.enum.map((method) => ({ method, ...NEEDED[method] })),
  { coverage: 'simultaneous', candidates: 'svm,ridge' },
  { method: 'rank', coverage: 'simultaneous' },
  { margin: 0.02, baseline: 'svm' },
  { models: ['a', 'b', 'c'], losses: Array(5).fill([1, 1, 2]) },
])('the result of %j', (options) => conforms(CREATE, 200, api.post({ ...example, ...options })));

test.each(['text/html', 'text/markdown', 'text/csv'])('a result as %s', (accept) =>
  conforms(CREATE, 200, api.post(example, {}, { accept })),
);

test('the result of several files with a missing value', () => {
  const form = new FormData();
  for (const [name, last] of [
    ['a.csv', ''],
    ['b.csv', '2'],
  ])
    form.append('file', new File([`id,loss\n1,3\n2,1\n3,4\n4,${last}\n`], name));
  return conforms(CREATE, 200, api.post(form, { missing: 'fill', fillValue: 9 }));
});

test('refusals', async () => {
  await conforms(CREATE, 400, api.post(example, { method: 'best' }));
  await conforms(CREATE, 401, app.post(example));
  await conforms(CREATE, 413, api.post({ losses: Array(101).fill(Array(10_000).fill(1)) }));
  await conforms(CREATE, 415, api.post(Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 0, 0, 0, 0x0d)));
  await conforms(CREATE, 422, api.post('a,b\n1,2\n3,x\n5,6\n'));
  await conforms('GET /v1/jobs', 400, api.get('/v1/jobs?limit=0'));
  await conforms('GET /v1/jobs/{id}', 404, api.get(`/v1/jobs/${crypto.randomUUID()}`));
});

test('readings, with a plan and with a refusal', async () => {
  const look = (text) => api.call('POST', '/v1/readings', {}, text);
  expect(await conforms('POST /v1/readings', 200, look('id,a,b\nx,1,2\ny,3,\nz,5,6\nw,1,0\n'))).toHaveProperty(
    'problem.suggestions',
  );
  expect(await conforms('POST /v1/readings', 200, look(JSON.stringify(example)))).toHaveProperty('plan.sources');
  await conforms('POST /v1/readings', 415, look('%PDF-1.7'));
});

test('a job that succeeds', async () => {
  const key = { 'idempotency-key': 'one' };
  const { id } = await conforms(CREATE, 202, api.postJob(example, {}, key));
  await conforms(CREATE, 409, api.postJob(example, { seed: 1 }, key));
  await conforms('GET /v1/jobs/{id}/events', 200, api.get(`/v1/jobs/${id}/events`));
  expect(await conforms('GET /v1/jobs/{id}', 200, api.get(`/v1/jobs/${id}`))).toHaveProperty('result');
  await conforms('GET /v1/jobs/{id}/report', 200, api.get(`/v1/jobs/${id}/report`));
  await conforms('GET /v1/jobs/{id}/report', 200, api.get(`/v1/jobs/${id}/report`, { accept: 'application/json' }));
  await conforms('GET /v1/jobs', 200, api.get('/v1/jobs'));
  await conforms('DELETE /v1/jobs/{id}', 204, api.call('DELETE', `/v1/jobs/${id}`));
});

test('a job that fills the queue and is canceled', async () => {
  const { id } = await conforms(CREATE, 202, api.post(endlessCsv()));
  await api.jobWhen(id, ({ status }) => status === 'running');
  await api.submit(example);
  await conforms(CREATE, 429, api.postJob(example));
  await conforms('GET /v1/jobs/{id}/report', 409, api.get(`/v1/jobs/${id}/report`));
  await conforms('POST /v1/jobs/{id}/cancel', 200, api.call('POST', `/v1/jobs/${id}/cancel`));
});

test.each(['/v1/methods', '/health/live', '/health/ready', '/metrics'])('%s', (path) =>
  conforms(`GET ${path}`, 200, api.get(path)),
);

test('no route of the contract was left out above', () => {
  const routes = Object.entries(contract.paths).flatMap(([path, item]) =>
    Object.keys(item).map((method) => `${method.toUpperCase()} ${path}`),
  );
  expect([...checked].sort()).toEqual(routes.sort());
});
