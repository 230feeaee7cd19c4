import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { Gate } from '../../src/pool/gate.js';
import { Pool } from '../../src/pool/pool.js';
import { solve } from '../../src/pool/solve.js';
import { execute } from '../support/execute.js';
import { made, questionOf, run } from '../support/simulate.js';

const pool = new Pool(2);
afterAll(() => pool.close());

test('threads give the answer of the engine alone, with progress up to the last model', async () => {
  const losses = made('increasing', 2000, 120);
  const progress = [];
  const result = await solve(pool, questionOf(losses), { onProgress: (...step) => progress.push(step) });
  expect(result).toEqual(run(losses));
  expect(progress.length).toBeGreaterThan(2);
  expect(progress.at(-1)).toEqual([120, 120]);
});

test('a thread shares the matrix instead of copying it', async () => {
  const question = questionOf(made('normal', 200, 20), { method: 'rank' });
  const prepared = await pool.prepare(question);
  expect(prepared.question).not.toBe(question);
  question.matrix.values[0] = 42;
  expect(prepared.sections[0].distinct.values[0]).toBe(42);
});

test('an abort stops a task of minutes, and the pool goes on working', async () => {
  const controller = new AbortController();
  const endless = questionOf(made('normal', 10_000, 2), { method: 'rank', resamples: 1_000_000 });
  const running = solve(pool, endless, { signal: controller.signal });
  await new Promise(setImmediate);
  expect(pool.busy).toBe(1);
  controller.abort(new Error('no longer wanted'));
  await expect(running).rejects.toThrow('no longer wanted');
  expect(pool.busy).toBe(0);
  const losses = made('normal', 300, 60);
  expect(await solve(pool, questionOf(losses))).toEqual(run(losses));
});

test('requests get ahead of jobs without starving them, and a waiter that gives up loses its place', async () => {
  const gate = new Gate(1);
  await gate.enter('job');
  const order = [];
  const turn = async (priority, signal) => {
    await gate.enter(priority, signal);
    order.push(priority[0]);
    gate.leave();
  };
  const controller = new AbortController();
  const abandoned = turn('request', controller.signal);
  const turns = [turn('job'), ...Array.from({ length: 10 }, () => turn('request'))];
  controller.abort();
  await expect(abandoned).rejects.toThrow('aborted');
  gate.leave();
  await Promise.all(turns);
  expect(order.join('')).toBe('rrrrrrrrjrr');
  expect([gate.busy, gate.waiting]).toEqual([0, 0]);
});

test('ending threads while they start never aborts the process, as none requires an ES module', async () => {
  const script = fileURLToPath(new URL('early-close.js', import.meta.url));
  const args = ['--trace-require-module=all', script, '100'];
  expect(await execute(process.execPath, args)).toEqual({ code: 0, stdout: '100\n', stderr: '' });
});
