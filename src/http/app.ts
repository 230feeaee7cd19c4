import { randomUUID } from 'node:crypto';
import Fastify, { type FastifyInstance } from 'fastify';
import { Pool } from '../pool/pool.js';
import type { Settings } from '../settings.js';
import { registerContract } from './contract.js';
import { answerWithProblems, sendProblem } from './problems.js';
import { confidenceSetRoutes } from './routes/confidence-sets.js';
import { healthRoutes } from './routes/health.js';
import { methodRoutes } from './routes/methods.js';
import { pageRoutes } from './routes/page.js';

/** The whole service, short of listening. Tests build this same app. */
export async function buildApp(settings: Settings): Promise<FastifyInstance> {
  const app = Fastify({
    logger: { level: settings.logLevel },
    genReqId: () => randomUUID(),
    frameworkErrors: sendProblem,
  });
  const pool = new Pool(settings.threads);
  app.addHook('onClose', () => pool.close());
  app.addHook('onRequest', async (request, reply) => {
    reply.header('x-request-id', request.id);
  });
  answerWithProblems(app);
  await registerContract(app);
  await app.register(confidenceSetRoutes, { pool, limits: settings.limits });
  await app.register(methodRoutes);
  await app.register(healthRoutes);
  await app.register(pageRoutes);
  return app;
}
