// Is an accepted job ever lost, doubled or changed? Jobs go in while processes are killed at random moments.
import assert from 'node:assert/strict';
import { randomInt } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { apiAt, until } from '../../test/support/api.js';
import { noiseCsv } from '../../test/support/noise.js';
import { type Service, startService } from '../../test/support/process.js';
import { emptyStore, type StoreName } from '../../test/support/stores.js';

const MOST_KILLS = 5000;
const JOBS_PER_KILL = 10;
/** About as long as ten jobs take, so that kills fall on uploads, ranges and results alike. */
const WINDOW_MS = 600;

/** The sender waits at this backlog, so that a long run stays under ARGMIN_MAX_JOBS. */
const MOST_QUEUED = 100;

const matrixOf = (index: number): string => noiseCsv(1000, 80, index);

async function shake(name: StoreName, kills: number): Promise<object> {
  const store = await emptyStore(name);
  const commands = store.redis ? [['serve', '--no-worker'], ['worker'], ['worker']] : [['serve']];
  const env = { ...store.env, ARGMIN_THREADS: store.redis ? '1' : '2' };
  const processes: Service[] = await Promise.all(commands.map((args) => startService(env, args)));
  const api = () => apiAt(processes[0].url);
  let retried = 0;
  let midJob = 0;

  /** As a pipeline would: again with the same key until there is a 202, and never after that. */
  async function submit(csv: string, index: number): Promise<string> {
    await setTimeout(randomInt(WINDOW_MS));
    let attempts = 0;
    const id = await until(async () => {
      attempts++;
      const answer = await api()
        .postJob(csv, {}, { 'idempotency-key': `job-${index}` })
        .catch(() => undefined);
      if (answer?.status === 202) return answer.json.id as string;
      assert.ok(!answer || answer.status === 503, answer?.text);
      await setTimeout(100);
    });
    if (attempts > 1) retried++;
    return id;
  }

  async function killOne(victim: number): Promise<void> {
    await setTimeout(randomInt(WINDOW_MS));
    if ((await api().get('/v1/jobs?status=running')).json.jobs?.length > 0) midJob++;
    if (victim === processes.length) return store.redis?.kill().then(store.redis.start);
    await processes[victim].stop('SIGKILL');
    processes[victim] = await startService(env, commands[victim]);
  }

  try {
    const ids: string[] = [];
    for (let round = 0; round < kills; round++) {
      await until(async () => ((await api().metric('argmin_jobs{status="queued"}')) ?? Infinity) < MOST_QUEUED);
      const batch = Array.from({ length: JOBS_PER_KILL }, (_, at) => matrixOf(ids.length + at));
      const submitted = Promise.all(batch.map((csv, at) => submit(csv, ids.length + at)));
      const [accepted] = await Promise.all([submitted, killOne(round % (store.redis ? processes.length + 1 : 1))]);
      ids.push(...accepted);
    }
    const faults = { lost: 0, 'failed or changed': 0, duplicated: 0 };
    for (const [index, id] of ids.entries()) {
      const job = await api()
        .ended(id)
        .catch(() => undefined);
      if (!job) faults.lost++;
      else if (JSON.stringify(job.result) !== (await api().post(matrixOf(index))).text) faults['failed or changed']++;
    }
    for (let cursor = ''; cursor !== undefined; ) {
      const { jobs, nextCursor } = (await api().get(`/v1/jobs?cursor=${cursor}`)).json;
      faults.duplicated += jobs.filter(({ id }: { id: string }) => !ids.includes(id)).length;
      cursor = nextCursor;
    }
    if (Object.values(faults).some((amount) => amount > 0)) process.exitCode = 1;
    return {
      jobs: new Set(ids).size,
      kills,
      'with a job running': midJob,
      'submissions retried': retried,
      ...faults,
    };
  } finally {
    await Promise.all(processes.map((service) => service.stop('SIGKILL')));
    await store.close();
  }
}

export async function run({ kills = '20' }: { kills?: string }): Promise<void> {
  const amount = Number(kills);
  assert.ok(Number.isInteger(amount) && amount >= 1 && amount <= MOST_KILLS, `--kills must be 1 to ${MOST_KILLS}.`);
  console.table({ SQLite: await shake('SQLite', amount), Redis: await shake('Redis', amount) });
}
