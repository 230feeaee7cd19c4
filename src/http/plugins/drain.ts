import { setMaxListeners } from 'node:events';
import type { FastifyInstance } from 'fastify';
import { ArgminError } from '../../errors.js';
import type { JobService } from '../../jobs/start.js';
import type { Pool } from '../../pool/pool.js';

const IDLE_CHECK_MS = 100;

/** Makes `app.close()` finish the requests and steps in hand, for so many seconds at most. The signal tells of it. */
export function drainOnClose(app: FastifyInstance, seconds: number, jobs: JobService, pool: Pool): AbortSignal {
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const timers: NodeJS.Timeout[] = [];
  let drained: Promise<void> | undefined;

  app.addHook('onRequest', async () => {
    if (closing.signal.aborted) throw new ArgminError(503, 'shutting-down', 'The service is stopping. Try again.');
  });
  app.addHook('preClose', async () => {
    closing.abort();
    drained = jobs.drain(seconds * 1000);
    // Node closes only the connections that are idle now, and would wait for the others to time out.
    timers.push(setInterval(() => app.server.closeIdleConnections(), IDLE_CHECK_MS));
    timers.push(setTimeout(() => app.server.closeAllConnections(), seconds * 1000));
  });
  app.addHook('onClose', async () => {
    for (const timer of timers) clearTimeout(timer);
    await (drained ?? jobs.drain(0));
    await jobs.close().finally(() => pool.close());
  });
  return closing.signal;
}
