import { setTimeout as sleep } from 'node:timers/promises';
import type { Problem } from '../../schemas/problem.js';
import { ArgminError, badRequest, fromProblem } from '../errors.js';
import { quote } from '../wording.js';

export interface ClientOptions {
  /** Where the service is, such as `http://127.0.0.1:3000`. */
  url: string | URL;
  apiKey?: string;
  /** How often one call is repeated while the service is full or away. Default: 8, which spans about a minute. */
  retries?: number;
}

export interface Call {
  method?: 'GET' | 'POST';
  headers?: Record<string, string>;
  body?: string | Blob | FormData;
  signal?: AbortSignal;
}

type Attempt = { value: unknown } | { error: ArgminError; passing: boolean; retryAfter?: string | null };

const PASSING_STATUSES = [429, 502, 503, 504];
const LOST_CONNECTION = ['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET'];
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 30_000;
/** A timer set for longer than this would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Retry-After is in seconds, or a date. Without it the pauses double. */
function pauseMs(retryAfter: string | null | undefined, attempt: number): number {
  const asked = /^\d+$/.test(retryAfter ?? '') ? 1000 * Number(retryAfter) : Date.parse(retryAfter ?? '') - Date.now();
  const pause = Number.isNaN(asked) ? Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** attempt) : asked;
  // Clients that were turned away together should not come back together.
  return Math.min(LONGEST_TIMER_MS, Math.max(0, pause) * (1 + Math.random() / 4));
}

function baseOf(url: string | URL): URL {
  const base = URL.canParse(String(url)) ? new URL(url) : undefined;
  if (!base || !/^https?:$/.test(base.protocol) || base.username || base.password) {
    throw badRequest('invalid-url', "The service's address must look like http://127.0.0.1:3000, with no password.");
  }
  return new URL(base.pathname.replace(/\/?$/, '/'), base);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** JSON over HTTP, with patience. A call is repeated as it stands, so each must be safe to repeat. */
export class Transport {
  readonly #base: URL;
  readonly #headers: Record<string, string>;
  readonly #retries: number;
  /** An address that has never answered is more likely wrong than restarting, so nobody is kept waiting on it. */
  #hasAnswered = false;

  constructor({ url, apiKey, retries = 8 }: ClientOptions) {
    const key = apiKey?.trim();
    // fetch would refuse such a key too, but would quote it in the error.
    if (key && /[^ -~]/.test(key)) throw badRequest('invalid-api-key', 'The API key must be one line of plain ASCII.');
    this.#base = baseOf(url);
    this.#headers = { accept: 'application/json', ...(key && { authorization: `Bearer ${key}` }) };
    this.#retries = retries;
  }

  async send<Value>(path: string, call: Call, retries = this.#retries): Promise<Value> {
    for (let attempt = 0; ; attempt++) {
      const outcome = await this.#attempt(new URL(path, this.#base), call);
      if ('value' in outcome) return outcome.value as Value;
      if (!outcome.passing || !(attempt < retries)) throw outcome.error;
      const { signal } = call;
      await sleep(pauseMs(outcome.retryAfter, attempt), undefined, { signal }).catch(() => signal?.throwIfAborted());
    }
  }

  async #attempt(url: URL, call: Call): Promise<Attempt> {
    let response: Response;
    let body: unknown;
    try {
      response = await fetch(url, { ...call, headers: { ...this.#headers, ...call.headers } });
      body = parse(await response.text());
    } catch (failure) {
      call.signal?.throwIfAborted();
      const { code = '', message } = ((failure as Error).cause ?? failure) as NodeJS.ErrnoException;
      const error = new ArgminError(503, 'unreachable', `No answer from ${this.#base}: ${message || code}.`);
      return { error, passing: this.#hasAnswered || LOST_CONNECTION.includes(code) };
    }
    this.#hasAnswered = true;
    const { ok, status, headers } = response;
    const fields = Object(body);
    if (ok && (fields.confidenceSet || fields.progress)) return { value: body };
    const error =
      fields.code && fields.detail
        ? fromProblem(body as Problem)
        : new ArgminError(
            ok ? 502 : status,
            'unexpected-response',
            `${quote(url.origin + url.pathname)} answered ${status}, and not as argmin-service does.`,
          );
    return { error, passing: PASSING_STATUSES.includes(status), retryAfter: headers.get('retry-after') };
  }
}
