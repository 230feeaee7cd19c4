// Each model is tested by itself, in each section. That is how every method but a race goes.
import { PairedBounds } from '../bounds/paired.js';
import { Batch, inBatches } from '../differences/compare.js';
import { profileGap } from '../differences/gap.js';
import { testOf } from '../methods/index.js';
import type { ResolvedOptions } from '../methods/shared/method.js';
import { type Tested, verdictsOf } from '../result/verdicts.js';
import { type Section, sectionsOf } from '../sections.js';
import type { Procedure } from './procedure.js';

/** A section with only a range's part of its queue. */
type SectionPart = Pick<Section, 'distinct' | 'queue' | 'best' | 'baseline' | 'method'>;

/** It is null for a copy of a model at an earlier position. */
type Finding = Tested | null;

function testSection({ distinct, queue, best, baseline, method }: SectionPart, options: ResolvedOptions): Finding[] {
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

function settled({ distinct }: Section, findings: Finding[], options: ResolvedOptions): Finding[] {
  const evidence = testOf(options).settle?.(
    distinct,
    findings.flatMap((finding) => finding?.evidence ?? []),
    options,
  );
  return evidence ? findings.map((finding) => finding && { ...finding, evidence: evidence[finding.model] }) : findings;
}

export const tests: Procedure<SectionPart[], Finding> = {
  prepare(question) {
    const { options, workloads } = question;
    return sectionsOf(question).map((section, at) =>
      workloads[at].isWhole
        ? section
        : { ...section, method: { shared: testOf(options).prepare(section.distinct, options, at === 0) } },
    );
  },

  inputFor({ sections }, { from, to }) {
    const size = sections[0].queue.length;
    const first = Math.floor(from / size);
    return sections.slice(first, Math.ceil(to / size)).map(({ distinct, queue, best, baseline, method }, at) => {
      const start = (first + at) * size;
      return { distinct, queue: queue.slice(Math.max(0, from - start), to - start), best, baseline, method };
    });
  },

  test: (parts, options) => parts.flatMap((part) => testSection(part, options)),

  judge({ question, sections }, findings) {
    const size = sections[0].queue.length;
    return sections.map((section, at) =>
      verdictsOf(question, section, settled(section, findings.slice(at * size, (at + 1) * size), question.options)),
    );
  },
};
