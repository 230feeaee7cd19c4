import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import * as Type from 'typebox';
import { workOf } from '../../engine/question/question.js';
import { badRequest } from '../../errors.js';
import type { Sender } from '../../jobs/jobs.js';
import { solveAs } from '../../pool/solve.js';
import type { Rendering } from '../../report/render.js';
import { jobResponse } from '../contract/job-docs.js';
import { LONGEST_IDEMPOTENCY_KEY, requestDocs } from '../contract/request-docs.js';
import { hangUpSignal } from '../requests/hang-up.js';
import { Intake } from '../requests/intake.js';
import { problemResponses } from '../responses/problems.js';
import { chooseType, resultResponse, sendResult } from '../responses/send-result.js';
import { sendJob } from '../responses/stored-results.js';
import type { Services } from '../services.js';

/** Two to three seconds on two cores. It is fixed, so that the same request goes the same way on every machine. */
const MOST_WORK_IN_A_REQUEST = 2e9;

function header(description: string): object {
  return Type.String({ description });
}

const schema = {
  operationId: 'createConfidenceSet',
  summary: 'Which models could be the best?',
  description:
    'Send JSON, a form with files, or a file as the body. ' +
    'Each option may be given in the query string, as a form field, or beside `losses` in JSON. ' +
    'More than about two seconds of work becomes a job.',
  tags: ['Confidence sets'],
  ...requestDocs,
  response: {
    200: {
      ...resultResponse,
      headers: {
        ...(resultResponse as { headers?: object }).headers,
        'Server-Timing': header('Milliseconds spent reading and testing.'),
      },
    },
    202: {
      ...jobResponse('The input is checked and stored, and the job will be run.'),
      headers: {
        Location: header('Where to ask for the job.'),
        'Preference-Applied': header('respond-async, if that was asked for.'),
      },
    },
    ...problemResponses({
      400: 'A malformed request or option.',
      408: 'The upload was too slow.',
      409: 'The Idempotency-Key was used for another request.',
      413: 'Past a limit.',
      415: 'An unknown format or Content-Encoding.',
      422: 'Data that cannot be used.',
      429: 'The queue of jobs is full.',
      503: 'The service is full or stopping, or cannot store a job.',
    }),
  },
};

function prefersJob({ headers }: FastifyRequest): boolean {
  return /(^|,)\s*respond-async\s*($|[,;])/i.test(String(headers.prefer));
}

function senderOf({ owner, headers }: FastifyRequest): Sender {
  const idempotencyKey = headers['idempotency-key'] as string | undefined;
  if (idempotencyKey === undefined || (idempotencyKey && idempotencyKey.length <= LONGEST_IDEMPOTENCY_KEY)) {
    return { owner, idempotencyKey };
  }
  throw badRequest(
    'invalid-idempotency-key',
    `Idempotency-Key must have from 1 to ${LONGEST_IDEMPOTENCY_KEY} characters.`,
  );
}

async function answer(reply: FastifyReply, intake: Intake, services: Services): Promise<FastifyReply> {
  const { pool, jobs, overflow, settings } = services;
  const { request } = reply;
  const signal = hangUpSignal(reply);
  const sender = senderOf(request);
  const asked = prefersJob(request);
  const type = chooseType(request, 'application/json');
  const send = (rendering: Rendering, test: number): FastifyReply => {
    const timings = Object.entries({ read: performance.now() - test - intake.receivedAt, test });
    reply.header('server-timing', timings.map(([name, ms]) => `${name};dur=${ms.toFixed(1)}`).join(', '));
    return sendResult(reply, rendering, type);
  };
  // Spares the client an upload that could not be kept. A retry may be for a job that is kept already.
  if (asked && !sender.idempotencyKey) await jobs.store.check(0);

  const submission = await intake.receive(reply, signal);
  const isJob = asked || (await jobs.knows(sender));
  const early = isJob ? {} : await overflow.offer({ submission, limits: settings.limits, type }, signal);
  if (early.answered) return send(early.answered.rendering, early.answered.testMs);
  const question = await intake.read(submission, signal, early.question);
  const read = performance.now();

  signal.throwIfAborted();
  if (!isJob && workOf(question) <= MOST_WORK_IN_A_REQUEST) {
    const rendering = await solveAs(pool, question, type, { signal });
    return send(rendering, performance.now() - read);
  }
  const job = await jobs.submit(question, sender);
  // The job of a repeated request may have a result, which needs room of its own.
  intake.release();
  request.log.info({ job: job.id }, 'job accepted');
  if (asked) reply.header('preference-applied', 'respond-async');
  return sendJob(reply.code(202).header('location', `${settings.basePath}/v1/jobs/${job.id}`), job, services);
}

export async function confidenceSetRoutes(app: FastifyInstance, services: Services): Promise<void> {
  app.post('/v1/confidence-sets', { schema }, async (_request, reply) => {
    const intake = new Intake(services);
    return answer(reply, intake, services).finally(() => intake.release());
  });
}
