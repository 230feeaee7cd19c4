import type { FastifyReply, FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';
import * as Type from 'typebox';
import { Result } from '../../../schemas/result.js';
import { RESULT_TYPES, type ResultType, render } from '../../report/render.js';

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

/** The work is done by now, so an Accept that we cannot meet gets the preferred type instead of a 406. */
function chooseType({ headers }: FastifyRequest, preferred: ResultType): ResultType {
  const offers = [preferred, ...RESULT_TYPES].map((type) => `${type};charset=utf-8`);
  const offer = new Negotiator({ headers }).mediaType(offers);
  return offer ? (offer.split(';')[0] as ResultType) : preferred;
}

/** Sends a result in the form that Accept asks for, or in the preferred one when Accept does not choose. */
export async function sendResult(
  request: FastifyRequest,
  reply: FastifyReply,
  result: Result,
  preferred: ResultType = 'application/json',
): Promise<FastifyReply> {
  const type = chooseType(request, preferred);
  const { body, policy } = await render(result, type);
  if (policy) reply.header('content-security-policy', policy);
  return reply
    .headers({ vary: 'accept', 'x-content-type-options': 'nosniff' })
    .type(`${type}; charset=utf-8`)
    .send(body);
}
