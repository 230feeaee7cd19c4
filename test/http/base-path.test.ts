import { expect, test } from 'vitest';
import { SMALL, useApp } from '../jobs/fixtures.js';
import { apiAt } from '../support/api.js';
import { PREFIX, useAppBehindProxy } from '../support/prefix-proxy.js';

test.each([true, false])('behind a proxy (strips: %s), Location and the contract lead back', async (strips) => {
  const origin = await useAppBehindProxy(strips);
  const [outside, service] = [apiAt(origin), apiAt(origin + PREFIX)];
  const { headers, json } = await service.postJob(SMALL);
  expect((await outside.get(headers.get('location'))).json.id).toBe(json.id);
  const { servers, paths } = (await service.get('/openapi.json')).json;
  expect(servers).toEqual([{ url: PREFIX }]);
  expect(paths).toHaveProperty(['/v1/methods']);
});

test('probes answer without the prefix, and the bare prefix leads to the page', async () => {
  const app = await useApp({ ARGMIN_BASE_PATH: '/argmin/' });
  expect((await app.get('/health/live')).status).toBe(200);
  expect((await app.get('/argmin')).headers.get('location')).toBe('/argmin/');
  expect((await app.get('/argminimum/health/live')).status).toBe(404);
});

test('a prefix that is also the start of our routes takes nothing from them', async () => {
  const app = await useApp({ ARGMIN_BASE_PATH: '/v1' });
  const { headers, json } = await app.postJob(SMALL);
  expect(headers.get('location')).toBe(`/v1/v1/jobs/${json.id}`);
  expect((await app.get('/openapi.json')).json.paths).toHaveProperty(['/v1/methods']);
});
