import type { Limits } from '../engine/question/limits.js';
import { releaseWhenIdle } from '../pool/reclaim.js';
import { task } from '../pool/task.js';
import { describeSubmission } from './describe.js';
import { readSubmission } from './read.js';
import type { Submission } from './submission.js';

interface Input {
  submission: Submission;
  limits: Limits;
}

export const read = task(async ({ submission, limits }: Input) => {
  const question = await readSubmission(submission, limits);
  releaseWhenIdle(question.matrix.values.byteLength);
  return question;
});

export const describe = task(({ submission, limits }: Input) => describeSubmission(submission, limits));
