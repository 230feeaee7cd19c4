// How much faster are two single-thread workers than one, and what does a job cost Redis?
import assert from 'node:assert/strict';
import { apiAt } from '../../test/support/api.js';
import { noiseCsv } from '../../test/support/noise.js';
import { type Service, startService } from '../../test/support/process.js';
import { startRedis, type TestRedis } from '../../test/support/redis.js';
import { median, peakMemory } from '../measure.js';

const [SAMPLES, MODELS] = [5000, 1000];
const ROUNDS = 3;

async function cpuSeconds(processes: Service[]): Promise<number> {
  const times = await Promise.all(processes.map(({ url }) => apiAt(url).metric('process_cpu_seconds_total')));
  return times.map(Number).reduce((total, seconds) => total + seconds);
}

async function useSoFar(redis: TestRedis, [server, ...workers]: Service[]): Promise<Record<string, number>> {
  const info = String(await redis.command('INFO'));
  const read = (name: string): number => Number(new RegExp(`^${name}:(.*)`, 'm').exec(info)?.[1]);
  return {
    'server CPU s': await cpuSeconds([server]),
    'workers CPU s': await cpuSeconds(workers),
    'Redis CPU s': read('used_cpu_sys') + read('used_cpu_user'),
    'Redis MB in': read('total_net_input_bytes') / 1e6,
    'Redis MB out': read('total_net_output_bytes') / 1e6,
    'Redis peak MB': read('used_memory_peak') / 1e6,
  };
}

/** One job on a fresh fleet, timed from its 202 to its end by the job's own record. */
async function runOn(
  workerCount: number,
  csv: string,
  method: string,
): Promise<{ result: string; figures: Record<string, number> }> {
  const redis = await startRedis();
  const env = { ARGMIN_REDIS_URL: redis.url, ARGMIN_THREADS: '1' };
  const commands = [['serve', '--no-worker'], ...Array(workerCount).fill(['worker'])];
  const processes = await Promise.all(commands.map((args) => startService(env, args)));
  try {
    const api = apiAt(processes[0].url);
    const before = await useSoFar(redis, processes);
    const sent = Date.now();
    const id = await api.submit(csv, { method });
    const accepted = Date.now();
    const job = await api.ended(id);
    const after = await useSoFar(redis, processes);
    const result = JSON.stringify(job.result);
    const figures = {
      'accept s': (accepted - sent) / 1000,
      'run s': (Date.parse(job.finishedAt as string) - accepted) / 1000,
      ...Object.fromEntries(Object.entries(after).map(([name, value]) => [name, value - before[name]])),
      'worker peak MB': peakMemory(processes[1].pid) / 1e6,
      'result MB': result.length / 1e6,
    };
    return { result, figures };
  } finally {
    await Promise.all(processes.map((service) => service.stop()));
    await redis.close();
  }
}

function medians(runs: { figures: Record<string, number> }[]): Record<string, number> {
  const names = Object.keys(runs[0].figures);
  return Object.fromEntries(names.map((name) => [name, +median(runs.map(({ figures }) => figures[name])).toFixed(2)]));
}

async function compare(csv: string, method: string): Promise<void> {
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push([await runOn(1, csv, method), await runOn(2, csv, method)]);
  assert.equal(new Set(rounds.flat().map(({ result }) => result)).size, 1, 'every run gives the same result');
  const [one, two] = [medians(rounds.map(([first]) => first)), medians(rounds.map(([, second]) => second))];
  console.log(
    `${method}, ${SAMPLES} x ${MODELS}, ${Math.round(csv.length / 1e6)} MB of CSV; medians of ${ROUNDS} runs`,
  );
  console.table({ '1 worker': one, '2 workers': two });
  console.log(`Two workers are ${(one['run s'] / two['run s']).toFixed(2)} times as fast as one.`);
}

export async function run(): Promise<void> {
  const csv = noiseCsv(SAMPLES, MODELS);
  for (const method of ['softmin', 'mcs']) await compare(csv, method);
}
