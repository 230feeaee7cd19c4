import type { FastifyInstance } from 'fastify';
import type { Settings } from '../settings.js';

const SIGNALS = ['SIGINT', 'SIGTERM'];

/** Listens until a signal comes, then drains. A second signal ends the process at once. Gives the address. */
export async function listenUntilStopped(app: FastifyInstance, { host, port }: Settings): Promise<string> {
  const address = await app.listen({ host, port }).catch(async (error) => {
    await app.close();
    throw error;
  });
  const stop = async (signal: string): Promise<void> => {
    for (const name of SIGNALS) process.off(name, stop);
    app.log.info({ signal }, 'draining');
    await app.close();
    // BullMQ's timers outlive a Redis that is down.
    process.exit();
  };
  for (const name of SIGNALS) process.on(name, stop);
  return address;
}
