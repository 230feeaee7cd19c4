import type { FastifyReply, FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';
import * as Type from 'typebox';
import { Result } from '../../../schemas/result.js';
import { RESULT_TYPES, type Rendering, type ResultType } from '../../report/render.js';

/** The contract's entry for a result. */
export const resultResponse = {
  description: 'The confidence set, in the form that Accept asks for.',
  content: {
    'application/json': { schema: Result },
    'text/html': { schema: Type.String({ description: 'A report: one page that needs nothing else.' }) },
    'text/markdown': { schema: Type.String({ description: 'A summary for a pull-request comment.' }) },
    'text/csv': { schema: Type.String({ description: 'A line for each model.' }) },
  } satisfies Record<ResultType, object>,
};

/** An Accept that does not choose, or that we cannot meet, gets the preferred type: a 406 would waste an upload. */
export function chooseType({ headers }: FastifyRequest, preferred: ResultType): ResultType {
  const offers = [preferred, ...RESULT_TYPES].map((type) => `${type};charset=utf-8`);
  const offer = new Negotiator({ headers }).mediaType(offers);
  return offer ? (offer.split(';')[0] as ResultType) : preferred;
}

export function sendResult(
  reply: FastifyReply,
  { body, policy }: Rendering<string | Buffer>,
  type: ResultType,
): FastifyReply {
  if (policy) reply.header('content-security-policy', policy);
  return reply
    .headers({ vary: 'accept', 'x-content-type-options': 'nosniff' })
    .type(`${type}; charset=utf-8`)
    .send(body);
}
