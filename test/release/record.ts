// npx tsx test/release/record.ts FOLDER: writes fixtures/ from a built checkout of the released commit.
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { apiAt, until } from '../support/api.js';
import { startService } from '../support/process.js';
import { emptyStore } from '../support/stores.js';
import { csvColumns, fixture, observe } from './observe.js';
import { API_KEY, CALLS, COMMANDS, JOBS, REQUESTS } from './requests.js';

const root = resolve(process.argv[2]);
const CENTURY = String(36_500 * 24 * 60 * 60);

function save(name, content) {
  mkdirSync(new URL('.', fixture(name)), { recursive: true });
  writeFileSync(fixture(`${name}.gz`), gzipSync(content, { level: 9 }));
}

async function serve(env = {}) {
  const service = await startService(env, ['serve'], join(root, 'dist/src/cli/main.js'));
  return { ...service, ...apiAt(service.url, { authorization: `Bearer ${API_KEY}` }) };
}

async function recordAnswers() {
  const api = await serve();
  const answers = { requests: {}, calls: [], commands: {}, library: await observe.library(root) };
  for (const name in REQUESTS) answers.requests[name] = await observe.request(api, name);
  for (const call of CALLS) answers.calls.push(await observe.call(api, call));
  for (const name in COMMANDS) answers.commands[name] = await observe.command(root, name);
  save('answers.json', JSON.stringify(answers));
  save('openapi.json', (await api.get('/openapi.json')).text);
  await api.stop();
}

/** Every state is reached as it is in use: the failed job and the half-done one by SIGKILL. */
async function recordStore(name) {
  const store = await emptyStore(name);
  const env = { ...store.env, ARGMIN_API_KEYS: API_KEY, ARGMIN_KEEP_SECONDS: CENTURY, ARGMIN_THREADS: '1' };
  let api = await serve(env);
  const jobs = {};
  const submit = async (key) => {
    jobs[key] = { id: await api.submit(JOBS[key].body, JOBS[key].query, { 'idempotency-key': key }) };
    return jobs[key].id;
  };
  const direct = {};
  for (const key of ['half-done', 'queued']) direct[key] = (await api.post(JOBS[key].body, JOBS[key].query)).json;
  for (const key of ['succeeded', 'succeeded with warnings']) {
    const { id } = await api.ended(await submit(key));
    jobs[key].csv = csvColumns((await api.get(`/v1/jobs/${id}/report`, { accept: 'text/csv' })).text);
  }
  await submit('failed');
  await until(() => api.metric('argmin_pool_busy_threads'));
  await api.stop('SIGKILL');
  api = await serve({ ...env, ARGMIN_MAX_TRIES: '1' });
  await api.ended(jobs.failed.id);
  for (const key of ['half-done', 'queued', 'canceled']) await submit(key);
  await api.call('POST', `/v1/jobs/${jobs.canceled.id}/cancel`);
  await api.jobWhen(jobs['half-done'].id, ({ progress }) => progress.done > 0);
  for (const key in jobs) {
    Object.assign(jobs[key], { job: (await api.get(`/v1/jobs/${jobs[key].id}`)).json, result: direct[key] });
  }
  await api.stop('SIGKILL');
  const statuses = Object.values(jobs).map(({ job }) => job.status);
  assert.deepEqual(statuses, ['succeeded', 'succeeded', 'failed', 'running', 'queued', 'canceled']);

  save(`${name}.json`, JSON.stringify(jobs));
  await store.redis?.command('SAVE');
  const folder = store.redis ? (await store.redis.command('CONFIG', 'GET', 'dir'))[1] : store.dataDir;
  for (const file of store.redis ? ['dump.rdb'] : readdirSync(folder, { recursive: true })) {
    if (statSync(join(folder, file)).isFile()) save(`${name}/${file}`, readFileSync(join(folder, file)));
  }
  await store.close();
}

await recordAnswers();
await recordStore('SQLite');
await recordStore('Redis');
