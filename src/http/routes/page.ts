import { readFile } from 'node:fs/promises';
import type { FastifyInstance } from 'fastify';
import { exampleFile } from '../../package.js';
import type { Services } from '../services.js';

export async function pageRoutes(app: FastifyInstance, { settings: { basePath, limits } }: Services): Promise<void> {
  const schema = { hide: true };
  let page: { body: string; policy: string } | undefined;
  app.get('/', { schema }, async ({ originalUrl }, reply) => {
    // The page's links are relative, and need the closing slash.
    if (originalUrl.split('?')[0] === basePath) return reply.redirect(`${basePath}/`);
    page ??= (await import('../pages/upload-page.js')).uploadPage(limits.defaultMethod);
    return reply
      .headers({ 'content-security-policy': page.policy, 'x-content-type-options': 'nosniff' })
      .type('text/html; charset=utf-8')
      .send(page.body);
  });
  app.get('/examples/losses.csv', { schema }, async (_request, reply) =>
    reply.type('text/csv; charset=utf-8').send(await readFile(exampleFile('losses.csv'))),
  );
}
