// Every answer is made in three stages: prepare once, test ranges of models in any order and place, conclude.

import type { Result } from '../../schemas/result.js';
import { PairedBounds } from './bounds/paired.js';
import { Batch, inBatches } from './differences/compare.js';
import type { DistinctModels } from './differences/distinct-models.js';
import { profileGap } from './differences/gap.js';
import type { LossMatrix } from './matrix.js';
import { testOf } from './methods/index.js';
import type { ResolvedOptions } from './methods/shared/method.js';
import { costsOf, type Question, testCount } from './question/question.js';
import { isRace } from './race/options.js';
import type { RaceOptions } from './race/race.js';
import { standingsOf } from './race/standings.js';
import type { Range } from './ranges.js';
import { type Finding, type Prepared, resultOf } from './result/conclude.js';
import type { Tested } from './result/verdicts.js';
import { type Section, sectionsOf } from './sections.js';

export type { Finding, Prepared, Range };

/** All that testing a range needs. It can be sent to a thread, which shares its large arrays. */
export interface Portion {
  options: ResolvedOptions;
  /** Each with only the range's part of its queue. */
  sections: Pick<Section, 'distinct' | 'queue' | 'best' | 'baseline' | 'method'>[];
  /** A race has no sections. Its models cannot be tested apart, so its one range takes the table as it is. */
  race?: LossMatrix;
}

export function prepare(question: Question): Prepared {
  const { options } = question;
  if (isRace(options)) return { question, sections: [] };
  const costs = costsOf(question);
  const sections = sectionsOf(question).map((section, at) =>
    costs[at].isWhole
      ? section
      : { ...section, method: { shared: testOf(options).prepare(section.distinct, options, at === 0) } },
  );
  return { question, sections };
}

export function portionOf({ question: { options, matrix }, sections }: Prepared, { from, to }: Range): Portion {
  if (isRace(options)) return { options, sections: [], race: matrix };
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
  const { prepare, test, skipsPairs } = testOf(options);
  const shared = method ? method.shared : prepare(distinct, options);
  const bounds = new PairedBounds(distinct, options);
  const hasPairs = !skipsPairs?.({ samples: distinct.samples, models: distinct.modelCount, tested: 0 }, options);
  const tested = inBatches(
    distinct,
    queue.filter((model) => model !== null),
  ).flatMap((models) => {
    const batch = new Batch(distinct, models);
    return test(distinct, batch, shared, options).map((evidence, at) => ({
      model: models[at],
      evidence,
      gap: profileGap(distinct, models[at], best),
      gapAtMost: hasPairs ? bounds.gapAtMost(batch.comparisons[at], best) : null,
      ...(baseline !== undefined && { baseline: bounds.versus(models[at], baseline) }),
    }));
  });
  let next = 0;
  return queue.map((model) => (model === null ? null : tested[next++]));
}

export function testPortion({ options, sections, race }: Portion): Finding[] {
  if (race) return standingsOf(race, options as RaceOptions);
  return sections.flatMap((section) => testSection(section, options));
}

export function testRange(prepared: Prepared, range: Range): Finding[] {
  return testPortion(portionOf(prepared, range));
}

/** The findings of the overall answer, while they still hold shares of the work. It can be sent to a thread. */
export interface Shares {
  options: ResolvedOptions;
  distinct: DistinctModels;
  findings: (Tested | null)[];
}

export function sharesIn({ question: { options }, sections: [whole] }: Prepared, all: Finding[]): Shares | undefined {
  const findings = all.slice(0, whole?.queue.length ?? 0) as Shares['findings'];
  return findings[0]?.evidence.share === undefined ? undefined : { options, distinct: whole.distinct, findings };
}

export function settle({ options, distinct, findings }: Shares): Finding[] {
  const evidence = findings.flatMap((finding) => finding?.evidence ?? []);
  const settled = testOf(options).settle?.(distinct, evidence, options) ?? evidence;
  return findings.map((finding) => finding && { ...finding, evidence: settled[finding.model] });
}

/** `settled` is given where a thread has done that part, which can be long. */
export function conclude(prepared: Prepared, findings: Finding[], settled?: Finding[]): Result {
  const shares = sharesIn(prepared, findings);
  const first = settled ?? (shares ? settle(shares) : []);
  return resultOf(prepared, [...first, ...findings.slice(first.length)]);
}

/** All three stages in the calling thread. */
export function answer(question: Question): Result {
  const prepared = prepare(question);
  return conclude(prepared, testRange(prepared, { from: 0, to: testCount(question) }));
}
