import type { FastifyInstance } from 'fastify';
import { Reading } from '../../../schemas/reading.js';
import { requestDocs } from '../contract/request-docs.js';
import { hangUpSignal } from '../requests/hang-up.js';
import { Intake } from '../requests/intake.js';
import { problemResponses } from '../responses/problems.js';
import type { Services } from '../services.js';

const schema = {
  operationId: 'createReading',
  summary: 'How would these files be read?',
  description:
    'Takes what /v1/confidence-sets takes, and tests nothing. ' +
    'It answers 200 wherever the bytes make a table, with the refusal that a run would get in `problem`.',
  tags: ['Confidence sets'],
  querystring: requestDocs.querystring,
  body: requestDocs.body,
  response: {
    200: Reading,
    ...problemResponses({
      400: 'A malformed request or option.',
      408: 'The upload was too slow.',
      413: 'Past a limit.',
      415: 'An unknown format or Content-Encoding.',
      422: 'The bytes make no table.',
      503: 'The service is full or stopping.',
    }),
  },
};

export async function readingRoutes(app: FastifyInstance, services: Services): Promise<void> {
  app.post('/v1/readings', { schema }, async (_request, reply) => {
    const intake = new Intake(services);
    return intake.describe(reply, hangUpSignal(reply)).finally(() => intake.release());
  });
}
