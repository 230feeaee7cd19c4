import { setTimeout } from 'node:timers/promises';
import { StoreUnavailable } from './store.js';

export const RETRY_MS = 250;

/** Sleeps, but no longer than until the signal aborts. */
export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await setTimeout(milliseconds, undefined, { signal }).catch(() => {});
}

/** Waits for something to end, well or badly, but only so long. */
export async function atMost(milliseconds: number, ending: Promise<unknown>): Promise<void> {
  const ended = new AbortController();
  await Promise.race([ending.catch(() => {}), pause(milliseconds, ended.signal)]);
  ended.abort();
}

/** Repeats a call to the store until the store is back. An outage is no fault of the job, and must not fail it. */
export async function whenStoreIsUp<Value>(call: () => Promise<Value>, signal: AbortSignal): Promise<Value> {
  for (;;) {
    try {
      return await call();
    } catch (error) {
      if (!(error instanceof StoreUnavailable)) throw error;
    }
    await pause(RETRY_MS, signal);
    signal.throwIfAborted();
  }
}

/** For `catch` after a call whose loss to an outage does no harm. */
export function ignoreOutage(error: unknown): undefined {
  if (!(error instanceof StoreUnavailable)) throw error;
}
