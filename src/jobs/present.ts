import type { Job } from '../../schemas/job.js';
import type { JobRecord } from './store.js';

function moment(time: number | undefined): string | undefined {
  return time === undefined ? undefined : new Date(time).toISOString();
}

/** A job as clients see it, short of its result. `problem` is the outcome of one that failed. */
export function present(record: JobRecord, problem?: Uint8Array): Job {
  const { id, status, done, facts } = record;
  return {
    id,
    status,
    progress: { done, total: facts.total },
    method: facts.method,
    samples: facts.samples,
    modelCount: facts.modelCount,
    createdAt: new Date(record.createdAt).toISOString(),
    startedAt: moment(record.startedAt),
    finishedAt: moment(record.finishedAt),
    expiresAt: moment(record.expiresAt),
    ...(problem && { error: JSON.parse(new TextDecoder().decode(problem)) }),
  };
}
