import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import type { Services } from '../services.js';

const EXAMPLE = join(createRequire(import.meta.url).resolve('#package'), '../examples/losses.csv');

export async function pageRoutes(app: FastifyInstance, { settings: { basePath, limits } }: Services): Promise<void> {
  const schema = { hide: true };
  app.get('/', { schema }, async ({ originalUrl }, reply) => {
    // The page's links are relative, and need the closing slash.
    if (originalUrl.split('?')[0] === basePath) return reply.redirect(`${basePath}/`);
    const page = (await import('../pages/upload-page.js')).uploadPage(limits.defaultMethod);
    return reply
      .headers({ 'content-security-policy': page.policy, 'x-content-type-options': 'nosniff' })
      .type('text/html; charset=utf-8')
      .send(page.body);
  });
  app.get('/examples/losses.csv', { schema }, async (_request, reply) =>
    reply.type('text/csv; charset=utf-8').send(await readFile(EXAMPLE)),
  );
}
