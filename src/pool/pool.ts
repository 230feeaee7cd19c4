import { conclusionOf, preparationOf, type Question, testCount } from '../engine/question/question.js';
import { type Finding, type Prepared, portionOf, prepare, type Range } from '../engine/stages.js';
import { fromProblem } from '../errors.js';
import type { Rendering, ResultType } from '../report/render.js';
import { type Conclusion, renderFindings, renderStored } from './conclusion.js';
import { Gate, type Priority } from './gate.js';
import { reclaim, releaseWhenIdle } from './reclaim.js';
import { INLINE_WORK, type Outcome } from './task.js';
import { type ThreadCall, Threads } from './threads.js';

export interface RunOptions {
  priority?: Priority;
  signal?: AbortSignal;
}

/** A result of this size is rendered in a few milliseconds, which is less than it might wait for a thread. */
const INLINE_RESULT = { tests: 500, bytes: 256 * 1024 };

const ENGINE_TASKS = 'src/pool/engine-tasks.js';

/** Stopping a task costs its thread, so one that is about to end anyway gets this long to do so. */
const GRACE_MS = 300;

/** The threads. Every stage of the engine runs over one shared copy of the matrix. */
export class Pool {
  readonly threads: number;
  readonly #gate: Gate;
  readonly #threads: Threads;

  constructor(threads: number) {
    this.threads = threads;
    this.#gate = new Gate(threads);
    // An idle thread must still run its timers, to give memory back.
    this.#threads = new Threads(threads, ENGINE_TASKS, 'disabled');
  }

  get busy(): number {
    return this.#gate.busy;
  }

  get waiting(): number {
    return this.#gate.waiting;
  }

  /** Runs a function that was made with `task`. */
  async run<Value>(call: ThreadCall, { priority = 'request', signal }: RunOptions = {}): Promise<Value> {
    await this.#gate.enter(priority, signal);
    const kill = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const killSoon = (): void => {
      timer = setTimeout(() => kill.abort(), GRACE_MS);
    };
    signal?.addEventListener('abort', killSoon, { once: true });
    try {
      signal?.throwIfAborted();
      const outcome = await this.#threads.run<Outcome<Value>>(call, kill.signal);
      signal?.throwIfAborted();
      if ('problem' in outcome) throw fromProblem(outcome.problem);
      return outcome.value;
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', killSoon);
      this.#gate.leave();
      reclaim();
    }
  }

  async prepare(question: Question, options?: RunOptions): Promise<Prepared> {
    if (preparationOf(question) <= INLINE_WORK) return prepare(question);
    return this.run({ module: ENGINE_TASKS, name: 'prepare', input: question }, options);
  }

  test(prepared: Prepared, range: Range, options?: RunOptions): Promise<Finding[]> {
    const input = { portion: portionOf(prepared, range), bytes: prepared.question.matrix.values.byteLength };
    return this.run<Finding[]>({ module: ENGINE_TASKS, name: 'test', input }, options).finally(() =>
      releaseWhenIdle(input.bytes),
    );
  }

  conclude(input: Conclusion, options?: RunOptions): Promise<Rendering> {
    const { question } = input.prepared;
    const isShort = conclusionOf(question) <= INLINE_WORK && testCount(question) <= INLINE_RESULT.tests;
    return isShort ? renderFindings(input) : this.run({ module: ENGINE_TASKS, name: 'conclude', input }, options);
  }

  /** A stored result in another form. */
  render(json: Uint8Array, type: ResultType, options?: RunOptions): Promise<Rendering> {
    const input = { json, type };
    if (json.length <= INLINE_RESULT.bytes) return renderStored(input);
    return this.run({ module: ENGINE_TASKS, name: 'render', input }, options);
  }

  close(): Promise<void> {
    return this.#threads.close();
  }
}
