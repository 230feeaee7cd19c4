import type { Question } from '../engine/question/question.js';
import * as engine from '../engine/stages.js';
import { releaseWhenIdle } from './reclaim.js';
import { task } from './task.js';

export const prepare = task((question: Question) => {
  const prepared = engine.prepare(question);
  releaseWhenIdle(question.matrix.values.byteLength);
  return prepared;
});

export const test = task(({ portion, bytes }: { portion: engine.Portion; bytes: number }) => {
  const findings = engine.testPortion(portion);
  releaseWhenIdle(bytes);
  return findings;
});

export const conclude = task(({ prepared, findings }: { prepared: engine.Prepared; findings: engine.Finding[] }) => {
  const result = engine.conclude(prepared, findings);
  releaseWhenIdle(prepared.question.matrix.values.byteLength);
  return result;
});
