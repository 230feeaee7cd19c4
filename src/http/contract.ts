import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import { version } from '../package.js';

/** Serves the OpenAPI contract, drawn from the schemas of the routes registered after this, and Swagger UI. */
export async function registerContract(app: FastifyInstance): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'argmin-service',
        version,
        description:
          "Given each model's loss on the same samples, which models could be the best? " +
          'After "Winners with Confidence" by Tianyu Zhang, Hao Lee and Jing Lei.',
        license: { name: 'MIT', identifier: 'MIT' },
      },
      servers: [{ url: '/' }],
    },
  });
  await app.register(swaggerUi, { routePrefix: '/docs', staticCSP: true, uiConfig: { validatorUrl: null } });
  app.get('/openapi.json', { schema: { hide: true } }, async () => app.swagger());
}
