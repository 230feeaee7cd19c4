import { Check } from 'typebox/schema';
import { afterAll, expect, test } from 'vitest';
import { Problem } from '../../schemas/problem.js';
import { startApp } from '../support/app.js';
import { rawClient } from '../support/socket.js';

const app = await startApp();
afterAll(() => app.close());

test.each([
  ['GET /nowhere', 404, 'not-found'],
  ['PUT /v1/confidence-sets', 404, 'not-found'],
  ['GET /docs/static/nothing.js', 404, 'not-found'],
  ['GET /v1/jobs/%E0%A4', 400, 'malformed-request'],
  [`GET /v1/jobs/${'a'.repeat(200)}`, 404, 'job-not-found'],
  ['GET /v1/jobs/a?wait=61', 400, 'invalid-option'],
  ['GET /v1/jobs/a?wait=-1', 400, 'invalid-option'],
  ['GET /v1/jobs/a?wait=%20', 400, 'invalid-option'],
  ['GET /v1/jobs/a?wiat=1', 400, 'unknown-option'],
  ['GET /v1/jobs/a?wait=1&wait=2', 400, 'conflicting-options'],
  ['GET /v1/jobs?limit=0', 400, 'invalid-option'],
  ['GET /v1/jobs?limit=1.5', 400, 'invalid-option'],
  ['GET /v1/jobs?status=done', 400, 'invalid-option'],
  ['GET /v1/jobs?cursor=1', 400, 'invalid-option'],
  ['GET /v1/jobs?constructor=1', 400, 'unknown-option'],
])('%s is a problem', async (request, status, code) => {
  const response = await app.call(...request.split(' '));
  expect(response).toMatchObject({ status, json: { status, code } });
  expect(response.headers.get('content-type')).toMatch(/^application\/problem\+json/);
  expect(response.headers.get('x-request-id')).toHaveLength(36);
  expect(Check(Problem, response.json)).toBe(true);
});

test.each(['', 'k'.repeat(256)])('a bad Idempotency-Key is a problem', async (key) => {
  expect((await app.postJob('', {}, { 'idempotency-key': key })).json.code).toBe('invalid-idempotency-key');
});

test.each([
  ['no HTTP', 'hello\r\n\r\n', 400],
  ['no Host', 'GET /health/live HTTP/1.1\r\n\r\n', 400],
  ['endless headers', `GET / HTTP/1.1\r\nx: ${'a'.repeat(20_000)}\r\n\r\n`, 431],
  ['a broken chunk', 'POST /v1/confidence-sets HTTP/1.1\r\nhost: a\r\ntransfer-encoding: chunked\r\n\r\nzz\r\n', 400],
])('a request with %s is a problem', async (_, bytes, status) => {
  const client = rawClient(app.url);
  await client.send(bytes);
  const { head, json } = await client.answer();
  client.socket.destroy();
  expect(head).toContain('application/problem+json');
  expect(Check(Problem, json) && json.status).toBe(status);
});
