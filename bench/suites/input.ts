// Reading alone, apart from HTTP and the engine. Each large case runs in a process of its own, for its peak memory.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { tableFromArrays, tableToIPC } from '@uwdata/flechette';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { DEFAULT_LIMITS } from '../../src/engine/question/limits.js';
import { builtFile } from '../../src/package.js';
import { inTurn } from '../measure.js';

const READER = pathToFileURL(builtFile('src/input/read.js')).href;
const MODELS = Array.from({ length: 20 }, (_, model) => `m${model}`);
const MILLIONS_OF_CELLS = [1, 2, 5, 10];
const MIB = 2 ** 20;

const READ_ONE_FILE = `
  import { readFileSync } from 'node:fs';
  const { readSubmission } = await import(${JSON.stringify(READER)});
  const [before, files, start] = [process.memoryUsage.rss(), [{ bytes: readFileSync(process.argv[1]) }], performance.now()];
  const outcome = await readSubmission({ files, options: {} }, ${JSON.stringify(DEFAULT_LIMITS)}).then(
    ({ matrix }) => matrix.values.length, (error) => error.code ?? error.message);
  const ms = performance.now() - start;
  const peak = 1024 * Number(/VmHWM:\\s+(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
  console.log(JSON.stringify({ outcome, ms, memory: peak - before }));`;

function lossAt(sample: number, model: number): number {
  return Math.round(1e6 * Math.abs(Math.sin(sample * MODELS.length + model + 1))) / 1e6;
}

function joinLines(samples: number, first: string, lineOf: (sample: number) => string, last = ''): Buffer {
  const lines = Array.from({ length: samples }, (_, sample) => Buffer.from(lineOf(sample)));
  return Buffer.concat([Buffer.from(first), ...lines, Buffer.from(last)]);
}

function rowAt(sample: number): number[] {
  return MODELS.map((_, model) => lossAt(sample, model));
}

function columnsOf(samples: number): [string, Float64Array][] {
  return MODELS.map((name, model) => [name, new Float64Array(samples).map((_, sample) => lossAt(sample, model))]);
}

function npy(samples: number): Buffer {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${samples}, ${MODELS.length}), }`.padEnd(117);
  const values = new Float64Array(samples * MODELS.length).map((_, at) => lossAt(0, at));
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, 'latin1'), Buffer.from(values.buffer)]);
}

const WRITERS: Record<string, (samples: number) => Uint8Array> = {
  'wide CSV': (samples) => joinLines(samples, `${MODELS}\n`, (sample) => `${rowAt(sample)}\n`),
  'long CSV': (samples) =>
    joinLines(samples, 'model,sample,loss\n', (id) =>
      MODELS.map((name, at) => `${name},q${id},${lossAt(id, at)}\n`).join(''),
    ),
  JSON: (samples) => joinLines(samples, '{"losses":[', (sample) => `${sample > 0 ? ',' : ''}[${rowAt(sample)}]`, ']}'),
  Parquet: (samples) =>
    new Uint8Array(
      parquetWriteBuffer({ columnData: columnsOf(samples).map(([name, data]) => ({ name, data, type: 'DOUBLE' })) }),
    ),
  Arrow: (samples) => tableToIPC(tableFromArrays(columnsOf(samples)), { format: 'file' }) as Uint8Array,
  '.npy': npy,
};

function readApart(bytes: Uint8Array, expected: number | string): { ms: number; memory: number } {
  const folder = mkdtempSync(join(tmpdir(), 'argmin-bench-'));
  try {
    writeFileSync(join(folder, 'data'), bytes);
    const args = ['--input-type=module', '-e', READ_ONE_FILE, join(folder, 'data')];
    const { outcome, ...cost } = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
    if (outcome !== expected) throw new Error(`Expected ${expected}, and got ${outcome}.`);
    return cost;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function showCost({ ms, memory }: { ms: number; memory: number }): string {
  return `${(ms / 1000).toFixed(2)} s, ${Math.round(memory / MIB)} MiB`;
}

async function smallRequests(): Promise<void> {
  const { readSubmission }: typeof import('../../src/input/read.js') = await import(READER);
  const shapes = [
    { samples: 200, models: 20, cells: '17 digits' },
    { samples: 1000, models: 100, cells: '17 digits' },
    { samples: 1236, models: 39, cells: '0 or 1' },
  ];
  const rows = [];
  for (const { samples, models, cells } of shapes) {
    const cell = (at: number): number => (cells === '0 or 1' ? Number(Math.sin(at) > 0.5) : Math.sin(at));
    const losses = Array.from({ length: samples }, (_, row) =>
      Array.from({ length: models }, (_, at) => cell(1 + row * models + at)),
    );
    const bytes = Buffer.from(JSON.stringify({ losses }));
    const read = (): unknown => readSubmission({ files: [{ bytes }], options: {} }, DEFAULT_LIMITS);
    const ms = await inTurn({ parse: () => JSON.parse(bytes.toString()), read }, 201);
    rows.push({
      samples,
      models,
      cells,
      'JSON.parse alone, ms': +ms.parse.toFixed(2),
      'read and checked, ms': +ms.read.toFixed(2),
    });
  }
  console.table(rows);
}

function growth(): void {
  const rows = Object.entries(WRITERS).map(([name, write]) => {
    const costs = MILLIONS_OF_CELLS.map((millions) => [
      `${millions}M cells`,
      showCost(readApart(write((1e6 * millions) / MODELS.length), 1e6 * millions)),
    ]);
    return [name, Object.fromEntries(costs)];
  });
  console.log(`Time, and peak memory with the file's bytes, for ${MODELS.length} models:`);
  console.table(Object.fromEntries(rows));
}

function refusals(): void {
  const member = gzipSync(Buffer.alloc(64 * MIB, '0,0\n'));
  const bomb = Buffer.concat(Array.from({ length: 128 }, () => member));
  const json = Buffer.concat([Buffer.from('{"losses":['), Buffer.alloc(250e6, '[0,0,0],'), Buffer.from('[0,0,0]]}')]);
  console.log('Refused with 413:');
  console.table({
    'gzip that inflates to 8 GiB': showCost(readApart(bomb, 'request-too-large')),
    '250 MB of CSV zeros': showCost(readApart(Buffer.alloc(250e6 + 2, '0,0,0\n'), 'too-many-cells')),
    '250 MB of JSON zeros': showCost(readApart(json, 'too-many-cells')),
  });
}

export async function run(): Promise<void> {
  await smallRequests();
  growth();
  refusals();
}
