/** Someone waits on a `request`; a `job` runs in what time is left. */
export type Priority = 'request' | 'job';

/** After this many requests in a row a waiting job gets a turn, so that steady traffic cannot starve it. */
const REQUESTS_PER_JOB_TURN = 8;

/** Hands out a fixed number of places, to requests ahead of jobs. */
export class Gate {
  busy = 0;
  readonly #places: number;
  readonly #waiting: Record<Priority, Set<() => void>> = { request: new Set(), job: new Set() };
  #requestsInARow = 0;

  constructor(places: number) {
    this.#places = places;
  }

  get waiting(): number {
    return this.#waiting.request.size + this.#waiting.job.size;
  }

  async enter(priority: Priority, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    if (this.busy < this.#places) {
      this.busy++;
      return;
    }
    const queue = this.#waiting[priority];
    await new Promise<void>((resolve, reject) => {
      const admit = (): void => {
        signal?.removeEventListener('abort', giveUp);
        resolve();
      };
      const giveUp = (): void => {
        queue.delete(admit);
        reject(signal?.reason);
      };
      signal?.addEventListener('abort', giveUp, { once: true });
      queue.add(admit);
    });
  }

  /** The place passes straight to the next in line, so that no newcomer can slip in between. */
  leave(): void {
    const { request, job } = this.#waiting;
    const jobsTurn = job.size > 0 && (request.size === 0 || this.#requestsInARow >= REQUESTS_PER_JOB_TURN);
    this.#requestsInARow = jobsTurn || job.size === 0 ? 0 : this.#requestsInARow + 1;
    const queue = jobsTurn ? job : request;
    const [admit] = queue;
    if (admit) {
      queue.delete(admit);
      admit();
    } else {
      this.busy--;
    }
  }
}
