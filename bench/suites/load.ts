// Requests that are heavy in some other way than their matrix, against the released commit. Each meets a new process,
// which is probed meanwhile. `--only=PATTERN` picks cases by their names.
import assert from 'node:assert/strict';
import { zipSync } from 'fflate';
import { Random } from '../../src/engine/math/random.js';
import { builtFile } from '../../src/package.js';
import { rowsOf } from '../../studies/landscapes.js';
import { apiAt } from '../../test/support/api.js';
import { execute } from '../../test/support/execute.js';
import { startService } from '../../test/support/process.js';
import { curl, inputFile } from '../curl.js';
import { milliseconds, peakMemory } from '../measure.js';
import { timesDuring } from '../probes.js';
import { releasedMain } from '../released.js';
import { simulated } from '../workloads.js';

interface Case {
  input(): string | Uint8Array;
  /** Readies the service, and gives what is timed. */
  prepare(url: string, path: string): Promise<() => Promise<unknown>>;
}

const [GROUPS, GROUP_SIZE, FETCHES] = [500, 20, 16];

function fetches(route: string, type: string): Case {
  return {
    input() {
      const rows = rowsOf(simulated(GROUPS * GROUP_SIZE, 100)).map((row, at) => [`task ${at % GROUPS}`, ...row]);
      return [rows[0].map((_, at) => (at > 0 ? `m${at}` : 'task')), ...rows].join('\n');
    },
    async prepare(url, path) {
      const { json } = await curl(url, ['-T', path, '-XPOST', '-H', 'Prefer: respond-async'], 'groupColumn=task');
      assert.equal((await apiAt(url).ended(json.id)).status, 'succeeded');
      const args = ['-sSf', '--noproxy', '*', '-o', '/dev/null', '-H', `Accept: ${type}`];
      const fetchOne = async (): Promise<void> => {
        assert.equal((await execute('curl', [...args, `${url}/v1/jobs/${json.id}${route}`])).stderr, '');
      };
      return () => Promise.all(Array.from({ length: FETCHES }, fetchOne));
    },
  };
}

function upload(input: Case['input'], query: string, expected: object): Case {
  const prepare: Case['prepare'] = async (url, path) => async () => {
    const { json } = await curl(url, ['-T', path, '-XPOST'], query);
    for (const [name, value] of Object.entries(expected)) assert.equal(json[name], value, json.detail);
  };
  return { input, prepare };
}

/** A file for each of ten models on each sample. */
function tinyFiles(count: number): Uint8Array {
  const random = new Random(0, 'simulation');
  const entries = Array.from({ length: count }, (_, at) => [
    `m${at % 10}/q${Math.floor(at / 10)}.json`,
    Buffer.from(JSON.stringify({ loss: +random.normal().toFixed(4) })),
  ]);
  return zipSync(Object.fromEntries(entries));
}

function wideText(): string {
  const random = new Random(0, 'simulation');
  const line = (cell: (column: number) => string): string[] => Array.from({ length: 2000 }, (_, at) => cell(at));
  const letter = (): string => 'ABCD'[Math.floor(Math.abs(random.normal()) * 1000) % 4];
  return [line((column) => `c${column}`), ...Array.from({ length: 400 }, () => line(letter))].join('\n');
}

const CASES: Record<string, Case> = {
  '16 fetches of 500 groups, JSON': fetches('', 'application/json'),
  '16 fetches of 500 groups, CSV': fetches('/report', 'text/csv'),
  'zip of 100,001 files, refused': upload(() => tinyFiles(100_001), '', { code: 'too-many-files' }),
  'zip of 99,000 files, read': upload(() => tinyFiles(99_000), 'modelColumn=folder&sampleColumn=file', {
    samples: 9900,
  }),
  '400 x 2,000 of text, refused': upload(wideText, '', { status: 422 }),
};

async function measure(main: string, { prepare }: Case, path: string): Promise<object> {
  const service = await startService({}, ['serve'], main);
  try {
    const api = apiAt(service.url);
    const work = await prepare(service.url, path);
    await api.get('/health/live');
    const timing = milliseconds(work);
    const probes = await timesDuring(timing, 50, () => api.get('/health/live'));
    return {
      ms: Math.round(await timing),
      'slowest probe ms': Math.round(Math.max(...probes)),
      'peak MB': Math.round(peakMemory(service.pid) / 1e6),
    };
  } finally {
    await service.stop();
  }
}

export async function run({ only = '' }: { only?: string }): Promise<void> {
  const mains = { release: releasedMain(), now: builtFile('src/cli/main.js') };
  const table: Record<string, object> = {};
  for (const [name, one] of Object.entries(CASES).filter(([name]) => new RegExp(only).test(name))) {
    const file = inputFile(one.input());
    try {
      for (const [which, main] of Object.entries(mains))
        table[`${name}: ${which}`] = await measure(main, one, file.path);
    } finally {
      file.remove();
    }
  }
  console.table(table);
}
