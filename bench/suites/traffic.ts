// Many small requests from wrk on loopback, against the released commit; and the time from a start to the first answer.
import assert from 'node:assert/strict';
import { builtFile } from '../../src/package.js';
import { rowsOf } from '../../studies/landscapes.js';
import { execute } from '../../test/support/execute.js';
import { startService } from '../../test/support/process.js';
import { inputFile } from '../curl.js';
import { median } from '../measure.js';
import { releasedMain } from '../released.js';
import { jsonBody, post, simulated } from '../workloads.js';

const [ROUNDS, SECONDS, WARMING_SECONDS] = [7, 2, 8];

async function rate(url: string, script: string, clients: number, seconds: number): Promise<number> {
  const args = ['-t1', `-c${clients}`, `-d${seconds}s`, '-s', script, `${url}/v1/confidence-sets`];
  const { stdout } = await execute('wrk', args);
  assert.doesNotMatch(stdout, /Non-2xx|Socket errors/);
  return Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)?.[1]);
}

async function compare(urls: string[], script: string, clients: number): Promise<object> {
  for (const url of urls) await rate(url, script, clients, WARMING_SECONDS);
  const rates: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, url] of urls.entries()) rates[at].push(await rate(url, script, clients, SECONDS));
  }
  const [release, now] = rates.map((each) => Math.round(median(each)));
  return { 'release, a second': release, 'now, a second': now, 'times as many': +(now / release).toFixed(2) };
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
  const script = inputFile(`wrk.method = "POST"\nwrk.body = [=[${body}]=]\n`);
  const mains = [releasedMain(), builtFile('src/cli/main.js')];
  const services = await Promise.all(mains.map((main) => startService({}, ['serve'], main)));
  const urls = services.map(({ url }) => url);
  const table: Record<string, object> = {};
  try {
    for (const clients of [1, 4, 16]) table[`200 x 20, ${clients} at once`] = await compare(urls, script.path, clients);
  } finally {
    script.remove();
    await Promise.all(services.map((service) => service.stop()));
  }
  console.table(table);
  const starts: number[] = [];
  for (let round = 0; round < 5; round++) starts.push(await firstAnswer(body));
  console.log(`From start to the first answer: ${Math.round(median(starts))} ms`);
}
