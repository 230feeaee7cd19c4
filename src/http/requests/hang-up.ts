import { setMaxListeners } from 'node:events';
import type { FastifyReply } from 'fastify';
import { ArgminError } from '../../errors.js';

/** Nobody receives this status. It is nginx's for the same event, and shows in the log and the metrics. */
export const HUNG_UP = 499;

/** Aborts when the client goes away before it has its answer. */
export function hangUpSignal({ raw }: FastifyReply): AbortSignal {
  const controller = new AbortController();
  // Each thread that works on the request listens.
  setMaxListeners(0, controller.signal);
  const hangUp = (): void => {
    if (!raw.writableFinished) controller.abort(new ArgminError(HUNG_UP, 'client-gone', 'The client hung up.'));
  };
  if (raw.destroyed) hangUp();
  else raw.once('close', hangUp);
  return controller.signal;
}
