// Many small requests at once on loopback, and the time from starting the process to its first answer.
import { rowsOf } from '../../studies/landscapes.js';
import { startService } from '../../test/support/process.js';
import { median, milliseconds, percentile } from '../measure.js';
import { jsonBody, post, simulated } from '../workloads.js';

const REQUESTS = 4000;

async function load(url: string, body: Buffer, clients: number): Promise<object> {
  const times: number[] = [];
  let sent = 0;
  const client = async (): Promise<void> => {
    while (sent++ < REQUESTS) times.push(await milliseconds(() => post(url, body)));
  };
  const ms = await milliseconds(() => Promise.all(Array.from({ length: clients }, client)));
  return {
    'requests a second': Math.round((1000 * REQUESTS) / ms),
    'median ms': +median(times).toFixed(1),
    'p99 ms': +percentile(times, 0.99).toFixed(1),
  };
}

async function firstAnswer(body: Buffer): Promise<number> {
  const start = performance.now();
  const service = await startService();
  try {
    await post(service.url, body);
    return performance.now() - start;
  } finally {
    await service.stop();
  }
}

export async function run(): Promise<void> {
  const body = jsonBody(rowsOf(simulated(200, 20)));
  const service = await startService();
  const table: Record<string, object> = {};
  try {
    await load(service.url, body, 4);
    for (const clients of [1, 4, 16]) table[`200 x 20, ${clients} at once`] = await load(service.url, body, clients);
  } finally {
    await service.stop();
  }
  console.table(table);
  const starts: number[] = [];
  for (let round = 0; round < 5; round++) starts.push(await firstAnswer(body));
  console.log(`From start to the first answer: ${Math.round(median(starts))} ms`);
}
