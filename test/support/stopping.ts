import { randomInt } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { apiAt, until } from './api.js';
import { noiseCsv } from './noise.js';
import { startService } from './process.js';
import { emptyStore, type StoreName } from './stores.js';

const SENDERS = 3;
const MOST_JOBS_EACH = 10;
const WINDOW_MS = 150;

/** Sends SIGTERM to a server so many times, each while jobs are being sent, run and polled. Then counts what was lost. */
export async function stopUnderTraffic(name: StoreName, stops: number) {
  const store = await emptyStore(name);
  const env = { ...store.env, ARGMIN_THREADS: '1' };
  const csv = noiseCsv(300, 30);
  const [ids, exits]: [string[], (number | string)[]] = [[], []];

  async function send(api: ReturnType<typeof apiAt>): Promise<void> {
    for (let sent = 0; sent < MOST_JOBS_EACH; sent++) {
      const id = await api.submit(csv);
      ids.push(id);
      await Promise.all([api.get(`/v1/jobs/${id}?wait=5`), api.get('/v1/jobs'), api.get('/health/ready')]);
    }
  }

  try {
    while (exits.length < stops) {
      const service = await startService(env);
      const before = ids.length;
      const traffic = Promise.allSettled(Array.from({ length: SENDERS }, () => send(apiAt(service.url))));
      await until(() => ids.length > before);
      await setTimeout(randomInt(WINDOW_MS));
      exits.push(await service.stop('SIGTERM'));
      await traffic;
    }
    const service = await startService(env);
    const api = apiAt(service.url);
    const expected = (await api.post(csv)).text;
    let lost = 0;
    for (const id of ids) {
      const job = await api.ended(id).catch(() => undefined);
      if (JSON.stringify(job?.result) !== expected) lost++;
    }
    await service.stop('SIGKILL');
    return { stops, jobs: ids.length, 'exits other than 0': exits.filter((exit) => exit !== 0).length, lost };
  } finally {
    await store.close();
  }
}
