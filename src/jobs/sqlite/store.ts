import { join } from 'node:path';
import { ArgminError, fromProblem } from '../../errors.js';
import type { Outcome } from '../../pool/task.js';
import { Threads } from '../../pool/threads.js';
import { type Ending, type JobStore, type NewJob, RESERVED_BYTES, StoreUnavailable } from '../store.js';
import { ignoreOutage } from '../waiting.js';
import { MatrixFiles } from './matrix-files.js';
import type { Tables } from './tables.js';

const THREAD = 'src/jobs/sqlite/thread.js';

function unavailable(error: Error): never {
  throw new StoreUnavailable(error.message);
}

/** Jobs in one folder, for one process: SQLite in a thread of its own, and the matrices in files beside it. */
export class SqliteStore implements JobStore {
  readonly #path: string;
  readonly #files: MatrixFiles;
  readonly #thread = new Threads(1, THREAD, 'sync');
  #closed?: Promise<void>;

  readonly get = this.#remote('get');
  readonly idOfKey = this.#remote('idOfKey');
  readonly outcome = this.#remote('outcome');
  readonly list = this.#remote('list');
  readonly count = this.#remote('count');
  readonly unfinished = this.#remote('unfinished');
  readonly expired = this.#remote('expired');
  readonly question = this.#remote('question');
  readonly tries = this.#remote('tries');
  readonly setTries = this.#remote('setTries');
  readonly saveFindings = this.#remote('saveFindings');
  readonly savedRanges = this.#remote('savedRanges');
  readonly findings = this.#remote('findings');

  private constructor(folder: string) {
    this.#path = join(folder, 'jobs.db');
    this.#files = new MatrixFiles(join(folder, 'matrices'));
  }

  static async open(folder: string): Promise<SqliteStore> {
    const store = new SqliteStore(folder);
    try {
      await store.#files.makeFolder().catch(unavailable);
      await store.#files.keepOnly(await store.unfinished(-1));
      return store;
    } catch (error) {
      await store.close().catch(ignoreOutage);
      if (!(error instanceof StoreUnavailable)) throw error;
      throw new ArgminError(503, error.code, `Jobs cannot be kept in ${folder} (ARGMIN_DATA_DIR): ${error.reason}.`);
    }
  }

  async check(bytes: number): Promise<void> {
    const free = await this.#files.freeBytes().catch(unavailable);
    if (free < bytes + RESERVED_BYTES) throw new StoreUnavailable(`the disk has only ${free} bytes free`);
    await Promise.all([this.#files.probe().catch(unavailable), this.#remote('probe')()]);
  }

  async create(job: NewJob, matrix: Uint8Array, maxQueued: number): Promise<string | undefined> {
    await this.#files.write(job.id, matrix).catch(unavailable);
    let holder: string | undefined;
    try {
      holder = await this.#remote('create')(job, maxQueued);
      return holder;
    } finally {
      if (holder !== job.id) await this.#files.remove(job.id);
    }
  }

  async finish(id: string, ending: Ending): Promise<boolean> {
    const ended = await this.#remote('finish')(id, ending);
    await this.#files.remove(id);
    return ended;
  }

  async remove(id: string): Promise<void> {
    await this.#remote('remove')(id);
    await this.#files.remove(id);
  }

  readMatrix(id: string, target: Uint8Array): Promise<void> {
    return this.#files.read(id, target).catch(unavailable);
  }

  /** The calls that were made before are answered, and later ones are refused. */
  close(): Promise<void> {
    this.#closed ??= this.#thread.closeAfter({ module: THREAD, name: 'close', input: undefined }).catch(unavailable);
    return this.#closed;
  }

  #remote<Method extends keyof Tables>(
    method: Method,
  ): (...args: Parameters<Tables[Method]>) => Promise<ReturnType<Tables[Method]>> {
    return async (...args) => {
      const call = { module: THREAD, name: 'call', input: { path: this.#path, method, args } };
      const outcome = await this.#thread.run<Outcome<ReturnType<Tables[Method]>>>(call).catch(unavailable);
      if ('problem' in outcome) throw fromProblem(outcome.problem);
      return outcome.value;
    };
  }
}
