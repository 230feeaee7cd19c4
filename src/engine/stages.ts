// Every answer is made in three stages: prepare once, test ranges of models in any order and place, conclude.
import type { Result } from '../../schemas/result.js';
import { inBatches } from './differences/compare.js';
import { byMean, distinctModelsOf } from './differences/distinct-models.js';
import { profileGap } from './differences/gap.js';
import { METHODS } from './methods/index.js';
import { type Question, testedModels } from './question/question.js';
import type { Range } from './ranges.js';
import { conclude, type Prepared, type Tested } from './result/conclude.js';

export type { Prepared, Range };
export { conclude };

/** One position of a range, as plain JSON. It is null for a copy of a model at an earlier position. */
export type Finding = Tested | null;

export function prepare(question: Question): Prepared {
  const { matrix, options } = question;
  const distinct = distinctModelsOf(matrix, options.objective === 'max' ? -1 : 1);
  const seen = new Set<number>();
  const queue = testedModels(question).map((column) => {
    const model = distinct.modelOfColumn[column];
    if (seen.has(model)) return null;
    seen.add(model);
    return model;
  });
  return {
    question,
    distinct,
    queue,
    best: byMean(distinct)[0],
    shared: METHODS[options.method].prepare(distinct, options),
  };
}

export function testRange(
  { question: { options }, distinct, queue, best, shared }: Prepared,
  { from, to }: Range,
): Finding[] {
  const positions = queue.slice(from, to);
  const models = positions.filter((model) => model !== null);
  const evidence = inBatches(models).flatMap((batch) => METHODS[options.method].test(distinct, batch, shared, options));
  let next = 0;
  return positions.map((model) =>
    model === null ? null : { model, evidence: evidence[next++], gap: profileGap(distinct, model, best) },
  );
}

/** All three stages in the calling thread. */
export function answer(question: Question): Result {
  const prepared = prepare(question);
  return conclude(prepared, testRange(prepared, { from: 0, to: prepared.queue.length }));
}
