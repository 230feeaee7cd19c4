import type { FastifyInstance, FastifyReply } from 'fastify';
import { type Job, JobListQuery, JobQuery } from '../../../schemas/job.js';
import { ArgminError } from '../../errors.js';
import { hasEnded } from '../../jobs/store.js';
import { jobDocs } from '../contract/job-docs.js';
import { readQuery } from '../requests/query.js';
import { eventStream } from '../responses/job-events.js';
import { chooseType, sendResult } from '../responses/send-result.js';
import { jobJson, reportOf, sendJob } from '../responses/stored-results.js';
import type { Services } from '../services.js';

interface OneJob {
  Params: { id: string };
}

function noResult(job: Job): ArgminError {
  const reason = hasEnded(job) ? (job.error?.detail ?? 'It was canceled.') : `It is still ${job.status}.`;
  return new ArgminError(
    409,
    hasEnded(job) ? `job-${job.status}` : 'job-not-finished',
    `The job has no result. ${reason}`,
  );
}

export async function jobRoutes(app: FastifyInstance, services: Services): Promise<void> {
  const { jobs, capacity, closing } = services;

  /** Takes a watcher's place. The signal aborts when the time is up, the client has gone or the service stops. */
  function startWatching({ raw }: FastifyReply, seconds?: number): AbortSignal {
    const place = capacity.watchers.take(1);
    const controller = new AbortController();
    const stop = (): void => {
      controller.abort();
      place.release();
      clearTimeout(timer);
      closing.removeEventListener('abort', stop);
    };
    const timer = seconds === undefined ? undefined : setTimeout(stop, seconds * 1000);
    closing.addEventListener('abort', stop);
    raw.once('close', stop);
    if (raw.destroyed || closing.aborted) stop();
    return controller.signal;
  }

  app.addHook('onRequest', async (_request, reply) => {
    reply.header('cache-control', 'no-store');
  });

  app.get('/v1/jobs', { schema: jobDocs.list }, async (request) =>
    jobs.list(request.owner, readQuery(request, JobListQuery)),
  );

  app.get<OneJob>('/v1/jobs/:id', { schema: jobDocs.get }, async (request, reply) => {
    const { owner, params } = request;
    const { wait } = readQuery(request, JobQuery);
    if (!wait) return sendJob(reply, await jobs.get(owner, params.id), services);
    let latest: Job | undefined;
    for await (const job of jobs.watch(owner, params.id, startWatching(reply, wait))) latest = job;
    return sendJob(reply, latest as Job, services);
  });

  app.get<OneJob>(
    '/v1/jobs/:id/events',
    { schema: jobDocs.events, exposeHeadRoute: false },
    async ({ owner, params }, reply) => {
      const changes = jobs.watch(owner, params.id, startWatching(reply));
      const jsonOf = (job: Job): Promise<Buffer> => jobJson(reply, job, services);
      // The first look comes before the headers, so that a refusal can still be sent as one.
      const first = await jsonOf((await changes.next()).value as Job);
      // nginx would otherwise hold the events back.
      return reply
        .type('text/event-stream')
        .header('x-accel-buffering', 'no')
        .send(eventStream(first, changes, jsonOf));
    },
  );

  app.get<OneJob>('/v1/jobs/:id/report', { schema: jobDocs.report }, async (request, reply) => {
    const job = await jobs.get(request.owner, request.params.id);
    if (job.status !== 'succeeded') throw noResult(job);
    const type = chooseType(request, 'text/html');
    return sendResult(reply, await reportOf(reply, job, type, services), type);
  });

  app.post<OneJob>('/v1/jobs/:id/cancel', { schema: jobDocs.cancel }, async ({ owner, params }, reply) =>
    sendJob(reply, await jobs.cancel(owner, params.id), services),
  );

  app.delete<OneJob>('/v1/jobs/:id', { schema: jobDocs.remove }, async ({ owner, params }, reply) => {
    await jobs.remove(owner, params.id);
    return reply.code(204).send();
  });
}
