import { type Job, Queue, Worker } from 'bullmq';
import { type Redis, ReplyError } from 'ioredis';
import type { StoreHealth } from '../health.js';
import type { JobQueue, Log, Runner } from '../runner.js';
import type { Step } from '../store.js';
import { atMost, ignoreOutage, pause } from '../waiting.js';
import { connect, RECONNECT_MS } from './client.js';
import { PREFIX } from './scripts.js';

/** A step to run, or without `range`, a job to cut into steps. */
type Task = Pick<Step, 'id'> & Partial<Step>;

const NAME = 'steps';
/** The version check needs INFO. Where that is denied, BullMQ would retry it without ever yielding. */
const BULL_OPTIONS = { prefix: `${PREFIX}:bull`, skipVersionCheck: true };
/** How many of the oldest jobs are announced again at each round. */
const REMINDERS = 16;
/** Steps have no priority, which puts them before both: a job is cut only when the earlier ones are handed out. */
const PRIORITY = { reminder: 1, news: 2 };
const CLOSE_MS = 1000;

/** BullMQ pauses after a lost connection, but asks again at once after a refusal, as of a full Redis. */
class PacedWorker extends Worker<Task> {
  protected override async moveToActive(token: string, name?: string): Promise<Job<Task>> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      await pause(RECONNECT_MS);
      throw error;
    }
  }
}

/**
 * Spreads steps over all workers through BullMQ, which hands those of a dead worker to another. The store alone says
 * what is left to do, so a task that is lost or repeated does no harm: unfinished jobs are announced again and again.
 */
export class RedisQueue implements JobQueue {
  readonly #redis: Redis;
  readonly #queue: Queue<Task>;
  readonly #inHand = new Set<Promise<void>>();
  readonly #draining = new AbortController();
  #worker?: Worker<Task>;
  /** An earlier process may have left some, too. */
  #mayHaveOrphans = true;

  constructor(
    url: string,
    private readonly leaseMs: number,
    private readonly health: StoreHealth,
    private readonly log: Log,
  ) {
    // Unlike the store's, this connection waits for Redis to come back, as BullMQ requires.
    this.#redis = connect(url, { maxRetriesPerRequest: null, keepAlive: leaseMs });
    this.#redis.on('error', health.note);
    this.#queue = new Queue<Task>(NAME, {
      ...BULL_OPTIONS,
      connection: this.#redis,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: 100 } },
    });
    this.#queue.on('error', this.#note);
    void this.#remind();
  }

  announce(id: string): void {
    this.#askForPlan(id, PRIORITY.news);
  }

  work(runner: Runner, lanes: number): void {
    const take = async ({ data }: { data: Task }): Promise<void> => {
      const over = this.#do(runner, data);
      this.#inHand.add(over);
      await over.finally(() => this.#inHand.delete(over));
    };
    this.#worker = new PacedWorker(NAME, take, {
      ...BULL_OPTIONS,
      connection: this.#redis,
      concurrency: lanes,
      lockDuration: this.leaseMs,
      stalledInterval: Math.ceil(this.leaseMs / 3),
      // The runner counts the tries.
      maxStalledCount: 1e9,
      runRetryDelay: RECONNECT_MS,
    });
    this.#worker.on('error', this.#note);
    this.#worker.on('failed', (_task, error) => this.#note(error));
  }

  async drain(): Promise<void> {
    this.#draining.abort();
    await this.#worker?.pause(true);
    await Promise.allSettled(this.#inHand);
  }

  async close(): Promise<void> {
    // Either would wait for ever for a Redis that is down.
    const force = this.#redis.status !== 'ready';
    await atMost(CLOSE_MS, Promise.all([this.#worker?.close(force), this.#queue.close()]));
    this.#redis.disconnect();
  }

  /** What Redis refuses holds jobs up. BullMQ's own errors, as of a lease that has run out, only repeat a step. */
  readonly #note = (error: Error): void => {
    if (error instanceof ReplyError) {
      this.health.note(error);
      this.#mayHaveOrphans = true;
    } else this.log.debug({ err: error }, 'the queue met an error');
  };

  /**
   * Redis does not undo a script that it refuses halfway. That can leave a task that is in no list, and whose id makes
   * BullMQ ignore the task for ever after. Jobs run without this sweep, so a refusal of it is no fault.
   */
  async #removeOrphans(): Promise<void> {
    if (!this.#mayHaveOrphans) return;
    this.#mayHaveOrphans = false;
    await this.#queue.removeOrphanedJobs().catch((error) => {
      this.#mayHaveOrphans = true;
      this.log.debug({ err: error }, 'the queue could not be swept');
    });
  }

  #askForPlan(id: string, priority: number): void {
    this.#queue.add('plan', { id }, { jobId: `${id}_plan${priority}`, priority }).catch(this.#note);
  }

  async #do(runner: Runner, { id, range }: Task): Promise<void> {
    if (range !== undefined) return runner.run({ id, range });
    // BullMQ ignores a task whose id is still waiting or in hand.
    const steps = await runner.plan(id);
    await this.#queue.addBulk(steps.map((data) => ({ name: 'step', data, opts: { jobId: `${id}_${data.range}` } })));
  }

  /** Workers remind at their pace. During a fault every process does, and often, so that its end shows soon. */
  async #remind(): Promise<void> {
    const { signal } = this.#draining;
    const store = this.health.watchedStore();
    for (let due = 0; !signal.aborted; await pause(Math.min(RECONNECT_MS, this.leaseMs / 3), signal)) {
      if (this.health.fault === undefined && !(this.#worker && performance.now() >= due)) continue;
      due = performance.now() + this.leaseMs / 3;
      await this.#removeOrphans();
      const oldest = await store.unfinished(REMINDERS).catch(ignoreOutage);
      for (const id of oldest ?? []) this.#askForPlan(id, PRIORITY.reminder);
    }
  }
}
