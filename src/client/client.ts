import { randomUUID } from 'node:crypto';
import type { Job } from '../../schemas/job.js';
import type { Result } from '../../schemas/result.js';
import { ArgminError, fromProblem } from '../errors.js';
import { type AnyRequest, encode } from './encode.js';
import { type ClientOptions, Transport } from './transport.js';

export interface CallOptions {
  signal?: AbortSignal;
}

export interface FollowOptions extends CallOptions {
  /** Called about once a second while a job is followed, with the models tested so far and to test in all. */
  onProgress?: (done: number, total: number) => void;
}

/** How long the service holds a look at a job. Proxies often cut a connection that is idle for a minute. */
const WAIT_SECONDS = 30;
const PROGRESS_SECONDS = 1;
const CANCEL_MS = 5000;

function jobPath(id: string): string {
  return `v1/jobs/${encodeURIComponent(id)}`;
}

/** Talks to a running service. Whatever it refuses is thrown as an `ArgminError`. */
export class ArgminClient {
  readonly #transport: Transport;

  constructor(options: ClientOptions) {
    this.#transport = new Transport(options);
  }

  /** Asks, and waits for the result even if the service makes a job of it. Aborting cancels that job. */
  async confidenceSet(request: AnyRequest, options: FollowOptions = {}): Promise<Result> {
    const answer = await this.#post<Result | Job>(request, {}, options.signal);
    if ('confidenceSet' in answer) return answer;
    try {
      return await this.result(answer.id, options);
    } catch (error) {
      // Nobody else knows this job's id. The caller has left, so there is one short try.
      const call = { method: 'POST' as const, signal: AbortSignal.timeout(CANCEL_MS) };
      if (options.signal?.aborted) await this.#transport.send(`${jobPath(answer.id)}/cancel`, call, 0).catch(() => {});
      throw error;
    }
  }

  /** Starts a job and does not wait for it. */
  async submit(request: AnyRequest, { signal }: CallOptions = {}): Promise<Job> {
    return this.#post(request, { prefer: 'respond-async' }, signal);
  }

  /** The job as it is now. */
  job(id: string, { signal }: CallOptions = {}): Promise<Job> {
    return this.#transport.send(jobPath(id), { signal });
  }

  /** Follows a job to its result. Aborting leaves the job running. */
  async result(id: string, { signal, onProgress }: FollowOptions = {}): Promise<Result> {
    for (let wait = 0; ; wait = onProgress ? PROGRESS_SECONDS : WAIT_SECONDS) {
      const { status, progress, result, error } = await this.#transport.send<Job>(`${jobPath(id)}?wait=${wait}`, {
        signal,
      });
      onProgress?.(progress.done, progress.total);
      if (result) return result;
      if (error) throw fromProblem(error);
      if (status === 'canceled') throw new ArgminError(409, 'job-canceled', `The job ${id} was canceled.`);
    }
  }

  cancel(id: string, { signal }: CallOptions = {}): Promise<Job> {
    return this.#transport.send(`${jobPath(id)}/cancel`, { method: 'POST', signal });
  }

  #post<Value>(request: AnyRequest, more: Record<string, string>, signal?: AbortSignal): Promise<Value> {
    const { query, body, headers } = encode(request);
    // With this key, a repeat of a request whose answer was lost finds its job instead of making another.
    const all = { ...headers, ...more, 'idempotency-key': randomUUID() };
    return this.#transport.send(`v1/confidence-sets${query}`, { method: 'POST', headers: all, body, signal });
  }
}
