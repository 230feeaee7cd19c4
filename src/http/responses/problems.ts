import { randomUUID } from 'node:crypto';
import type { Duplex } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Problem } from '../../../schemas/problem.js';
import { ArgminError, badRequest, toProblem } from '../../errors.js';
import { StoreUnavailable } from '../../jobs/store.js';
import { quote } from '../../wording.js';
import { outlastingBody } from '../plugins/unread-body.js';

const PROBLEM_TYPE = 'application/problem+json';

/** Seconds, by status. A queue of jobs empties more slowly than a burst of requests passes. */
const RETRY_AFTER: Record<number, number> = { 429: 10, 503: 2 };

function headersOf(status: number): object | undefined {
  if (status === 401) return { 'WWW-Authenticate': { type: 'string', description: 'The scheme: Bearer.' } };
  if (status in RETRY_AFTER) return { 'Retry-After': { type: 'integer', description: 'Seconds to wait.' } };
}

/** The contract's entries for a route's errors, from a description of each status. */
export function problemResponses(descriptions: Record<number, string>): Record<number, object> {
  const entries = Object.entries(descriptions).map(([status, description]) => [
    status,
    { description, headers: headersOf(Number(status)), content: { [PROBLEM_TYPE]: { schema: Problem } } },
  ]);
  return Object.fromEntries(entries);
}

function explain(error: unknown, request: FastifyRequest): ArgminError {
  if (error instanceof StoreUnavailable) request.log.warn({ reason: error.reason }, 'the job store refused');
  if (error instanceof ArgminError) return error;
  const { statusCode = 500, message = '' } = error as { statusCode?: number; message?: string };
  if (statusCode >= 400 && statusCode < 500) return new ArgminError(statusCode, 'malformed-request', message);
  request.log.error({ err: error }, 'request failed');
  return new ArgminError(500, 'internal-error', `The service failed. Its log has the cause under ${request.id}.`);
}

export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const problem = toProblem(explain(error, request));
  // The detail may quote a cell, and the log must hold no values.
  request.log.info({ code: problem.code }, 'request refused');
  if (problem.status in RETRY_AFTER) reply.header('retry-after', RETRY_AFTER[problem.status]);
  reply.code(problem.status).type(`${PROBLEM_TYPE}; charset=utf-8`).header('x-request-id', request.id);
  return reply.send(outlastingBody(reply, Buffer.from(JSON.stringify(problem))));
}

function explainClientError(code: string | undefined): ArgminError {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT')
    return new ArgminError(408, 'upload-timeout', 'The headers came too slowly.');
  if (code !== 'HPE_HEADER_OVERFLOW') return badRequest('malformed-request', 'The request is not valid HTTP.');
  return new ArgminError(431, 'headers-too-large', 'The URL and headers are too long. Put long options in the body.');
}

/** Answers what Node could not read as a request at all. */
export function answerClientError({ code }: NodeJS.ErrnoException, socket: Duplex): void {
  // Node keeps the answer in progress here. A second must not be written into the middle of it.
  const answering = (socket as { _httpMessage?: { headersSent: boolean } })._httpMessage?.headersSent;
  if (socket.writable && !answering) {
    const problem = toProblem(explainClientError(code));
    const body = JSON.stringify(problem);
    const headers = [
      `content-type: ${PROBLEM_TYPE}`,
      `content-length: ${body.length}`,
      `x-request-id: ${randomUUID()}`,
    ];
    socket.write(
      [`HTTP/1.1 ${problem.status} ${problem.title}`, ...headers, 'connection: close', '', body].join('\r\n'),
    );
  }
  socket.destroy();
}

export function answerWithProblems(app: FastifyInstance): void {
  app.setErrorHandler(sendProblem);
  app.addHook('onRequest', async ({ raw, headers }) => {
    if (raw.httpVersion === '1.1' && !headers.host)
      throw badRequest('malformed-request', 'HTTP/1.1 needs a Host header.');
  });
  app.setNotFoundHandler(({ method, url }) => {
    throw new ArgminError(404, 'not-found', `There is no route ${method} ${quote(url)}. /docs lists the routes.`);
  });
}
