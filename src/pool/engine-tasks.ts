import type { Question } from '../engine/question/question.js';
import * as engine from '../engine/stages.js';
import { type Conclusion, renderFindings, renderStored } from './conclusion.js';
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

export const conclude = task(async (conclusion: Conclusion) => {
  const rendering = await renderFindings(conclusion);
  releaseWhenIdle(conclusion.prepared.question.matrix.values.byteLength);
  return rendering;
});

export const render = task(renderStored);
