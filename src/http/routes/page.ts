import type { FastifyInstance } from 'fastify';

export async function pageRoutes(app: FastifyInstance): Promise<void> {
  app.get('/', { schema: { hide: true } }, async (_request, reply) => reply.redirect('/docs'));
}
