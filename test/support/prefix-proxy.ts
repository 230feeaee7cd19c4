import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { onTestFinished } from 'vitest';
import { useApp } from '../jobs/fixtures.js';

export const PREFIX = '/tools/argmin';

/** The service behind a proxy that knows only paths under the prefix, and may take that off. Gives the origin. */
export async function useAppBehindProxy(strips: boolean): Promise<string> {
  const app = await useApp({ ARGMIN_BASE_PATH: PREFIX });
  const proxy = createServer((incoming, outgoing) => {
    const { url, method, headers } = incoming;
    if (!url.startsWith(PREFIX)) return outgoing.writeHead(404).end();
    const relay = request(app.url + (strips ? url.slice(PREFIX.length) : url), { method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(relay.on('error', () => outgoing.destroy()));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => proxy.close().closeAllConnections());
  return `http://127.0.0.1:${proxy.address().port}`;
}
