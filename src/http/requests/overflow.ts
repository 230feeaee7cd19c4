import { setImmediate } from 'node:timers/promises';
import { isQuick } from '../../input/read-in-pool.js';
import type { Pool } from '../../pool/pool.js';
import type { Capacity } from './capacity.js';
import type { Input, Progress } from './overflow-task.js';

/** A small request is quickest on the main thread. While others wait behind it, it goes whole to a thread instead. */
export class Overflow {
  #inPool = 0;

  constructor(
    private readonly pool: Pool,
    private readonly capacity: Capacity,
  ) {}

  async offer(input: Input, signal: AbortSignal): Promise<Progress> {
    const { pool, capacity } = this;
    if (pool.threads === 1 || !isQuick(input.submission.files)) return {};
    // Requests that have arrived are counted only once the event loop has looked at their sockets.
    await setImmediate();
    // Behind longer work it would wait, and that work has a use for the cores.
    if (capacity.requests.used === 1 || pool.busy + pool.waiting > this.#inPool) return {};
    signal.throwIfAborted();
    this.#inPool++;
    try {
      return await pool.run({ module: 'src/http/requests/overflow-task.js', name: 'answer', input }, { signal });
    } finally {
      this.#inPool--;
    }
  }
}
