import { PassThrough, type Readable } from 'node:stream';
import type { Job } from '../../../schemas/job.js';

/** Proxies close a connection that is silent for long. */
const HEARTBEAT_MS = 15_000;

/** Server-sent events, each with the job as its data. */
export function eventStream(
  first: Buffer,
  changes: AsyncIterable<Job>,
  jsonOf: (job: Job) => Promise<Buffer>,
): Readable {
  const stream = new PassThrough();
  const send = (json: Buffer): boolean =>
    stream.write(Buffer.concat([Buffer.from('data: '), json, Buffer.from('\n\n')]));
  const heartbeat = setInterval(() => stream.write(': waiting\n\n'), HEARTBEAT_MS);
  const relay = async (): Promise<void> => {
    send(first);
    for await (const job of changes) send(await jsonOf(job));
  };
  // If the job is erased meanwhile, or its result finds no room, the stream just ends. The client reconnects, and is
  // then told why.
  void Promise.allSettled([relay()]).then(() => {
    clearInterval(heartbeat);
    stream.end();
  });
  return stream;
}
