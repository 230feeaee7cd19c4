import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { builtFile } from '../package.js';

/** An exported function of a built module. */
export interface ThreadCall {
  module: string;
  name: string;
  input: unknown;
  /** Buffers that move to the thread instead of being copied. */
  transfer?: ArrayBuffer[];
}

const urls = new Map<string, string>();

function urlOf(module: string): string {
  const url = urls.get(module) ?? pathToFileURL(builtFile(module)).href;
  urls.set(module, url);
  return url;
}

/**
 * A fixed number of piscina threads. One that runs only JavaScript and WebAssembly can be ended at any moment. One that
 * is ended while it loads or calls a native addon aborts the process, so it runs alone, and is ended by `closeAfter`.
 */
export class Threads {
  readonly #piscina: Piscina;
  readonly #inHand = new Set<Promise<unknown>>();
  #isClosed = false;

  /** Each thread loads `preload` as it starts. With `atomics: 'disabled'`, an idle thread still runs its timers. */
  constructor(count: number, preload: string, atomics: 'sync' | 'disabled') {
    this.#piscina = new Piscina({
      filename: builtFile('src/pool/thread-entry.cjs'),
      name: 'run',
      workerData: { preload: urlOf(preload) },
      minThreads: count,
      maxThreads: count,
      recordTiming: false,
      atomics,
    });
    // A thread that dies in a task rejects that task. One that dies idle is replaced, and nobody needs to know.
    this.#piscina.on('error', () => {});
  }

  /** Aborting ends the thread that has the call. */
  run<Value>(call: ThreadCall, signal?: AbortSignal): Promise<Value> {
    // piscina would start a new thread, which nobody ends, and which could take a database's lock.
    if (this.#isClosed) return Promise.reject(new Error('The threads have been closed.'));
    const running = this.#send<Value>(call, signal).finally(() => this.#inHand.delete(running));
    this.#inHand.add(running);
    return running;
  }

  /** Ends the threads at once, and the calls in hand with them. */
  close(): Promise<void> {
    this.#isClosed = true;
    return this.#piscina.destroy();
  }

  /** Refuses new calls, waits for those in hand, and makes a last one. Its answer shows that the thread is idle. */
  async closeAfter(last: ThreadCall): Promise<void> {
    this.#isClosed = true;
    // piscina does not keep its queue in order, so the last call cannot just join it.
    await Promise.allSettled(this.#inHand);
    await this.#send(last).finally(() => this.close());
  }

  #send<Value>({ module, name, input, transfer }: ThreadCall, signal?: AbortSignal): Promise<Value> {
    return this.#piscina.run({ url: urlOf(module), name, input }, { transferList: transfer as never, signal });
  }
}
