import type { Problem } from '../../schemas/problem.js';
import { ArgminError, toProblem } from '../errors.js';
import { reclaim } from './reclaim.js';

/** Less work than this is over before a thread could be woken for it. */
export const INLINE_WORK = 7e5;

/** An error loses its class and fields between threads, so a refusal travels as data. */
export type Outcome<Value> = { value: Value } | { problem: Problem };

export type Task<Input, Value> = (input: Input) => Promise<Outcome<Value>>;

/** Makes a function fit to be exported from a module that the pool's threads run. */
export function task<Input, Value>(work: (input: Input) => Value | Promise<Value>): Task<Input, Value> {
  return async (input) => {
    try {
      return { value: await work(input) };
    } catch (error) {
      if (error instanceof ArgminError) return { problem: toProblem(error) };
      throw error;
    } finally {
      reclaim();
    }
  };
}
