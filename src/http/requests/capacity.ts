import { ArgminError } from '../../errors.js';
import { Gate } from '../../pool/gate.js';
import type { Settings } from '../../settings.js';
import { count } from '../../wording.js';

/** One request's part of an allowance. */
export interface Share {
  /** Changes its size, or refuses if the others leave too little. */
  resize(amount: number): void;
  release(): void;
}

class Allowance {
  used = 0;

  constructor(
    private readonly limit: number,
    private readonly unit: string,
    private readonly setting: string,
    /** A larger share counts as this much, so that whatever the limits allow can get in. */
    private readonly largestShare = limit,
  ) {}

  take(amount: number): Share {
    let held = 0;
    const resize = (wanted: number): void => {
      const growth = Math.min(wanted, this.largestShare) - held;
      if (this.used + growth > this.limit) {
        const limit = `${count(this.limit, this.unit)} at a time (${this.setting})`;
        throw new ArgminError(503, 'overloaded', `The service is at its limit of ${limit}. Try again shortly.`);
      }
      this.used += growth;
      held += growth;
    };
    resize(amount);
    return { resize, release: () => resize(0) };
  }
}

/** What this process takes on at a time. Past it, requests are refused at once instead of piling up. */
export class Capacity {
  readonly requests: Allowance;
  /** Bodies as they arrive, then the matrices read from them; and large stored results as they leave. */
  readonly bytes: Allowance;
  /** Long polls and event streams. */
  readonly watchers: Allowance;
  /** Reading comes before a matrix's size is known, so bodies that may hold a large one take turns. */
  readonly largeReads: Gate;
  /** Likewise, stored results are fetched and rendered before the size of their body is known. */
  readonly largeResults: Gate;

  constructor({ load, limits, threads }: Settings) {
    this.requests = new Allowance(load.maxRequests, 'request', 'ARGMIN_MAX_REQUESTS');
    this.bytes = new Allowance(load.maxBytesInFlight, 'byte', 'ARGMIN_MAX_BYTES_IN_FLIGHT', limits.maxBytes);
    this.watchers = new Allowance(load.maxWatchers, 'watcher', 'ARGMIN_MAX_WATCHERS');
    this.largeReads = new Gate(Math.floor(load.maxBytesInFlight / limits.maxBytes));
    this.largeResults = new Gate(threads);
  }
}
