import type { Static } from 'typebox';
import * as Type from 'typebox';
import { MethodName } from './options.js';
import { Problem } from './problem.js';
import { Result } from './result.js';

function moment(description: string) {
  return Type.String({ format: 'date-time', description });
}

export const JobStatus = Type.Enum(['queued', 'running', 'succeeded', 'failed', 'canceled'], {
  type: 'string',
  description: 'The last three are final.',
});
export type JobStatus = Static<typeof JobStatus>;

export const Job = Type.Object(
  {
    id: Type.String({ format: 'uuid' }),
    status: JobStatus,
    progress: Type.Object(
      { done: Type.Integer(), total: Type.Integer() },
      { description: 'Models tested and saved so far, and models to test, counted again in each group.' },
    ),
    method: MethodName,
    samples: Type.Integer(),
    modelCount: Type.Integer(),
    createdAt: moment('When it was accepted.'),
    startedAt: Type.Optional(moment('When work on it first began.')),
    finishedAt: Type.Optional(moment('When it ended.')),
    expiresAt: Type.Optional(moment('When it will be erased.')),
    result: Type.Optional(Result),
    error: Type.Optional(Problem),
  },
  { description: 'A run in the background. It has `result` once it has succeeded, and `error` if it has failed.' },
);
export type Job = Static<typeof Job>;

export const JobList = Type.Object(
  {
    jobs: Type.Array(Job, { description: 'Newest first, without `result`.' }),
    nextCursor: Type.Optional(Type.String({ description: 'The `cursor` of the next page. Absent on the last.' })),
  },
  { description: 'A page of jobs.' },
);
export type JobList = Static<typeof JobList>;

export const JobQuery = Type.Object({
  wait: Type.Optional(
    Type.Number({ minimum: 0, maximum: 60, description: 'Seconds to wait for the job to end, from 0 to 60.' }),
  ),
});
export type JobQuery = Static<typeof JobQuery>;

export const JobListQuery = Type.Partial(
  Type.Object({
    status: Type.Enum(JobStatus.enum, { type: 'string', description: `One of ${JobStatus.enum.join(', ')}.` }),
    limit: Type.Integer({ minimum: 1, maximum: 200, default: 50, description: 'Jobs on a page, from 1 to 200.' }),
    cursor: Type.String({ pattern: '^\\d{15}_[0-9a-f-]{36}$', description: 'The `nextCursor` of the page before.' }),
  }),
);
export type JobListQuery = Static<typeof JobListQuery>;
