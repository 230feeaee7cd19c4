import type { Pool } from '../pool/pool.js';
import type { JobSettings } from '../settings.js';
import { Jobs } from './jobs.js';
import { type JobQueue, type Log, Runner } from './runner.js';
import { type JobStore, StoreUnavailable } from './store.js';
import { atMost, pause } from './waiting.js';

const UPKEEP_MS = 2000;
const ERASED_AT_ONCE = 500;
/** Time for abandoned steps to take back their tries. */
const LAST_WORDS_MS = 1000;

export interface JobService {
  jobs: Jobs;
  /** Starts no more steps, and gives those in hand so long to finish. */
  drain(milliseconds: number): Promise<void>;
  close(): Promise<void>;
}

async function connect(settings: JobSettings, log: Log): Promise<{ store: JobStore; queue: JobQueue }> {
  if (settings.redisUrl) {
    const [{ RedisStore }, { RedisQueue }] = await Promise.all([
      import('./redis/store.js'),
      import('./redis/queue.js'),
    ]);
    const store = await RedisStore.open(settings.redisUrl, log);
    return { store, queue: new RedisQueue(settings.redisUrl, settings.leaseSeconds * 1000, store, log) };
  }
  const [{ SqliteStore }, { LocalQueue }] = await Promise.all([
    import('./sqlite/store.js'),
    import('./sqlite/queue.js'),
  ]);
  const store = await SqliteStore.open(settings.dataDir);
  return { store, queue: new LocalQueue(store, log) };
}

/** Erases expired jobs, and logs each change in the store's health once. */
async function keepUp(store: JobStore, log: Log, signal: AbortSignal): Promise<void> {
  let healthy = true;
  while (!signal.aborted) {
    try {
      for (const id of await store.expired(Date.now(), ERASED_AT_ONCE)) await store.remove(id);
      await store.check(0);
      if (!healthy) log.warn('the job store is available again');
      healthy = true;
    } catch (error) {
      const reason = error instanceof StoreUnavailable ? error.reason : String(error);
      if (healthy && !signal.aborted) log.error({ reason }, 'the job store is unavailable');
      healthy = false;
    }
    await pause(UPKEEP_MS, signal);
  }
}

/** Opens the store that the settings name. With a pool, this process also works on the jobs. */
export async function startJobs(settings: JobSettings, log: Log, pool?: Pool): Promise<JobService> {
  const { store, queue } = await connect(settings, log);
  const jobs = new Jobs(store, queue, settings);
  jobs.on('ended', (job, status) => log.info({ job, status }, 'job ended'));
  const runner = pool && new Runner({ store, pool, log, maxTries: settings.maxTries, end: jobs.end.bind(jobs) });
  if (runner) queue.work(runner, pool.threads);
  const closer = new AbortController();
  void keepUp(store, log, closer.signal);
  return {
    jobs,
    async drain(milliseconds) {
      const drained = queue.drain();
      await atMost(milliseconds, drained);
      runner?.stop();
      await atMost(LAST_WORDS_MS, drained);
    },
    async close() {
      closer.abort();
      await queue.close().finally(() => store.close());
    },
  };
}
