import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import { onTestFinished } from 'vitest';

/** Deals with one request. `pass` sends it on to the service, and gives the service's answer. */
type Step = (incoming: IncomingMessage, outgoing: ServerResponse, pass: () => Promise<IncomingMessage>) => unknown;

export const relay: Step = async (_incoming, outgoing, pass) => {
  const answer = await pass();
  answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
};

export const refuse =
  (status: number, headers = {}, body = JSON.stringify({ status, code: 'full', detail: 'No room.' })): Step =>
  (incoming, outgoing) =>
    incoming.resume().on('end', () => outgoing.writeHead(status, headers).end(body));

export const loseAnswer: Step = async (_incoming, outgoing, pass) => {
  (await pass()).resume();
  outgoing.destroy();
};

/**
 * Stands before a service for one test, under the prefix /argmin. It makes a job of every run, however small, and
 * treats its first requests as the steps say.
 */
export async function startProxy(serviceUrl: string, ...steps: Step[]) {
  const arrivals: number[] = [];
  const server = createServer((incoming, outgoing) => {
    const step = steps[arrivals.push(Date.now()) - 1] ?? relay;
    step(incoming, outgoing, async () => {
      const path = incoming.url.startsWith('/argmin/') ? incoming.url.slice('/argmin'.length) : '/outside-the-prefix';
      const headers = { ...incoming.headers, prefer: 'respond-async' };
      const [answer] = await once(
        incoming.pipe(request(serviceUrl + path, { method: incoming.method, headers })),
        'response',
      );
      return answer;
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => void server.close().closeAllConnections();
  onTestFinished(close);
  return { url: `http://127.0.0.1:${server.address().port}/argmin`, arrivals, close };
}
