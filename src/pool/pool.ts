import { Piscina } from 'piscina';
import { preparationOf, type Question } from '../engine/question/question.js';
import { type Finding, type Prepared, prepare, type Range } from '../engine/stages.js';
import { fromProblem } from '../errors.js';
import { builtFile } from '../package.js';
import { Gate, type Priority } from './gate.js';
import { reclaim, releaseWhenIdle } from './reclaim.js';
import type { Outcome } from './task.js';

export interface RunOptions {
  priority?: Priority;
  signal?: AbortSignal;
}

/** An exported `task` of a built module. */
export interface TaskCall {
  module: string;
  name: string;
  input: unknown;
  /** Buffers that move to the thread instead of being copied. */
  transfer?: ArrayBuffer[];
}

/** Less work than this is over before a thread could be woken for it. */
export const INLINE_WORK = 7e5;

const ENGINE_TASKS = 'src/pool/engine-tasks.js';

/** Stopping a task costs its thread, so one that is about to end anyway gets this long to do so. */
const GRACE_MS = 300;

/** The threads. Every stage of the engine runs over one shared copy of the matrix. */
export class Pool {
  readonly threads: number;
  readonly #gate: Gate;
  readonly #piscina: Piscina;
  readonly #paths = new Map<string, string>();

  constructor(threads: number) {
    this.threads = threads;
    this.#gate = new Gate(threads);
    this.#piscina = new Piscina({
      filename: builtFile(ENGINE_TASKS),
      name: 'test',
      minThreads: threads,
      maxThreads: threads,
      recordTiming: false,
      // An idle thread must still run its timers, to give memory back.
      atomics: 'disabled',
    });
    // A thread that dies in a task rejects that task. One that dies idle is replaced, and nobody needs to know.
    this.#piscina.on('error', () => {});
  }

  get busy(): number {
    return this.#gate.busy;
  }

  get waiting(): number {
    return this.#gate.waiting;
  }

  async run<Value>(call: TaskCall, { priority = 'request', signal }: RunOptions = {}): Promise<Value> {
    await this.#gate.enter(priority, signal);
    const kill = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const killSoon = (): void => {
      timer = setTimeout(() => kill.abort(), GRACE_MS);
    };
    signal?.addEventListener('abort', killSoon, { once: true });
    try {
      signal?.throwIfAborted();
      const outcome: Outcome<Value> = await this.#piscina.run(call.input, {
        filename: this.#pathOf(call.module),
        name: call.name,
        transferList: call.transfer as never,
        signal: kill.signal,
      });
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
    return this.run<Finding[]>({ module: ENGINE_TASKS, name: 'test', input: { prepared, range } }, options).finally(
      () => releaseWhenIdle(prepared.question),
    );
  }

  close(): Promise<void> {
    return this.#piscina.destroy();
  }

  #pathOf(module: string): string {
    const path = this.#paths.get(module) ?? builtFile(module);
    this.#paths.set(module, path);
    return path;
  }
}
