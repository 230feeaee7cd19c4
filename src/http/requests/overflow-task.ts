import type { Limits } from '../../engine/question/limits.js';
import { type Question, workOf } from '../../engine/question/question.js';
import * as engine from '../../engine/stages.js';
import { readIfSmall } from '../../input/read-in-pool.js';
import type { Submission } from '../../input/submission.js';
import { INLINE_WORK, task } from '../../pool/task.js';
import { type Rendering, type ResultType, render } from '../../report/render.js';

export interface Input {
  submission: Submission;
  limits: Limits;
  type: ResultType;
}

/** As far as a request got in about a millisecond: to its answer, to its question, or nowhere. */
export interface Progress {
  question?: Question;
  answered?: { rendering: Rendering; testMs: number };
}

export const answer = task(async ({ submission, limits, type }: Input): Promise<Progress> => {
  const question = await readIfSmall(submission, limits);
  if (!question || workOf(question) > INLINE_WORK) return { question };
  const start = performance.now();
  const result = engine.answer(question);
  const testMs = performance.now() - start;
  return { answered: { rendering: await render(result, type), testMs } };
});
