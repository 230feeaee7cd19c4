// Every answer is made in three stages: prepare once, test ranges of models in any order and place, conclude.

import type { Result } from '../../schemas/result.js';
import { PairedBounds } from './bounds/paired.js';
import { Batch, inBatches } from './differences/compare.js';
import { isZeroOne } from './differences/distinct-models.js';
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
  sections: Pick<Section, 'distinct' | 'queue' | 'best' | 'baseline' | 'method'>[];
}

export function prepare(question: Question): Prepared {
  const { options } = question;
  const costs = costsOf(question);
  const sections = sectionsOf(question).map((section, at) =>
    costs[at].isSmall
      ? section
      : { ...section, method: { shared: METHODS[options.method].prepare(section.distinct, options) } },
  );
  const { design, matrix } = question;
  const zeroOne = design ? isZeroOne(matrix.values) : sections[0].distinct.isZeroOne;
  return { question, sections, zeroOne: zeroOne && !options.transform };
}

export function portionOf({ question: { options }, sections }: Prepared, { from, to }: Range): Portion {
  const size = sections[0].queue.length;
  const first = Math.floor(from / size);
  const touched = sections.slice(first, Math.ceil(to / size)).map(({ distinct, queue, best, baseline, method }, at) => {
    const start = (first + at) * size;
    return { distinct, queue: queue.slice(Math.max(0, from - start), to - start), best, baseline, method };
  });
  return { options, sections: touched };
}

function testSection(
  { distinct, queue, best, baseline, method }: Portion['sections'][0],
  options: ResolvedOptions,
): Finding[] {
  const { prepare, test, skipsPairs } = METHODS[options.method];
  const shared = method ? method.shared : prepare(distinct, options);
  const bounds = new PairedBounds(distinct, options);
  const hasPairs = !skipsPairs?.({ samples: distinct.samples, models: distinct.modelCount, tested: 0 }, options);
  const tested = inBatches(queue.filter((model) => model !== null)).flatMap((models) => {
    const batch = new Batch(distinct, models);
    return test(distinct, batch, shared, options).map((evidence, at) => ({
      model: models[at],
      evidence,
      gap: profileGap(distinct, models[at], best),
      gapAtMost: hasPairs ? bounds.gapAtMost(batch.comparisons[at]) : null,
      ...(baseline !== undefined && { baseline: bounds.versus(models[at], baseline) }),
    }));
  });
  let next = 0;
  return queue.map((model) => (model === null ? null : tested[next++]));
}

export function testPortion({ options, sections }: Portion): Finding[] {
  return sections.flatMap((section) => testSection(section, options));
}

export function testRange(prepared: Prepared, range: Range): Finding[] {
  return testPortion(portionOf(prepared, range));
}

/** All three stages in the calling thread. */
export function answer(question: Question): Result {
  const prepared = prepare(question);
  return conclude(prepared, testRange(prepared, { from: 0, to: testCount(question) }));
}
