import type { Limits } from '../engine/question/limits.js';
import { releaseWhenIdle } from '../pool/reclaim.js';
import { task } from '../pool/task.js';
import { readSubmission } from './read.js';
import type { Submission } from './submission.js';

export const read = task(async ({ submission, limits }: { submission: Submission; limits: Limits }) => {
  const question = await readSubmission(submission, limits);
  releaseWhenIdle(question);
  return question;
});
