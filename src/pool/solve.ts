import type { Result } from '../../schemas/result.js';
import { type Question, workOf } from '../engine/question/question.js';
import { rangesOf } from '../engine/ranges.js';
import { answer, conclude, type Finding, type Prepared } from '../engine/stages.js';
import { type Rendering, type ResultType, render } from '../report/render.js';
import type { Pool, RunOptions } from './pool.js';
import { INLINE_WORK } from './task.js';

export interface SolveOptions extends RunOptions {
  onProgress?: (done: number, total: number) => void;
}

async function testAll(pool: Pool, question: Question, options: SolveOptions): Promise<[Prepared, Finding[][]]> {
  const prepared = await pool.prepare(question, options);
  const ranges = rangesOf(question, pool.threads);
  const total = ranges[ranges.length - 1].to;
  const findings: Finding[][] = [];
  let next = 0;
  let done = 0;
  // One range in hand for each thread, so that concurrent requests take turns.
  const takeRanges = async (): Promise<void> => {
    while (next < ranges.length) {
      const index = next++;
      findings[index] = await pool.test(prepared, ranges[index], options);
      done += findings[index].length;
      options.onProgress?.(done, total);
    }
  };
  await Promise.all(Array.from({ length: pool.threads }, takeRanges));
  return [prepared, findings];
}

/** Answers a question on all of the pool's threads. The result is that of `answer`, whatever their number. */
export async function solve(pool: Pool, question: Question, options: SolveOptions = {}): Promise<Result> {
  if (workOf(question) <= INLINE_WORK) return answer(question);
  const [prepared, findings] = await testAll(pool, question, options);
  return conclude(prepared, findings.flat());
}

/** The same in a form to be sent. A large result never passes through the calling thread as an object. */
export async function solveAs(
  pool: Pool,
  question: Question,
  type: ResultType,
  options: RunOptions,
): Promise<Rendering> {
  if (workOf(question) <= INLINE_WORK) return render(answer(question), type);
  const [prepared, findings] = await testAll(pool, question, options);
  return pool.conclude({ prepared, findings, type }, options);
}
