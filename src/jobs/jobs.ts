import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { type Job, type JobList, JobListQuery } from '../../schemas/job.js';
import type { Question } from '../engine/question/question.js';
import { ArgminError } from '../errors.js';
import type { JobSettings } from '../settings.js';
import { count, quote } from '../wording.js';
import { present } from './present.js';
import type { JobQueue } from './runner.js';
import { type Ending, hasEnded, type JobRecord, type JobStore } from './store.js';
import { pack } from './stored-question.js';
import { ignoreOutage, pause } from './waiting.js';

/** A watched job is read again after these times, the short ones first so that a short job is not kept waiting. */
const FIRST_POLL_MS = 10;
const LONGEST_POLL_MS = 200;

const DEFAULT_PAGE = (JobListQuery.properties.limit as { default?: number }).default as number;
const ID = /^[0-9a-f-]{36}$/;

export interface Sender {
  /** Stands for an API key. Each sees only its own jobs. */
  owner: string;
  idempotencyKey?: string;
}

function hasExpired({ expiresAt = Infinity }: JobRecord): boolean {
  return expiresAt <= Date.now();
}

function notFound(id: string): ArgminError {
  return new ArgminError(
    404,
    'job-not-found',
    `There is no job ${quote(id)}. It may have expired, been deleted, or been sent with another API key.`,
  );
}

/** All that a client can do with jobs, whichever store keeps them. A job comes without its `result`. */
export class Jobs extends EventEmitter<{ ended: [id: string, status: Ending['status']] }> {
  constructor(
    readonly store: JobStore,
    private readonly queue: JobQueue,
    private readonly settings: JobSettings,
  ) {
    super();
  }

  /** Resolves once the job is safely stored. */
  async submit(question: Question, { owner, idempotencyKey }: Sender): Promise<Job> {
    const { store, settings } = this;
    const { stored, matrix, facts, format } = await pack(question);
    const earlier = await this.#holderOf({ owner, idempotencyKey });
    if (earlier) return this.#replay(earlier, facts.fingerprint);
    if ((await store.count()).queued >= settings.maxQueued) throw this.#queueFull();
    await store.check(matrix.length);

    const [id, createdAt] = [randomUUID(), Date.now()];
    const job = { id, owner, facts, createdAt, cursor: `${String(createdAt).padStart(15, '0')}_${id}` };
    const kept = { ...job, idempotencyKey, question: JSON.stringify(stored), format };
    const holder = await store.create(kept, matrix, settings.maxQueued);
    if (!holder) throw this.#queueFull();
    if (holder !== id) return this.#replay(await this.#find(owner, holder), facts.fingerprint);
    this.queue.announce(id);
    return present({ ...job, status: 'queued', done: 0 });
  }

  /** Whether the sender's idempotency key has made a job before, as far as the store can say. */
  async knows(sender: Sender): Promise<boolean> {
    return (await this.#holderOf(sender).catch(ignoreOutage)) !== undefined;
  }

  async get(owner: string, id: string): Promise<Job> {
    return this.#present(await this.#find(owner, id));
  }

  /** The stored result or problem of a job that `get` has found. It may have been erased since. */
  async outcome(id: string): Promise<Uint8Array> {
    const json = await this.store.outcome(id);
    if (!json) throw notFound(id);
    return json;
  }

  /** The job now and after each change, until it ends or the signal aborts. It waits out an outage of the store. */
  async *watch(owner: string, id: string, signal: AbortSignal): AsyncGenerator<Job, void> {
    let last = await this.get(owner, id);
    yield last;
    for (let delay = FIRST_POLL_MS; !hasEnded(last) && !signal.aborted; delay *= 1.3) {
      await pause(Math.min(delay, LONGEST_POLL_MS), signal);
      const job = await this.get(owner, id).catch(ignoreOutage);
      if (!job || (job.status === last.status && job.progress.done === last.progress.done)) continue;
      last = job;
      yield job;
    }
  }

  async list(owner: string, { status, cursor, limit = DEFAULT_PAGE }: JobListQuery): Promise<JobList> {
    const records = await this.store.list(owner, { status, before: cursor, limit: limit + 1 });
    const page = records.slice(0, limit).filter((record) => !hasExpired(record));
    const jobs = page.map(async (record) =>
      present(record, record.status === 'failed' ? await this.store.outcome(record.id) : undefined),
    );
    return { jobs: await Promise.all(jobs), ...(records.length > limit && { nextCursor: records[limit - 1].cursor }) };
  }

  /** A job that has already ended stays as it is. */
  async cancel(owner: string, id: string): Promise<Job> {
    await this.#find(owner, id);
    await this.end(id, 'canceled');
    return this.get(owner, id);
  }

  async remove(owner: string, id: string): Promise<void> {
    await this.#find(owner, id);
    await this.end(id, 'canceled');
    await this.store.remove(id);
  }

  async end(id: string, status: Ending['status'], outcome?: string): Promise<void> {
    const finishedAt = Date.now();
    const expiresAt = finishedAt + this.settings.keepSeconds * 1000;
    if (await this.store.finish(id, { status, outcome, finishedAt, expiresAt })) this.emit('ended', id, status);
  }

  async #find(owner: string, id: string): Promise<JobRecord> {
    const record = ID.test(id) ? await this.store.get(id) : undefined;
    if (record?.owner === owner && !hasExpired(record)) return record;
    throw notFound(id);
  }

  async #present(record: JobRecord): Promise<Job> {
    return present(record, record.status === 'failed' ? await this.outcome(record.id) : undefined);
  }

  async #holderOf({ owner, idempotencyKey }: Sender): Promise<JobRecord | undefined> {
    const id = idempotencyKey && (await this.store.idOfKey(owner, idempotencyKey));
    const record = id ? await this.store.get(id) : undefined;
    if (!record || !hasExpired(record)) return record;
    await this.store.remove(record.id);
  }

  #replay(earlier: JobRecord, fingerprint: string): Promise<Job> {
    if (earlier.facts.fingerprint === fingerprint) return this.#present(earlier);
    throw new ArgminError(
      409,
      'idempotency-key-reused',
      `This Idempotency-Key made job ${earlier.id} from other data or options. Use a new key for a new request.`,
    );
  }

  #queueFull(): ArgminError {
    const limit = count(this.settings.maxQueued, 'waiting job');
    return new ArgminError(429, 'too-many-jobs', `The queue is full at ${limit} (ARGMIN_MAX_JOBS). Try again later.`);
  }
}
