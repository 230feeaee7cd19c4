// A job's result goes from the store to the client without being parsed on the main thread.
import type { FastifyReply } from 'fastify';
import type { Job } from '../../../schemas/job.js';
import type { Rendering, ResultType } from '../../report/render.js';
import { hangUpSignal } from '../requests/hang-up.js';
import type { Services } from '../services.js';

/** A result of so many tests takes about 250 kB. Smaller ones are over at once, and count under no limit. */
const FEW_TESTS = 500;

/** Makes a body of a result. Large ones take turns, and hold their part of the capacity until the response is over. */
async function fromResult<Body extends { body: string | Buffer }>(
  reply: FastifyReply,
  { id, progress }: Job,
  { jobs, capacity, settings }: Services,
  make: (json: Uint8Array, signal?: AbortSignal) => Body | Promise<Body>,
): Promise<Body> {
  const { raw } = reply;
  if (progress.total <= FEW_TESTS) return make(await jobs.outcome(id));
  const signal = hangUpSignal(reply);
  signal.throwIfAborted();
  const [place, bytes] = [capacity.requests.take(1), capacity.bytes.take(0)];
  raw.once('close', () => {
    place.release();
    bytes.release();
  });
  await capacity.largeResults.enter('request', signal);
  try {
    const made = await make(await jobs.outcome(id), signal);
    signal.throwIfAborted();
    bytes.resize(made.body.length);
    // A client that stopped reading would keep its share for ever.
    raw.socket?.setTimeout(settings.load.uploadSeconds * 1000);
    return made;
  } finally {
    capacity.largeResults.leave();
  }
}

/** The job as JSON, with its result if it has one. */
export async function jobJson(reply: FastifyReply, job: Job, services: Services): Promise<Buffer> {
  const text = JSON.stringify(job);
  if (job.status !== 'succeeded') return Buffer.from(text);
  const { body } = await fromResult(reply, job, services, (json) => ({
    body: Buffer.concat([Buffer.from(`${text.slice(0, -1)},"result":`), json, Buffer.from('}')]),
  }));
  return body;
}

export async function sendJob(reply: FastifyReply, job: Job, services: Services): Promise<FastifyReply> {
  const body = await jobJson(reply, job, services);
  return reply.type('application/json; charset=utf-8').send(body);
}

/** The result of a job that has succeeded, in any form. */
export function reportOf(
  reply: FastifyReply,
  job: Job,
  type: ResultType,
  services: Services,
): Promise<Rendering<string | Buffer>> {
  return fromResult<Rendering<string | Buffer>>(reply, job, services, (json, signal) =>
    type === 'application/json'
      ? { body: Buffer.from(json.buffer, json.byteOffset, json.length) }
      : services.pool.render(json, type, { signal }),
  );
}
