import type { Result } from '../../../schemas/result.js';
import { testCount, workOf } from '../../engine/question/question.js';
import { answer } from '../../engine/stages.js';
import { readSubmission } from '../../input/read.js';
import type { Submission } from '../../input/submission.js';
import type { Settings } from '../../settings.js';
import { withProgressBar } from '../output/terminal.js';
import { checkGates, type Gates } from './gate.js';

/** About half a second. Less is over before threads would have started and earned that time back. */
const MOST_UNTHREADED_WORK = 5e8;

export async function answerLocally(submission: Submission, gates: Gates, settings: Settings): Promise<Result> {
  const question = await readSubmission(submission, settings.limits);
  // A misspelt name should not cost a long run.
  checkGates(gates, question.options.candidates ?? question.matrix.models, question.options);
  if (workOf(question) <= MOST_UNTHREADED_WORK) return answer(question);
  return withProgressBar(async (onProgress) => {
    onProgress(0, testCount(question));
    const [{ Pool }, { solve }] = await Promise.all([import('../../pool/pool.js'), import('../../pool/solve.js')]);
    const pool = new Pool(settings.threads);
    try {
      return await solve(pool, question, { onProgress });
    } finally {
      await pool.close();
    }
  });
}
