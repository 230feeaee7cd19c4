import type { FastifySchema } from 'fastify';
import * as Type from 'typebox';
import { Job, JobList, JobListQuery, JobQuery } from '../../../schemas/job.js';
import { problemResponses } from '../responses/problems.js';
import { resultResponse } from '../responses/send-result.js';

export function jobResponse(description: string): object {
  return { description, content: { 'application/json': { schema: Job } } };
}

const tags = ['Jobs'];
const BAD_QUERY = { 400: 'A malformed option.' };
const UNAVAILABLE = { 503: 'The store cannot be reached, or the service is full or stopping.' };

function aboutOneJob(schema: FastifySchema, responses: object, problems: Record<number, string> = {}): FastifySchema {
  return {
    ...schema,
    tags,
    params: Type.Object({ id: Type.String({ description: "The job's id." }) }),
    response: {
      ...responses,
      ...problemResponses({ 404: 'This API key has no such job.', ...UNAVAILABLE, ...problems }),
    },
  };
}

const events = Type.String({ description: 'The data of each event is a Job, as JSON.' });

export const jobDocs = {
  list: {
    operationId: 'listJobs',
    summary: 'Your jobs, newest first',
    tags,
    querystring: JobListQuery,
    response: { 200: JobList, ...problemResponses({ ...BAD_QUERY, ...UNAVAILABLE }) },
  },
  get: aboutOneJob(
    { operationId: 'getJob', summary: "A job's status, and its result once it has one", querystring: JobQuery },
    { 200: jobResponse('The job, when it has ended or the wait is over.') },
    BAD_QUERY,
  ),
  events: aboutOneJob(
    { operationId: 'watchJob', summary: "A job's progress, as server-sent events" },
    {
      200: {
        description: 'An event now and at each change, until the job ends.',
        content: { 'text/event-stream': { schema: events } },
      },
    },
  ),
  report: aboutOneJob(
    { operationId: 'getJobReport', summary: "A job's result, as a page or in the format asked for" },
    { 200: resultResponse },
    { 409: 'The job has not succeeded.' },
  ),
  cancel: aboutOneJob(
    { operationId: 'cancelJob', summary: 'Stop a job' },
    { 200: jobResponse('The job: canceled, unless it had already ended.') },
  ),
  remove: aboutOneJob(
    { operationId: 'deleteJob', summary: 'Stop a job and erase it' },
    { 204: Type.Null({ description: 'It is gone.' }) },
  ),
};
