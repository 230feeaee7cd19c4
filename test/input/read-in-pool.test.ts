import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/engine/question/limits.js';
import { readInPool } from '../../src/input/read-in-pool.js';
import { Pool } from '../../src/pool/pool.js';
import { delimited, MODELS, ROWS, rowsOf } from './support.js';

const pool = new Pool(1);
afterAll(() => pool.close());

const small = delimited([MODELS, ...ROWS]);
const large = small + delimited(ROWS).repeat(10_000);
const readBytes = (bytes, options) => readInPool(pool, { files: [{ bytes }], options: {} }, DEFAULT_LIMITS, options);

test('only small plain text is read without a thread', async () => {
  // The pool alone heeds the signal.
  const signal = AbortSignal.abort(new Error('went to the pool'));
  expect(rowsOf((await readBytes(Buffer.from(small), { signal })).matrix)).toEqual(ROWS);
  const sparse = delimited(['model,sample,loss', ...Array.from({ length: 2000 }, (_, row) => `m${row},s${row},1`)]);
  for (const bytes of [gzipSync(small), Buffer.from(large), Buffer.from(sparse)]) {
    await expect(readBytes(bytes, { signal })).rejects.toThrow('went to the pool');
  }
});

test('a large file moves to the thread, and its matrix comes back shared', async () => {
  const bytes = new TextEncoder().encode(large);
  const { matrix } = await readBytes(bytes);
  expect([bytes.length, matrix.samples, rowsOf(matrix).slice(-4)]).toEqual([0, 40_004, ROWS]);
  expect(matrix.values.buffer).toBeInstanceOf(SharedArrayBuffer);
});

test("a Buffer from Node's shared slab stays where it is", async () => {
  const [bytes, neighbour] = [Buffer.from(gzipSync(small)), Buffer.from('neighbour')];
  expect(rowsOf((await readBytes(bytes)).matrix)).toEqual(ROWS);
  expect([bytes.length > 0, neighbour.toString()]).toEqual([true, 'neighbour']);
});

test('a refusal keeps its place on the way back', async () => {
  await expect(readBytes(Buffer.from(`${large}1,x,3`))).rejects.toMatchObject({
    status: 422,
    place: { row: 40_006, column: 'net' },
  });
});
