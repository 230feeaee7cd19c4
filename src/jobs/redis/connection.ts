import { once } from 'node:events';
import type { Redis } from 'ioredis';
import { newerFormat, StoreUnavailable } from '../store.js';
import { atMost } from '../waiting.js';
import { connect, refusesDatabase } from './client.js';
import { PREFIX, SCRIPTS, type ScriptName } from './scripts.js';

/** A Redis that says nothing for this long counts as down. */
const TIMEOUT_MS = 3000;

const DENIED = /^(NOPERM|ERR unknown command)/;

/** What a Cluster says to a script whose keys are in several slots, as BullMQ's are. */
const OF_CLUSTER = /^(CROSSSLOT|CLUSTERDOWN|MOVED) /;

type Argument = string | number;

/** A store in a newer format is out of reach for as long as this release runs: its jobs are left as they are. */
export class NewerFormat extends StoreUnavailable {
  constructor(readonly format: number) {
    super(newerFormat('Redis', format).message);
  }
}

export class IsCluster extends StoreUnavailable {
  constructor() {
    super('ARGMIN_REDIS_URL names a Redis Cluster, in which jobs cannot run. Use one primary, with cluster mode off.');
  }
}

/** A connection whose commands fail at once while Redis is away, instead of waiting for it. */
export class Connection {
  readonly #redis: Redis;
  #lastFault = 'not connected yet';
  /** What Redis said of the database number, if it refused that on this attempt to connect. */
  databaseRefusal?: string;

  constructor(url: string) {
    this.#redis = connect(url, {
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
      commandTimeout: TIMEOUT_MS,
      socketTimeout: TIMEOUT_MS,
      connectTimeout: TIMEOUT_MS,
    });
    this.#redis.on('error', (error: NodeJS.ErrnoException) => {
      this.#lastFault = error.message || String(error.code);
      if (refusesDatabase(error)) this.databaseRefusal = error.message;
    });
    this.#redis.on('connect', () => {
      this.databaseRefusal = undefined;
    });
    for (const { name, ...script } of SCRIPTS) this.#redis.defineCommand(`argmin_${name}`, script);
  }

  /** Resolves when the first attempt to connect is over, whichever way it went. */
  firstAttempt(): Promise<void> {
    return atMost(TIMEOUT_MS, once(this.#redis, 'ready'));
  }

  async send<Value>(command: (redis: Redis) => Promise<Value>): Promise<Value> {
    if (this.databaseRefusal) throw new StoreUnavailable(`Redis refuses the database number: ${this.databaseRefusal}`);
    if (this.#redis.status !== 'ready') throw new StoreUnavailable(`Redis is not connected: ${this.#lastFault}`);
    try {
      return await command(this.#redis);
    } catch (error) {
      const { message } = error as Error;
      if (OF_CLUSTER.test(message)) throw new IsCluster();
      const format = /NEWERFORMAT (\d+)/.exec(message);
      throw format ? new NewerFormat(Number(format[1])) : new StoreUnavailable(message);
    }
  }

  script<Value>(name: ScriptName, ...args: Argument[]): Promise<Value> {
    return this.send((redis) => Reflect.apply(Reflect.get(redis, `argmin_${name}`), redis, args) as Promise<Value>);
  }

  /** Rejects unless Redis takes a write. INFO may be denied, so a Cluster is told by its refusal of these two keys. */
  async probe(): Promise<void> {
    await this.script('probe', `${PREFIX}:format`, `${PREFIX}:unfinished`);
  }

  /** A section of INFO. Hosted services hide parts of it, or deny the command: then it is empty. */
  async info(section: string): Promise<Record<string, string | undefined>> {
    const text = await this.send((redis) =>
      redis.info(section).catch((error) => (DENIED.test(error.message) ? '' : Promise.reject(error))),
    );
    return Object.fromEntries(text.split('\r\n').map((line) => line.split(':')));
  }

  close(): void {
    this.#redis.disconnect();
  }
}
