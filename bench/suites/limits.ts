// Does one process with 2 GiB outlive all its default limits? It is killed as soon as it has held more. Linux only.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import type { Job } from '../../schemas/job.js';
import { apiAt, until } from '../../test/support/api.js';
import { noiseCsv } from '../../test/support/noise.js';
import { startService } from '../../test/support/process.js';
import { rawClient } from '../../test/support/socket.js';
import { curl, inputFile } from '../curl.js';
import { milliseconds, peakMemory } from '../measure.js';

type Api = ReturnType<typeof apiAt>;
/** Gives the request to time, and whatever undoes the setting. */
type Trial = (api: Api) => Promise<{ send(): Promise<{ json: { code?: string; status: unknown } }>; undo(): unknown }>;

const MIB = 2 ** 20;
const CAP = 2048 * MIB;
const SMALL = noiseCsv(200, 20);

/** A table of zeros and ones, which is the most cells that a byte of CSV can hold. */
function denseCsv(samples: number, models: number): Buffer {
  const [header, ...rows] = noiseCsv(100, models, 0, 0).split(/(?<=\n)/);
  return Buffer.concat([Buffer.from(header), ...Array(samples / 100).fill(Buffer.from(rows.join('')))]);
}

function upload(make: () => Uint8Array, query = '', ...flags: string[]): Trial {
  return async (api) => {
    const file = inputFile(make());
    return { send: () => curl(api.url, ['-F', `file=@${file.path}`, ...flags], query), undo: file.remove };
  };
}

/** Uploads that are admitted and then hold still, a byte short of their end. */
function crowd(clients: number, bytes: number): Trial {
  return async (api) => {
    const holders = Array.from({ length: clients }, () => rawClient(api.url));
    for (const holder of holders) {
      holder.begin({ 'content-length': bytes, expect: '100-continue' });
      await holder.invited();
      await holder.send(Buffer.alloc(bytes - 1, '1'));
    }
    const undo = async (): Promise<void> => {
      for (const { socket } of holders) socket.destroy();
      await until(async () => (await api.metric('argmin_requests_in_flight')) === 0);
    };
    return { send: () => api.post(SMALL), undo };
  };
}

const fullQueue: Trial = async (api) => {
  // One long task for each thread keeps all the rest waiting.
  const blocker = await api.submit(noiseCsv(9000, 10), { method: 'rank', resamples: 1_000_000 });
  await api.jobWhen(blocker, ({ status }) => status === 'running');
  while ((await api.postJob(SMALL)).status === 202);
  return { send: () => api.postJob(SMALL), undo: () => api.call('DELETE', `/v1/jobs/${blocker}`) };
};

/** Not a refusal: the largest inputs allowed must fit too, even when they come all at once and look small. */
const largestJobs: Trial = async (api) => {
  const body = gzipSync(denseCsv(500_000, 100));
  const run = async (): Promise<Job> => {
    const accepted = await until(async () => {
      const answer = await api.postJob(body, { candidates: 'm0,m1' });
      return answer.status === 503 ? undefined : answer;
    });
    return api.ended(accepted.json.id);
  };
  const send = async () => {
    const jobs = await Promise.all(Array.from({ length: 4 }, run));
    return { json: jobs.find(({ status }) => status !== 'succeeded') ?? jobs[0] };
  };
  return { send, undo() {} };
};

const TRIALS: [name: string, expected: string, trial: Trial][] = [
  ['257 MiB, declared', 'request-too-large', upload(() => Buffer.alloc(257 * MIB, '1'))],
  [
    '257 MiB, chunked',
    'request-too-large',
    upload(() => Buffer.alloc(257 * MIB, '1'), '', '-H', 'Transfer-Encoding: chunked'),
  ],
  ['1 GiB in gzip', 'request-too-large', upload(() => gzipSync(Buffer.alloc(1024 * MIB, '1,0\n')))],
  ['51 million cells', 'too-many-cells', upload(() => denseCsv(510_000, 100))],
  ['125 million cells', 'too-many-cells', upload(() => denseCsv(1_250_000, 100))],
  ['10,001 models', 'too-many-models', upload(() => denseCsv(100, 10_001))],
  ['2,100 x 10,000, in folds', 'too-much-work', upload(() => denseCsv(2100, 10_000), 'folds=5')],
  ['320 MiB in flight', 'overloaded', crowd(2, 160 * MIB)],
  ['256 requests in flight', 'overloaded', crowd(256, MIB)],
  ['4 jobs of 50 million cells', 'succeeded', largestJobs],
  ['1,000 waiting jobs', 'too-many-jobs', fullQueue],
];

export async function run(): Promise<void> {
  const service = await startService({ ARGMIN_THREADS: '2' });
  const api = apiAt(service.url);
  // The kernel keeps the peak, so a spike between two looks is seen too.
  const watchdog = setInterval(() => {
    if (peakMemory(service.pid) <= CAP) return;
    console.error('The service passed 2 GiB, and is killed.');
    clearInterval(watchdog);
    void service.stop('SIGKILL');
  }, 20);
  const rows: Record<string, object> = {};
  try {
    for (const [name, expected, trial] of TRIALS) {
      const { send, undo } = await trial(api);
      let answer: unknown;
      const ms = await milliseconds(async () => {
        const { json } = await send();
        answer = json.code ?? json.status;
      }).finally(undo);
      const next = (await api.post(SMALL)).status;
      rows[name] = { answer, ms: Math.round(ms), next, 'peak so far, MiB': Math.round(peakMemory(service.pid) / MIB) };
      assert.deepEqual([answer, next], [expected, 200], name);
    }
  } finally {
    console.table(rows);
    clearInterval(watchdog);
    await service.stop('SIGKILL');
  }
}
