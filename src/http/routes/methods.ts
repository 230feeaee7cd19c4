import type { FastifyInstance } from 'fastify';
import { MethodList } from '../../../schemas/methods.js';
import { describeMethods } from '../../engine/methods/shared/describe.js';

export async function methodRoutes(app: FastifyInstance): Promise<void> {
  const schema = {
    operationId: 'listMethods',
    summary: 'Each method with its guarantee, assumptions and options',
    tags: ['Confidence sets'],
    response: { 200: MethodList },
  };
  app.get('/v1/methods', { schema }, async (): Promise<MethodList> => ({ methods: describeMethods() }));
}
