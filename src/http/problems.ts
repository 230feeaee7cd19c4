import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Problem } from '../../schemas/problem.js';
import { ArgminError, toProblem } from '../errors.js';
import { quote } from '../wording.js';

const PROBLEM_TYPE = 'application/problem+json';

/** The contract's entries for a route's errors, from a description of each status. */
export function problemResponses(descriptions: Record<number, string>): Record<number, object> {
  const entries = Object.entries(descriptions).map(([status, description]) => [
    status,
    { description, content: { [PROBLEM_TYPE]: { schema: Problem } } },
  ]);
  return Object.fromEntries(entries);
}

function explain(error: unknown, request: FastifyRequest): ArgminError {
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
  return reply.code(problem.status).type(PROBLEM_TYPE).send(JSON.stringify(problem));
}

export function answerWithProblems(app: FastifyInstance): void {
  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler(({ method, url }) => {
    throw new ArgminError(404, 'not-found', `There is no route ${method} ${quote(url)}. /docs lists the routes.`);
  });
}
