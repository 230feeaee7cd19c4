import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread } from 'node:worker_threads';

// A shared matrix is freed only when every thread that saw it has collected its garbage, and V8 does not count
// shared memory when it decides to collect. Left alone, a thread could hold gigabytes behind a heap of megabytes.

const NOTABLE_BYTES = 128 * 2 ** 20;
/** A collection stops the main thread for tens of milliseconds, so there it waits for a real lull. */
const IDLE_MS = isMainThread ? 2000 : 250;

let lowestEver = process.memoryUsage.rss();
let lowestSinceCollection = lowestEver;
let idleTimer: NodeJS.Timeout | undefined;
let collectGarbage: (() => void) | undefined;

function collect(): void {
  if (!collectGarbage) {
    setFlagsFromString('--expose-gc');
    collectGarbage = runInNewContext('gc') as () => void;
  }
  collectGarbage();
}

/** Call after a task. Collects this thread's garbage if the process has grown: at once, and again when work stops. */
export function reclaim(): void {
  const resident = process.memoryUsage.rss();
  lowestEver = Math.min(lowestEver, resident);
  lowestSinceCollection = Math.min(lowestSinceCollection, resident);
  if (resident > lowestSinceCollection + NOTABLE_BYTES) {
    lowestSinceCollection = resident;
    setImmediate(collect).unref();
  }
  clearTimeout(idleTimer);
  if (resident > lowestEver + NOTABLE_BYTES) idleTimer = setTimeout(collect, IDLE_MS).unref();
}
