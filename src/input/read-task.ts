import type { Limits } from '../engine/limits.js';
import { task } from '../pool/task.js';
import { readSubmission } from './read.js';
import type { Submission } from './submission.js';

export const read = task(({ submission, limits }: { submission: Submission; limits: Limits }) =>
  readSubmission(submission, limits),
);
