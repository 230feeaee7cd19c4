import { once } from 'node:events';
import { connect } from 'node:net';
import { until } from './api.js';

/** A client that sends exactly the bytes it is given, to a service that the test has started. */
export function rawClient(url: string) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  let received = '';
  socket.on('data', (chunk) => {
    received += chunk;
  });
  socket.on('error', () => {});
  const answer = (): string => received.replace('HTTP/1.1 100 Continue\r\n\r\n', '');
  return {
    socket,
    received: () => received,
    closed: () => (socket.closed ? Promise.resolve() : new Promise((resolve) => socket.once('close', resolve))),
    /** Sends the head of a POST. */
    begin(headers: Record<string, string | number>, query = ''): void {
      const lines = Object.entries({ host: 'localhost', ...headers }).map(([name, value]) => `${name}: ${value}\r\n`);
      socket.write(`POST /v1/confidence-sets${query} HTTP/1.1\r\n${lines.join('')}\r\n`);
    },
    /** Resolves when the bytes are on their way, and rejects if the connection broke first. */
    async send(bytes: string | Uint8Array): Promise<void> {
      if (!socket.write(bytes)) await once(socket, 'drain');
    },
    invited: () => until(() => received.includes('100 Continue')),
    /** The JSON answer, with its head as text. */
    async answer() {
      const { head, body } = await until(() => {
        const [head, body] = answer().split('\r\n\r\n');
        const complete =
          body !== undefined && Buffer.byteLength(body) === Number(/content-length: (\d+)/i.exec(head)?.[1]);
        return complete ? { head, body } : undefined;
      });
      return { status: Number(head.split(' ')[1]), head, json: JSON.parse(body) };
    },
  };
}
