import { setMaxListeners } from 'node:events';
import type { BaseLogger } from 'pino';
import { ArgminError, toProblem } from '../errors.js';
import { version } from '../package.js';
import type { Pool } from '../pool/pool.js';
import { count } from '../wording.js';
import { type OpenJob, OpenJobs } from './open-jobs.js';
import { type Ending, hasEnded, type JobRecord, type JobStore, type Step } from './store.js';
import { ignoreOutage, pause, RETRY_MS, whenStoreIsUp } from './waiting.js';

export type Log = Pick<BaseLogger, 'debug' | 'info' | 'warn' | 'error'>;

export interface RunnerParts {
  store: JobStore;
  pool: Pool;
  log: Log;
  maxTries: number;
  end(id: string, status: Ending['status'], outcome: string): Promise<void>;
}

/** What decides which step runs when and where. All that it knows can be rebuilt from the store. */
export interface JobQueue {
  /** Tells of a new job. Should the news be lost, the job is found a little later. */
  announce(id: string): void;
  /** Starts giving steps to the runner, as many at a time as there are lanes. */
  work(runner: Runner, lanes: number): void;
  /** Gives out no more steps, and resolves when those in hand are over. */
  drain(): Promise<void>;
  close(): Promise<void>;
}

function keptCrashing(tries: number): ArgminError {
  return new ArgminError(
    500,
    'worker-crashed',
    `The worker died or failed ${count(tries, 'time')} at the same point of this job, most likely for lack of ` +
      'memory. Give the service more memory, or send a smaller matrix.',
  );
}

/** Does the steps of jobs. A step may be run twice, even at once: it finds the same, and is counted once. */
export class Runner {
  readonly #openJobs: OpenJobs;
  readonly #stopper = new AbortController();

  constructor(private readonly parts: RunnerParts) {
    this.#openJobs = new OpenJobs(parts.store, parts.pool);
    setMaxListeners(0, this.#stopper.signal);
  }

  /** The steps that a job still needs. */
  async plan(id: string): Promise<Step[]> {
    const job = await this.#unfinished(id);
    if (!job) return [];
    const saved = new Set(await this.parts.store.savedRanges(id, version));
    const missing = [...Array(job.facts.rangeCount).keys()].filter((range) => !saved.has(range));
    // A crash can come between the last range and the result. Any step will then conclude.
    return (missing.length > 0 ? missing : [0]).map((range) => ({ id, range }));
  }

  /** Resolves when the step is saved, its job has ended, or the runner is stopped. */
  async run(step: Step): Promise<void> {
    const { signal } = this.#stopper;
    while (!signal.aborted) {
      try {
        return await this.#try(step);
      } catch (error) {
        if (!signal.aborted) this.parts.log.error({ err: error, job: step.id }, 'a step of a job failed');
        await pause(RETRY_MS, signal);
      }
    }
  }

  /** Abandons the steps in hand. They will be run again, here or elsewhere. */
  stop(): void {
    this.#stopper.abort();
    this.#openJobs.clear();
  }

  async #unfinished(id: string): Promise<JobRecord | undefined> {
    const job = await this.parts.store.get(id);
    return job && !hasEnded(job) ? job : undefined;
  }

  #whenStoreIsUp<Value>(call: () => Promise<Value>): Promise<Value> {
    return whenStoreIsUp(call, this.#stopper.signal);
  }

  /** A process that dies cannot say so. So a try is written down first, and taken back if it ends in peace. */
  async #try(step: Step): Promise<void> {
    const { store, maxTries } = this.parts;
    const [job, tries] = await this.#whenStoreIsUp(() => Promise.all([this.#unfinished(step.id), store.tries(step)]));
    if (!job) return;
    if (tries >= maxTries) return this.#fail(step.id, keptCrashing(tries));
    // After a crash a job runs alone, so that the one at fault takes no other down with it.
    const bytes = tries > 0 ? Infinity : job.facts.samples * job.facts.modelCount * Float64Array.BYTES_PER_ELEMENT;
    await this.#openJobs.use(step.id, bytes, async (open) => {
      if (this.#stopper.signal.aborted) return this.#openJobs.close(step.id);
      await this.#whenStoreIsUp(() => store.setTries(step, tries + 1, Date.now()));
      try {
        await this.#test(step, open);
        await this.#whenStoreIsUp(() => store.setTries(step, 0, Date.now()));
      } catch (error) {
        if (open.signal.aborted) await store.setTries(step, tries, Date.now()).catch(ignoreOutage);
        else if (error instanceof ArgminError) await this.#fail(step.id, error);
        else throw error;
      }
    });
  }

  async #test(step: Step, { load, signal }: OpenJob): Promise<void> {
    const { store, pool } = this.parts;
    const { prepared, ranges } = await load();
    const found = await pool.test(prepared, ranges[step.range], { priority: 'job', signal });
    const findings = { ...step, version, models: found.length, json: JSON.stringify(found) };
    if ((await this.#whenStoreIsUp(() => store.saveFindings(findings))) < ranges.length) return;
    const saved = await this.#whenStoreIsUp(() => store.findings(step.id, version));
    // They are gone if the job has just been ended by someone else.
    if (saved.length < ranges.length) return;
    const { body } = await pool.conclude(
      { prepared, findings: saved, type: 'application/json' },
      { priority: 'job', signal },
    );
    await this.#end(step.id, 'succeeded', body);
  }

  #fail(id: string, error: ArgminError): Promise<void> {
    return this.#end(id, 'failed', JSON.stringify(toProblem(error)));
  }

  async #end(id: string, status: Ending['status'], outcome: string): Promise<void> {
    await this.#whenStoreIsUp(() => this.parts.end(id, status, outcome));
    this.#openJobs.close(id);
  }
}
