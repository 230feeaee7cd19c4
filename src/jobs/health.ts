import type { Log } from './runner.js';
import { type JobStore, StoreUnavailable } from './store.js';

/** Whatever fails is tried again within two seconds, so a fault that has been quiet for this long is over. */
const QUIET_MS = 3000;

/** Whether jobs can be kept and run. A store can pass its own check, and still refuse something that running needs. */
export class StoreHealth {
  #fault?: { reason: string; at: number };
  #wasDown = false;
  /** The reasons logged since all was last well, without their changing figures. */
  readonly #logged = new Set<string>();

  constructor(
    private readonly store: JobStore,
    private log?: Log,
  ) {}

  get fault(): string | undefined {
    return this.#fault && performance.now() - this.#fault.at < QUIET_MS ? this.#fault.reason : undefined;
  }

  /** Tells of an error of the store's that holds up some work. */
  readonly note = (error: Error): void => {
    const reason = error instanceof StoreUnavailable ? error.reason : error.message || String(error);
    this.#fault = { reason, at: performance.now() };
  };

  watch<Value>(call: Promise<Value>): Promise<Value> {
    call.catch(this.note);
    return call;
  }

  /** The store for those who work on jobs. They wait out its errors in silence, so each is noted here. */
  watchedStore(): JobStore {
    return new Proxy(this.store, {
      get:
        (store, method: keyof JobStore) =>
        (...args: unknown[]) =>
          this.watch(Reflect.apply(store[method], store, args)),
    });
  }

  /** A store that is being closed fails its check, and that is no news. */
  stopLogging(): void {
    this.log = undefined;
  }

  /** Rejects with `StoreUnavailable` unless all is well, and logs each cause once. */
  async check(): Promise<void> {
    try {
      await this.#checkStore();
      const { fault } = this;
      if (fault !== undefined) throw new StoreUnavailable(fault);
      if (this.#logged.size > 0) this.log?.warn('the job store is available again');
      this.#logged.clear();
    } catch (error) {
      const reason = error instanceof StoreUnavailable ? error.reason : String(error);
      const kind = reason.replace(/[\da-f-]*\d[\da-f-]*/g, '');
      if (!this.#logged.has(kind)) this.log?.error({ reason }, 'the job store is unavailable');
      this.#logged.add(kind);
      throw error;
    }
  }

  /** What failed while the whole store was down is no fault of its own, and is forgotten when the store is back. */
  async #checkStore(): Promise<void> {
    await this.store.check(0).catch((error) => {
      this.#wasDown = true;
      throw error;
    });
    if (this.#wasDown) this.#fault = undefined;
    this.#wasDown = false;
  }
}
