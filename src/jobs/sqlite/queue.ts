import type { JobQueue, Log, Runner } from '../runner.js';
import type { JobStore, Step } from '../store.js';
import { ignoreOutage, pause } from '../waiting.js';

/** How long to rest when there is nothing to do and no news comes. */
const REST_MS = 1000;

/** Runs the store's jobs in this process, oldest first. */
export class LocalQueue implements JobQueue {
  readonly #inHand = new Map<Step, Promise<void>>();
  #news = new AbortController();
  #draining = false;

  constructor(
    private readonly store: JobStore,
    private readonly log: Log,
  ) {}

  announce(): void {
    this.#news.abort();
  }

  work(runner: Runner, lanes: number): void {
    void this.#handOut(runner, lanes);
  }

  async drain(): Promise<void> {
    this.#draining = true;
    this.announce();
    await Promise.all(this.#inHand.values());
  }

  async close(): Promise<void> {}

  async #handOut(runner: Runner, lanes: number): Promise<void> {
    while (!this.#draining) {
      // Renewed before looking, so that a job announced meanwhile cuts the rest short.
      this.#news = new AbortController();
      const steps = await this.#nextSteps(runner)
        .catch(ignoreOutage)
        .catch((error) => this.log.error({ err: error }, 'the next job could not be read'));
      if (!steps) await pause(REST_MS, this.#news.signal);
      for (const step of steps ?? []) {
        while (this.#inHand.size >= lanes) await Promise.race(this.#inHand.values());
        if (this.#draining) return;
        const over = runner.run(step).then(() => {
          this.#inHand.delete(step);
          this.announce();
        });
        this.#inHand.set(step, over);
      }
    }
  }

  async #nextSteps(runner: Runner): Promise<Step[] | undefined> {
    const busy = new Set([...this.#inHand.keys()].map(({ id }) => id));
    const id = (await this.store.unfinished(busy.size + 1)).find((candidate) => !busy.has(candidate));
    return id === undefined ? undefined : runner.plan(id);
  }
}
