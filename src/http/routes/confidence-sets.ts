import multipart from '@fastify/multipart';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Limits } from '../../engine/limits.js';
import { readInPool } from '../../input/read-in-pool.js';
import type { Pool } from '../../pool/pool.js';
import { solve } from '../../pool/solve.js';
import { problemResponses } from '../problems.js';
import { requestDocs } from '../request-docs.js';
import { resultResponse, sendResult } from '../send-result.js';
import { receive } from '../upload.js';

const schema = {
  operationId: 'createConfidenceSet',
  summary: 'Which models could be the best?',
  description:
    'Send JSON, a form with files, or a file as the body. ' +
    'Each option may be given in the query string, as a form field, or beside `losses` in JSON.',
  tags: ['Confidence sets'],
  response: {
    200: resultResponse,
    ...problemResponses({
      400: 'A malformed request or option.',
      413: 'Past a limit.',
      415: 'An unknown format.',
      422: 'Data that cannot be used.',
    }),
  },
};

function hangUpSignal(reply: FastifyReply): AbortSignal {
  const controller = new AbortController();
  reply.raw.once('close', () => reply.raw.writableFinished || controller.abort());
  return controller.signal;
}

export async function confidenceSetRoutes(
  app: FastifyInstance,
  { pool, limits }: { pool: Pool; limits: Limits },
): Promise<void> {
  // Formats are told by content and read off the event loop, so Fastify parses and validates no body here.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _payload, done) => done(null));
  await app.register(multipart, { limits: { fileSize: Number.POSITIVE_INFINITY, parts: limits.maxModels + 100 } });

  app.post('/v1/confidence-sets', { schema, config: { swaggerTransform: requestDocs } }, async (request, reply) => {
    const signal = hangUpSignal(reply);
    const submission = await receive(request, limits.maxBytes);
    const received = performance.now();
    const question = await readInPool(pool, submission, limits, { signal });
    const read = performance.now();
    const result = await solve(pool, question, { signal });
    const timings = Object.entries({ read: read - received, test: performance.now() - read });
    reply.header('server-timing', timings.map(([name, ms]) => `${name};dur=${ms.toFixed(1)}`).join(', '));
    return sendResult(request, reply, result);
  });
}
