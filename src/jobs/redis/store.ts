import { type ArgminError, badRequest } from '../../errors.js';
import type { Log } from '../runner.js';
import type { Ending, Findings, JobRecord, JobStore, NewJob, Page, Step } from '../store.js';
import { newerFormat, RESERVED_BYTES, StoreUnavailable } from '../store.js';
import { slicesOf } from '../stored-question.js';
import { ignoreOutage } from '../waiting.js';
import { Connection, IsCluster, NewerFormat } from './connection.js';
import { PREFIX } from './scripts.js';

/** A matrix whose job was never created, because its server died, is dropped after this long. */
const ORPHAN_SECONDS = 600;
/** Redis's allocator rounds a slice up by as much as a quarter. */
const OVERHEAD = 1.25;
const NUMBERS = new Set(['done', 'createdAt', 'startedAt', 'finishedAt', 'expiresAt']);

function key(...parts: string[]): string {
  return [PREFIX, ...parts].join(':');
}

/** From a hash as scripts return it: name, value, name, value. */
function toRecord(hash: string[]): JobRecord {
  const record: Record<string, unknown> = {};
  for (let at = 0; at < hash.length; at += 2) record[hash[at]] = NUMBERS.has(hash[at]) ? +hash[at + 1] : hash[at + 1];
  return { ...record, facts: JSON.parse(record.facts as string) } as JobRecord;
}

/** Of the faults that do not pass by themselves. */
function refusalToStart(error: unknown): ArgminError | undefined {
  if (error instanceof NewerFormat) return newerFormat('Redis', error.format);
  return error instanceof IsCluster ? badRequest('invalid-setting', error.reason) : undefined;
}

/** Jobs in a Redis that any number of processes share. scripts.ts lists the keys. */
export class RedisStore implements JobStore {
  private constructor(private readonly redis: Connection) {}

  /** A Redis that is down is no reason not to start: the service is unready until it is back. */
  static async open(url: string, log: Log): Promise<RedisStore> {
    const redis = new Connection(url);
    await redis.firstAttempt();
    if (redis.databaseRefusal) {
      redis.close();
      const detail = `Redis refuses the database number in ARGMIN_REDIS_URL: ${redis.databaseRefusal}.`;
      throw badRequest('invalid-setting', detail);
    }
    try {
      await redis.probe();
      if ((await redis.info('persistence')).aof_enabled === '0') {
        log.warn('Redis has appendonly off: a crash of Redis would lose accepted jobs.');
      }
    } catch (error) {
      const refusal = refusalToStart(error);
      if (refusal) redis.close();
      ignoreOutage(refusal ?? error);
    }
    return new RedisStore(redis);
  }

  async check(bytes: number): Promise<void> {
    const [memory] = await Promise.all([this.redis.info('memory'), this.redis.probe()]);
    // Without these figures, the probe's write is what fails on a full Redis.
    const free = (Number(memory.maxmemory) || Infinity) - Number(memory.used_memory ?? 0);
    if (free < OVERHEAD * bytes + RESERVED_BYTES) throw new StoreUnavailable(`Redis has only ${free} bytes free`);
  }

  async create(job: NewJob, matrix: Uint8Array, maxQueued: number): Promise<string | undefined> {
    if ((await this.redis.info('memory')).maxmemory !== undefined) return this.#write(job, matrix, maxQueued);
    // Redis will not say how much room it has, so the reserve is kept by taking it up while the job is written.
    const reserve = key('job', job.id, 'reserve');
    try {
      await this.redis.send((redis) =>
        Promise.all([redis.setrange(reserve, RESERVED_BYTES, '.'), redis.expire(reserve, ORPHAN_SECONDS)]),
      );
      return await this.#write(job, matrix, maxQueued);
    } finally {
      await this.redis.send((redis) => redis.unlink(reserve)).catch(ignoreOutage);
    }
  }

  async #write(job: NewJob, matrix: Uint8Array, maxQueued: number): Promise<string | undefined> {
    const { id, owner, cursor, idempotencyKey = '', facts, createdAt, question, format } = job;
    const slices = slicesOf(matrix);
    const place = key('job', id, 'matrix');
    try {
      // One at a time, so that neither Redis nor this connection keeps anyone waiting.
      for (const [index, slice] of slices.entries()) {
        await this.redis.send((redis) =>
          Promise.all([redis.hset(place, index, Buffer.from(slice)), redis.expire(place, ORPHAN_SECONDS)]),
        );
      }
    } catch (error) {
      await this.redis.send((redis) => redis.unlink(place)).catch(ignoreOutage);
      throw error;
    }
    const fields = [id, owner, cursor, idempotencyKey, JSON.stringify(facts), createdAt, question, format];
    return (await this.redis.script<string | null>('create', ...fields, slices.length, maxQueued)) ?? undefined;
  }

  async get(id: string): Promise<JobRecord | undefined> {
    const hash = await this.redis.script<string[]>('get', id);
    return hash.length > 0 ? toRecord(hash) : undefined;
  }

  async idOfKey(owner: string, idempotencyKey: string): Promise<string | undefined> {
    return (await this.redis.send((redis) => redis.hget(key('keys', owner), idempotencyKey))) ?? undefined;
  }

  async outcome(id: string): Promise<Uint8Array | undefined> {
    return (await this.redis.send((redis) => redis.getBuffer(key('job', id, 'outcome')))) ?? undefined;
  }

  async list(owner: string, { status, before = '~', limit }: Page): Promise<JobRecord[]> {
    return (await this.redis.script<string[][]>('list', owner, status ?? 'all', before, limit)).map(toRecord);
  }

  async count(): Promise<{ queued: number; running: number }> {
    const [queued, unfinished] = await this.redis.script<number[]>('count');
    return { queued, running: unfinished - queued };
  }

  unfinished(limit: number): Promise<string[]> {
    return this.redis.send((redis) => redis.zrangebyscore(key('unfinished'), '-inf', '+inf', 'LIMIT', 0, limit));
  }

  expired(now: number, limit: number): Promise<string[]> {
    return this.redis.send((redis) => redis.zrangebyscore(key('expiry'), '-inf', now, 'LIMIT', 0, limit));
  }

  async finish(id: string, { status, outcome = '', finishedAt, expiresAt }: Ending): Promise<boolean> {
    return (await this.redis.script('finish', id, status, outcome, finishedAt, expiresAt)) === 1;
  }

  async remove(id: string): Promise<void> {
    await this.redis.script('remove', id);
  }

  async question(id: string): Promise<string | undefined> {
    return (await this.redis.send((redis) => redis.get(key('job', id, 'question')))) ?? undefined;
  }

  async readMatrix(id: string, target: Uint8Array): Promise<void> {
    for (let index = 0, at = 0; at < target.length; index++) {
      const slice = await this.redis.send((redis) => redis.hgetBuffer(key('job', id, 'matrix'), String(index)));
      if (!slice) return;
      at += slice.copy(target, at);
    }
  }

  async tries({ id, range }: Step): Promise<number> {
    return Number(await this.redis.send((redis) => redis.hget(key('job', id, 'work'), `tries ${range}`)));
  }

  async setTries({ id, range }: Step, tries: number, now: number): Promise<void> {
    await this.redis.script('setTries', id, range, tries, now);
  }

  saveFindings({ id, version, range, models, json }: Findings): Promise<number> {
    return this.redis.script('saveFindings', id, version, range, models, json);
  }

  async savedRanges(id: string, version: string): Promise<number[]> {
    return (await this.redis.send((redis) => redis.hkeys(key('job', id, 'findings', version)))).map(Number);
  }

  async findings(id: string, version: string): Promise<string[]> {
    // An object lists keys that are whole numbers in rising order.
    return Object.values(await this.redis.send((redis) => redis.hgetall(key('job', id, 'findings', version))));
  }

  async close(): Promise<void> {
    this.redis.close();
  }
}
