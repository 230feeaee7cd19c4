import type { IncomingMessage } from 'node:http';
import { finished, PassThrough, type Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply } from 'fastify';

/** How long a refused body is read and thrown away before its connection is cut. */
const LINGER_MS = 10_000;

/** Requests that have sent `Expect: 100-continue` and are holding their body back. */
const holdingBack = new WeakSet<IncomingMessage>();

/** Formats are told by content and read off the event loop, so Fastify must neither parse a body nor judge its type. */
export function leaveBodiesUnread(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _payload, done) => done(null));
  app.addHook('onRequest', async ({ raw: { headers } }) => {
    if (!/^multipart\/form-data\s*(;|$)/i.test(headers['content-type'] ?? '')) delete headers['content-type'];
  });
  // Node would ask for every body at once, even one that is about to be refused.
  app.server.on('checkContinue', (request, response) => {
    holdingBack.add(request);
    app.server.emit('request', request, response);
  });
  // Any other expectation may be ignored (RFC 9110, 10.1.1).
  app.server.on('checkExpectation', (request, response) => app.server.emit('request', request, response));
}

export function askForBody(reply: FastifyReply): void {
  if (holdingBack.delete(reply.request.raw)) reply.raw.writeContinue();
}

/**
 * The payload for an answer that may come before the body has. Many clients read nothing until they have sent all,
 * and closing on them would turn the answer into a broken pipe. So it is sent whole at once, but ends only with the body.
 */
export function outlastingBody(reply: FastifyReply, payload: Buffer): Buffer | Readable {
  const { raw } = reply.request;
  const hasBody = Number(raw.headers['content-length']) > 0 || 'transfer-encoding' in raw.headers;
  if (!hasBody || raw.complete !== false || raw.destroyed || holdingBack.has(raw)) return payload;
  const answer = new PassThrough();
  answer.write(payload);
  const timer = setTimeout(() => answer.end(), LINGER_MS).unref();
  finished(raw.unpipe().resume(), () => {
    clearTimeout(timer);
    answer.end();
  });
  reply.headers({ 'content-length': payload.length, connection: 'close' });
  return answer;
}
