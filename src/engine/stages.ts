// Every answer is made in three stages: prepare once, test ranges of models in any order and place, conclude.
import type { Result } from '../../schemas/result.js';
import { inBatches } from './differences/compare.js';
import { profileGap } from './differences/gap.js';
import { METHODS } from './methods/index.js';
import type { ResolvedOptions } from './methods/shared/method.js';
import { costsOf, type Question, testCount } from './question/question.js';
import type { Range } from './ranges.js';
import { conclude, type Prepared } from './result/conclude.js';
import type { Finding } from './result/verdicts.js';
import { type Section, sectionsOf } from './sections.js';

export type { Finding, Prepared, Range };
export { conclude };

/** All that testing a range needs. It can be sent to a thread, which shares its large arrays. */
export interface Portion {
  options: ResolvedOptions;
  /** Each with only the range's part of its queue. */
  sections: Pick<Section, 'distinct' | 'queue' | 'best' | 'method'>[];
}

export function prepare(question: Question): Prepared {
  const { options } = question;
  const costs = costsOf(question);
  const sections = sectionsOf(question).map((section, at) =>
    costs[at].isSmall
      ? section
      : { ...section, method: { shared: METHODS[options.method].prepare(section.distinct, options) } },
  );
  return { question, sections };
}

export function portionOf({ question: { options }, sections }: Prepared, { from, to }: Range): Portion {
  const size = sections[0].queue.length;
  const first = Math.floor(from / size);
  const touched = sections.slice(first, Math.ceil(to / size)).map(({ distinct, queue, best, method }, at) => {
    const start = (first + at) * size;
    return { distinct, queue: queue.slice(Math.max(0, from - start), to - start), best, method };
  });
  return { options, sections: touched };
}

export function testPortion({ options, sections }: Portion): Finding[] {
  const { prepare, test } = METHODS[options.method];
  return sections.flatMap(({ distinct, queue, best, method }) => {
    const shared = method ? method.shared : prepare(distinct, options);
    const models = queue.filter((model) => model !== null);
    const evidence = inBatches(models).flatMap((batch) => test(distinct, batch, shared, options));
    let next = 0;
    return queue.map((model) =>
      model === null ? null : { model, evidence: evidence[next++], gap: profileGap(distinct, model, best) },
    );
  });
}

export function testRange(prepared: Prepared, range: Range): Finding[] {
  return testPortion(portionOf(prepared, range));
}

/** All three stages in the calling thread. */
export function answer(question: Question): Result {
  const prepared = prepare(question);
  return conclude(prepared, testRange(prepared, { from: 0, to: testCount(question) }));
}
