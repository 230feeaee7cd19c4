import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { milliseconds } from './measure.js';

/** Times calls on a schedule, whether or not the last answer has come. Otherwise a stall would count only once. */
export async function timesDuring(
  work: Promise<unknown>,
  everyMs: number,
  send: () => Promise<{ status: number }>,
): Promise<number[]> {
  const times: Promise<number>[] = [];
  const over = work.then(() => true);
  do times.push(milliseconds(async () => assert.equal((await send()).status, 200)));
  while (!(await Promise.race([over, setTimeout(everyMs, false)])));
  return Promise.all(times);
}
