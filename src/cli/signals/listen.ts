import type { FastifyInstance } from 'fastify';
import type { Settings } from '../../settings.js';
import { ECHO_MS } from './stoppable.js';

const SIGNALS = ['SIGINT', 'SIGTERM'];

/** Listens until a signal comes, then drains. A second signal ends the process at once. Gives the address. */
export async function listenUntilStopped(app: FastifyInstance, { host, port }: Settings): Promise<string> {
  const address = await app.listen({ host, port }).catch(async (error) => {
    await app.close();
    throw error;
  });
  let stopping = false;
  const stop = async (signal: string): Promise<void> => {
    if (stopping) return;
    stopping = true;
    setTimeout(() => {
      for (const name of SIGNALS) process.off(name, stop);
    }, ECHO_MS);
    app.log.info({ signal }, 'draining');
    await app.close();
    // BullMQ's timers outlive a Redis that is down.
    process.exit();
  };
  for (const name of SIGNALS) process.on(name, stop);
  return address;
}
