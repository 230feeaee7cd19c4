import { setFlagsFromString } from 'node:v8';
import { measureMemory, runInNewContext } from 'node:vm';
import { isMainThread } from 'node:worker_threads';

// A shared matrix is freed only when every thread that saw it has collected its garbage, and V8 does not count
// shared memory when it decides to collect. Left alone, a thread could hold gigabytes behind a heap of megabytes.

/** A forced collection also throws optimized code away, and so ordinary traffic must not reach this. */
const NOTABLE_GROWTH = 320 * 2 ** 20;
const LARGE_MATRIX = 16 * 2 ** 20;
/** A collection stops the main thread for tens of milliseconds, so there it waits for a real lull. */
const IDLE_MS = isMainThread ? 2000 : 250;
/** Asking for the process's size costs a tenth of a small request, and it cannot grow notably in this time. */
const LOOK_MS = 20;

let lookedAt = 0;
let lowestSinceCollection = process.memoryUsage.rss();
let idleTimer: NodeJS.Timeout | undefined;
let collectGarbage: (() => void) | undefined;

function collect(): void {
  if (!collectGarbage) {
    setFlagsFromString('--expose-gc');
    collectGarbage = runInNewContext('gc') as () => void;
  }
  collectGarbage();
}

/** A measurement starts an incremental collection, which keeps optimized code. It ends only if the thread has time. */
function collectGently(): void {
  const { emitWarning } = process;
  // Node warns that this is experimental.
  process.emitWarning = () => {};
  measureMemory({ execution: 'eager' }).catch(collect);
  process.emitWarning = emitWarning;
}

/** Call after any task. Collects this thread's garbage if the process has grown a lot. */
export function reclaim(): void {
  if (performance.now() < lookedAt + LOOK_MS) return;
  lookedAt = performance.now();
  const resident = process.memoryUsage.rss();
  lowestSinceCollection = Math.min(lowestSinceCollection, resident);
  if (resident < lowestSinceCollection + NOTABLE_GROWTH) return;
  lowestSinceCollection = resident;
  setImmediate(collect).unref();
}

/** Call after work on a matrix of so many bytes. If it is large, this thread collects once such work has stopped. */
export function releaseWhenIdle(bytes: number): void {
  if (bytes < LARGE_MATRIX) return;
  clearTimeout(idleTimer);
  idleTimer = setTimeout(collectGently, IDLE_MS).unref();
}
