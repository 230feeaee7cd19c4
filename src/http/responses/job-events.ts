import { PassThrough, type Readable } from 'node:stream';
import type { Job } from '../../../schemas/job.js';

/** Proxies close a connection that is silent for long. */
const HEARTBEAT_MS = 15_000;

/** Server-sent events, each with the job as its data. */
export function eventStream(first: Job, changes: AsyncIterable<Job>): Readable {
  const stream = new PassThrough();
  const send = (job: Job): boolean => stream.write(`data: ${JSON.stringify(job)}\n\n`);
  const heartbeat = setInterval(() => stream.write(': waiting\n\n'), HEARTBEAT_MS);
  const relay = async (): Promise<void> => {
    send(first);
    for await (const job of changes) send(job);
  };
  // If the job is erased meanwhile, the stream just ends. The client reconnects, and is then told why.
  void Promise.allSettled([relay()]).then(() => {
    clearInterval(heartbeat);
    stream.end();
  });
  return stream;
}
