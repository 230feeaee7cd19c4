import type { FastifyInstance } from 'fastify';
import { Health } from '../../../schemas/health.js';
import { problemResponses } from '../responses/problems.js';
import type { Services } from '../services.js';

const tags = ['Operations'];
const live = { operationId: 'checkLive', summary: 'Is the process running?', tags, response: { 200: Health } };
const ready = {
  operationId: 'checkReady',
  summary: 'Can it take work?',
  tags,
  response: {
    200: Health,
    ...problemResponses({
      503: 'The job store is down, is full or keeps jobs from running, or the service is stopping.',
    }),
  },
};

export async function healthRoutes(app: FastifyInstance, { health }: Services): Promise<void> {
  app.get('/health/live', { schema: live, logLevel: 'error' }, async (): Promise<Health> => ({ status: 'ok' }));
  app.get('/health/ready', { schema: ready, logLevel: 'error' }, async (): Promise<Health> => {
    await health.check();
    return { status: 'ok' };
  });
}
