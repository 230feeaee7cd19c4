import type { FastifyInstance } from 'fastify';
import Type from 'typebox';

const Healthy = Type.Object({ status: Type.Literal('ok') }, { description: 'All is well.' });

export async function healthRoutes(app: FastifyInstance): Promise<void> {
  const probes = [
    { url: '/health/live', operationId: 'checkLive', summary: 'Is the process running?' },
    { url: '/health/ready', operationId: 'checkReady', summary: 'Can it take work?' },
  ];
  for (const { url, ...about } of probes) {
    const schema = { ...about, tags: ['Operations'], response: { 200: Healthy } };
    app.get(url, { schema, logLevel: 'warn' }, async () => ({ status: 'ok' }));
  }
}
