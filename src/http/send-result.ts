import type { FastifyReply, FastifyRequest } from 'fastify';
import { Result } from '../../schemas/result.js';

export type ResultType = 'application/json' | 'text/html' | 'text/markdown' | 'text/csv';

/** The contract's entry for a result. */
export const resultResponse = {
  description: 'The confidence set.',
  content: { 'application/json': { schema: Result } },
};

/** Sends a result. JSON is written here, not by the response serializer, so that it is the same bytes everywhere. */
export async function sendResult(
  _request: FastifyRequest,
  reply: FastifyReply,
  result: Result,
  _preferred: ResultType = 'application/json',
): Promise<FastifyReply> {
  return reply.type('application/json').send(JSON.stringify(result));
}
