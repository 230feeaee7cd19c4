import type { Job, JobStatus } from '../../schemas/job.js';
import { ArgminError } from '../errors.js';

/**
 * The newest version of all that the stores keep. Raise it whenever an older release would misread that. A store starts
 * at 1 and rises with the first job that needs more, so that until then an older release can still use it.
 *
 * 2: a question may have marks, groups, a transform, a margin or a baseline, or be a race.
 * 3: it may be by a metric, adjusted for holes or of battles, or have costs.
 */
export const FORMAT = 3;

/** Room that new jobs may not take, so that those already accepted can finish. */
export const RESERVED_BYTES = 16 * 2 ** 20;

/** What never changes about a job and is small enough to read at every poll. */
export interface Facts extends Pick<Job, 'method' | 'samples' | 'modelCount'> {
  /** How many models are tested, and in how many ranges. */
  total: number;
  rangeCount: number;
  /** Equal for two requests that ask the same question. */
  fingerprint: string;
}

/** Times are in milliseconds since 1970. */
export interface JobRecord {
  id: string;
  owner: string;
  /** Sorts jobs by age. */
  cursor: string;
  status: JobStatus;
  facts: Facts;
  done: number;
  createdAt: number;
  startedAt?: number;
  finishedAt?: number;
  expiresAt?: number;
}

export interface NewJob extends Pick<JobRecord, 'id' | 'owner' | 'cursor' | 'facts' | 'createdAt'> {
  idempotencyKey?: string;
  /** A `StoredQuestion`, as JSON. */
  question: string;
  /** The oldest format that can hold it. */
  format: number;
}

export interface Ending {
  status: Exclude<JobStatus, 'queued' | 'running'>;
  /** The result or the problem, as JSON. */
  outcome?: string;
  finishedAt: number;
  expiresAt: number;
}

/** One range of one job: the unit of work, and the most that a crash can undo. */
export interface Step {
  id: string;
  range: number;
}

export interface Findings extends Step {
  /** The release that found them. Those of two releases are never mixed. */
  version: string;
  models: number;
  json: string;
}

export interface Page {
  status?: JobStatus;
  /** Only jobs older than this cursor. */
  before?: string;
  limit: number;
}

/**
 * Where jobs are kept. A write is atomic, and safe to repeat when its answer was lost. A write to a job that has
 * ended or is gone does nothing. Any call rejects with `StoreUnavailable` when the store cannot do it now.
 */
export interface JobStore {
  /** Rejects unless the store can be written to, and has room for so many more bytes. */
  check(bytes: number): Promise<void>;
  /** Gives the id of the job that now holds the idempotency key, or of this one; nothing if the queue is full. */
  create(job: NewJob, matrix: Uint8Array, maxQueued: number): Promise<string | undefined>;
  get(id: string): Promise<JobRecord | undefined>;
  idOfKey(owner: string, idempotencyKey: string): Promise<string | undefined>;
  /** In UTF-8, as it is sent. */
  outcome(id: string): Promise<Uint8Array | undefined>;
  /** Newest first. */
  list(owner: string, page: Page): Promise<JobRecord[]>;
  count(): Promise<{ queued: number; running: number }>;
  /** Ids, oldest first. */
  unfinished(limit: number): Promise<string[]>;
  expired(now: number, limit: number): Promise<string[]>;
  /** Ends a job and drops its input and findings. Says whether it was this call that ended it. */
  finish(id: string, ending: Ending): Promise<boolean>;
  remove(id: string): Promise<void>;

  question(id: string): Promise<string | undefined>;
  /** Fills `target` with as much of the matrix as there is. */
  readMatrix(id: string, target: Uint8Array): Promise<void>;
  /** How often the step was begun and not seen through. */
  tries(step: Step): Promise<number>;
  /** Also marks a queued job as running. */
  setTries(step: Step, tries: number, now: number): Promise<void>;
  /** Gives the number of ranges that now have findings of this version. */
  saveFindings(findings: Findings): Promise<number>;
  savedRanges(id: string, version: string): Promise<number[]>;
  /** In the order of their ranges. */
  findings(id: string, version: string): Promise<string[]>;
  close(): Promise<void>;
}

export function hasEnded({ status }: { status: JobStatus }): boolean {
  return status !== 'queued' && status !== 'running';
}

/** A fault that passes. `reason` is for the log: it may name hosts and paths, which are no business of a client. */
export class StoreUnavailable extends ArgminError {
  constructor(readonly reason: string) {
    super(503, 'store-unavailable', 'The job store cannot be reached or is full. Try again shortly.');
  }
}

export function newerFormat(place: string, format: number): ArgminError {
  return new ArgminError(
    503,
    'newer-format',
    `${place} holds jobs in format ${format}, written by a newer release; this one reads up to format ${FORMAT}. ` +
      'Upgrade argmin-service, or use another store.',
  );
}
