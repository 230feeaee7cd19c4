import type { Pool } from '../pool/pool.js';
import type { JobSettings } from '../settings.js';
import { StoreHealth } from './health.js';
import { Jobs } from './jobs.js';
import { type JobQueue, type Log, Runner } from './runner.js';
import type { JobStore } from './store.js';
import { atMost, pause } from './waiting.js';

const UPKEEP_MS = 2000;
const ERASED_AT_ONCE = 500;
/** Time for abandoned steps to take back their tries. */
const LAST_WORDS_MS = 1000;

export interface JobService {
  jobs: Jobs;
  health: StoreHealth;
  /** Starts no more steps, and gives those in hand so long to finish. */
  drain(milliseconds: number): Promise<void>;
  close(): Promise<void>;
}

interface Backend {
  store: JobStore;
  makeQueue(health: StoreHealth): JobQueue;
}

async function connect({ redisUrl, leaseSeconds, dataDir }: JobSettings, log: Log): Promise<Backend> {
  if (redisUrl) {
    const [{ RedisStore }, { RedisQueue }] = await Promise.all([
      import('./redis/store.js'),
      import('./redis/queue.js'),
    ]);
    const store = await RedisStore.open(redisUrl, log);
    return { store, makeQueue: (health) => new RedisQueue(redisUrl, leaseSeconds * 1000, health, log) };
  }
  const [{ SqliteStore }, { LocalQueue }] = await Promise.all([
    import('./sqlite/store.js'),
    import('./sqlite/queue.js'),
  ]);
  return { store: await SqliteStore.open(dataDir), makeQueue: (health) => new LocalQueue(health.watchedStore(), log) };
}

/** Erases expired jobs, and has the store's health logged even if nobody asks for it. */
async function keepUp(store: JobStore, health: StoreHealth, signal: AbortSignal): Promise<void> {
  const eraseExpired = async (): Promise<void> => {
    for (const id of await store.expired(Date.now(), ERASED_AT_ONCE)) await store.remove(id);
  };
  while (!signal.aborted) {
    await eraseExpired().catch(health.note);
    await health.check().catch(() => {});
    await pause(UPKEEP_MS, signal);
  }
}

/** Opens the store that the settings name. With a pool, this process also works on the jobs. */
export async function startJobs(settings: JobSettings, log: Log, pool?: Pool): Promise<JobService> {
  const { store, makeQueue } = await connect(settings, log);
  const health = new StoreHealth(store, log);
  const queue = makeQueue(health);
  const jobs = new Jobs(store, queue, settings);
  jobs.on('ended', (job, status) => log.info({ job, status }, 'job ended'));
  const end: Jobs['end'] = (...args) => health.watch(jobs.end(...args));
  const runner = pool && new Runner({ store: health.watchedStore(), pool, log, maxTries: settings.maxTries, end });
  if (runner) queue.work(runner, pool.threads);
  const closer = new AbortController();
  void keepUp(store, health, closer.signal);
  return {
    jobs,
    health,
    async drain(milliseconds) {
      const drained = queue.drain();
      await atMost(milliseconds, drained);
      runner?.stop();
      await atMost(LAST_WORDS_MS, drained);
    },
    async close() {
      closer.abort();
      health.stopLogging();
      await queue.close().finally(() => store.close());
    },
  };
}
