// npx tsx test/release/record.ts COMMIT FOLDER: writes a release's fixtures from a built checkout of it.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { apiAt, until } from '../support/api.js';
import { startService } from '../support/process.js';
import { emptyStore } from '../support/stores.js';
import { API_KEY } from './inputs.js';
import { csvColumns, observe } from './observe.js';
import { RELEASES } from './releases.js';

const { REQUESTS, CALLS, COMMANDS, JOBS, RACE, fixture } = RELEASES.find(({ commit }) => commit === process.argv[2]);
const root = resolve(process.argv[3]);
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
  for (const name in REQUESTS) answers.requests[name] = await observe.request(api, REQUESTS[name]);
  for (const call of CALLS) answers.calls.push(await observe.call(api, call));
  for (const name in COMMANDS) answers.commands[name] = await observe.command(root, COMMANDS[name]);
  answers.python = await observe.python(root, 'python3');
  save('answers.json', JSON.stringify(answers));
  save('openapi.json', (await api.get('/openapi.json')).text);
  await api.stop();
}

async function recordRace() {
  const folder = mkdtempSync(join(tmpdir(), 'argmin-race-'));
  save('race.json', JSON.stringify(await observe.race(root, folder, RACE)));
  save('race.csv', readFileSync(join(folder, 'race.csv')));
  rmSync(folder, { recursive: true });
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
  const named = (state) => Object.keys(JOBS).filter((key) => key.includes(state));
  const open = ['half-done', ...named('queued')];
  const direct = {};
  for (const key of open) direct[key] = (await api.post(JOBS[key].body, JOBS[key].query)).json;
  for (const key of named('succeeded')) {
    const { id } = await api.ended(await submit(key));
    jobs[key].csv = csvColumns((await api.get(`/v1/jobs/${id}/report`, { accept: 'text/csv' })).text);
  }
  await submit('failed');
  await until(() => api.metric('argmin_pool_busy_threads'));
  await api.stop('SIGKILL');
  api = await serve({ ...env, ARGMIN_MAX_TRIES: '1' });
  await api.ended(jobs.failed.id);
  for (const key of [...open, 'canceled']) await submit(key);
  await api.call('POST', `/v1/jobs/${jobs.canceled.id}/cancel`);
  await api.jobWhen(jobs['half-done'].id, ({ progress }) => progress.done > 0);
  for (const key in jobs) {
    Object.assign(jobs[key], { job: (await api.get(`/v1/jobs/${jobs[key].id}`)).json, result: direct[key] });
  }
  await api.stop('SIGKILL');
  for (const key in jobs) assert(key.replace('half-done', 'running').includes(jobs[key].job.status), key);

  save(`${name}.json`, JSON.stringify(jobs));
  await store.redis?.command('SAVE');
  const folder = store.redis ? (await store.redis.command('CONFIG', 'GET', 'dir'))[1] : store.dataDir;
  for (const file of store.redis ? ['dump.rdb'] : readdirSync(folder, { recursive: true })) {
    if (statSync(join(folder, file)).isFile()) save(`${name}/${file}`, readFileSync(join(folder, file)));
  }
  await store.close();
}

await recordAnswers();
if (RACE) await recordRace();
await recordStore('SQLite');
await recordStore('Redis');
