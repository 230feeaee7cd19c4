import type { Question } from '../engine/question/question.js';
import * as engine from '../engine/stages.js';
import { releaseWhenIdle } from './reclaim.js';
import { task } from './task.js';

export const prepare = task((question: Question) => {
  const prepared = engine.prepare(question);
  releaseWhenIdle(question);
  return prepared;
});

export const test = task(({ prepared, range }: { prepared: engine.Prepared; range: engine.Range }) => {
  const findings = engine.testRange(prepared, range);
  releaseWhenIdle(prepared.question);
  return findings;
});
