import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance, FastifySchema } from 'fastify';
import { version } from '../../package.js';
import { problemResponses } from '../responses/problems.js';
import { namedSchemas, withReferences } from './components.js';
import { EXAMPLE_METHOD } from './request-docs.js';

const NO_KEY: Record<number, string> = { 401: 'The service has API keys, and this request has none of them.' };
const REQUEST_ID = { 'X-Request-Id': { type: 'string', description: "This request's id in the log." } };

/** Adds to a route's entry what the app's hooks add to its answers. */
function withCommonParts(schema: FastifySchema, url: string): FastifySchema {
  const guarded = url.startsWith('/v1/');
  const responses = Object.entries<{ description?: string; headers?: object; content?: object; type?: string }>({
    ...problemResponses({
      400: 'The request is not valid HTTP.',
      ...(guarded ? NO_KEY : {}),
      500: 'A fault in the service.',
      503: 'The service is stopping.',
    }),
    ...(schema.response as object),
  }).map(([status, response]) => {
    const bare = !response.content && response.type !== 'null';
    const entry = bare
      ? { description: response.description, content: { 'application/json': { schema: response } } }
      : response;
    return [status, { ...entry, headers: { ...response.headers, ...REQUEST_ID } }];
  });
  // The empty requirement is for a service that has no keys.
  return { ...schema, response: Object.fromEntries(responses), security: guarded ? [{ apiKey: [] }, {}] : [] };
}

/** Swagger UI starts from a parameter's example, and so sends it with a form or a file too. */
function withExampleMethod<Contract extends object>(contract: Contract): Contract {
  const add = (_key: string, node: { in?: string; name?: string } | null): unknown =>
    node?.in === 'query' && node.name === 'method' ? { ...node, example: EXAMPLE_METHOD } : node;
  return JSON.parse(JSON.stringify(contract, add));
}

/** Serves the OpenAPI contract, drawn from the schemas of the routes registered after this, and Swagger UI. */
export async function registerContract(app: FastifyInstance, basePath: string): Promise<void> {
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
      servers: [{ url: basePath || '/' }],
      tags: [
        { name: 'Confidence sets', description: 'Ask which models could be the best.' },
        { name: 'Jobs', description: 'Follow, stop and erase long runs.' },
        { name: 'Operations', description: 'Probes and metrics. They need no key.' },
      ],
      components: {
        schemas: namedSchemas(),
        securitySchemes: {
          apiKey: { type: 'http', scheme: 'bearer', description: 'One of ARGMIN_API_KEYS, if the service has any.' },
        },
      },
    },
    // Our routes are registered without the prefix, so there is none to strip from them.
    stripBasePath: false,
    transformObject: (made) => withExampleMethod('openapiObject' in made ? made.openapiObject : made.swaggerObject),
    transform: ({ schema = {}, url }) => ({ url, schema: withReferences(withCommonParts(schema, url)) }),
  });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    indexPrefix: basePath,
    staticCSP: true,
    uiConfig: { validatorUrl: null },
  });
  app.get('/openapi.json', { schema: { hide: true } }, async () => app.swagger());
}
