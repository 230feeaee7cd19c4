import { EventEmitter, once, setMaxListeners } from 'node:events';
import type { Prepared, Range } from '../engine/stages.js';
import type { Pool } from '../pool/pool.js';
import { reclaim } from '../pool/reclaim.js';
import { hasEnded, type JobStore } from './store.js';
import { damagedInput, type StoredQuestion, unpack } from './stored-question.js';
import { pause, whenStoreIsUp } from './waiting.js';

/** The matrices that one process holds for jobs. A larger one is held alone. */
const MOST_BYTES = 256 * 2 ** 20;
/** How often an open job is checked for a cancel, which any process may have taken. */
const WATCH_MS = 200;
/** A job stays open this long after its last step here, in case the next comes here too. */
const LINGER_MS = 2000;

export interface OpenJob {
  /** Aborts when the job has ended, wherever that happened, or when all are closed. */
  signal: AbortSignal;
  /** Reads and prepares the question, once for all the steps that ask. */
  load(): Promise<Loaded>;
}

interface Loaded {
  prepared: Prepared;
  ranges: Range[];
}

interface Entry {
  bytes: number;
  users: number;
  lastUsed: number;
  closer: AbortController;
  loaded?: Promise<Loaded>;
}

/** The jobs that this process has in memory. */
export class OpenJobs {
  readonly #entries = new Map<string, Entry>();
  readonly #events = new EventEmitter();
  #line: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly store: JobStore,
    private readonly pool: Pool,
  ) {}

  /** Waits until there is room for the job, and keeps it open during `work`. Infinite bytes ask to be alone. */
  async use(id: string, bytes: number, work: (job: OpenJob) => Promise<void>): Promise<void> {
    const entry = this.#join(id) ?? (await this.#inTurn(() => this.#open(id, bytes)));
    const { signal } = entry.closer;
    const load = (): Promise<Loaded> => {
      entry.loaded ??= this.#load(id, signal).catch((error) => {
        entry.loaded = undefined;
        throw error;
      });
      return entry.loaded;
    };
    try {
      await work({ signal, load });
    } finally {
      entry.users--;
      entry.lastUsed = performance.now();
      this.#events.emit('room');
    }
  }

  close(id: string): void {
    this.#entries.get(id)?.closer.abort();
    this.#entries.delete(id);
    reclaim();
    this.#events.emit('room');
  }

  clear(): void {
    for (const id of this.#entries.keys()) this.close(id);
  }

  /** First come, first served: otherwise small jobs could keep a large one out for ever. */
  #inTurn(open: () => Promise<Entry>): Promise<Entry> {
    const opened = this.#line.then(open);
    // The line must not hold on to the last entry and its matrix.
    this.#line = opened.then(() => {});
    return opened;
  }

  #join(id: string): Entry | undefined {
    const entry = this.#entries.get(id);
    if (entry) entry.users++;
    return entry;
  }

  async #open(id: string, bytes: number): Promise<Entry> {
    const opened = this.#join(id);
    if (opened) return opened;
    while (!this.#fits(bytes)) {
      const idle = [...this.#entries].find(([, { users }]) => users === 0);
      if (idle) this.close(idle[0]);
      else await once(this.#events, 'room');
    }
    const entry = { bytes, users: 1, lastUsed: 0, closer: new AbortController() };
    setMaxListeners(0, entry.closer.signal);
    this.#entries.set(id, entry);
    void this.#watch(id, entry);
    return entry;
  }

  #fits(bytes: number): boolean {
    const held = [...this.#entries.values()].reduce((total, entry) => total + entry.bytes, 0);
    return held === 0 || held + bytes <= MOST_BYTES;
  }

  async #watch(id: string, entry: Entry): Promise<void> {
    const { signal } = entry.closer;
    while (!signal.aborted) {
      const over = await this.store.get(id).then(
        (job) => !job || hasEnded(job),
        () => false,
      );
      const forgotten = entry.users === 0 && performance.now() - entry.lastUsed > LINGER_MS;
      if (!signal.aborted && (over || forgotten)) this.close(id);
      await pause(WATCH_MS, signal);
    }
  }

  async #load(id: string, signal: AbortSignal): Promise<Loaded> {
    const json = await whenStoreIsUp(() => this.store.question(id), signal);
    if (!json) throw damagedInput();
    const stored: StoredQuestion = JSON.parse(json);
    const question = await unpack(stored, (target) => whenStoreIsUp(() => this.store.readMatrix(id, target), signal));
    return { prepared: await this.pool.prepare(question, { priority: 'job', signal }), ranges: stored.ranges };
  }
}
