import { createHash, timingSafeEqual } from 'node:crypto';
import type { FastifyInstance } from 'fastify';
import { ArgminError } from '../../errors.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Whose jobs this request may see: a digest of its key, so that the store never holds one. */
    owner: string;
  }
}

function digestOf(key: string): Buffer {
  return createHash('sha256').update(`argmin-service:${key}`).digest();
}

/** Whether other machines could use a service that listens on this address, without a key. */
export function isOpenToOthers(address: string, keys: string[]): boolean {
  return keys.length === 0 && !/^(127\.|::1$|::ffff:127\.)/.test(address);
}

/** Guards the routes of this scope. With no keys they are open, and all callers are one owner. */
export function requireApiKey(app: FastifyInstance, keys: string[]): void {
  app.decorateRequest('owner', 'anyone');
  if (keys.length === 0) return;
  const known = keys.map(digestOf);
  app.addHook('onRequest', async (request, reply) => {
    const key = /^bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    const digest = digestOf(key ?? '');
    // Digests have one length and every one is compared, so the time taken says nothing of any key.
    if (known.filter((candidate) => timingSafeEqual(candidate, digest)).length > 0) {
      request.owner = digest.toString('hex');
      return;
    }
    reply.header('www-authenticate', key ? 'Bearer error="invalid_token"' : 'Bearer');
    throw key
      ? new ArgminError(401, 'invalid-api-key', 'The service does not know this API key.')
      : new ArgminError(401, 'missing-api-key', 'Send an API key in the header "Authorization: Bearer KEY".');
  });
}
