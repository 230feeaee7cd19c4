import type { ModelResult, Result } from '../../../schemas/result.js';
import { detectableGapOf } from '../bounds/detectable-gap.js';
import { gapAtLeast } from '../bounds/leads.js';
import type { BaselineBounds } from '../bounds/paired.js';
import { gapOf, meanOf } from '../differences/distinct-models.js';
import type { GapProfile } from '../differences/gap.js';
import { RIVALS_SHOWN } from '../kernel/layout.js';
import { testOf } from '../methods/index.js';
import type { Evidence } from '../methods/shared/method.js';
import type { Question } from '../question/question.js';
import type { Section } from '../sections.js';
import { adjustedCutoff } from './adjust.js';
import { versusBaseline, withinMargin } from './decisions.js';
import { recommend } from './recommend.js';
import { warningsFor } from './warnings.js';

export interface Tested {
  model: number;
  evidence: Evidence;
  gap: GapProfile;
  gapAtMost: number | null;
  baseline?: BaselineBounds;
}

/** The p-value that a model must exceed, and the critical value that goes with it if the method has one. */
interface Bar {
  cutoff: number;
  critical?: number;
}

export type Verdicts = Pick<
  Result,
  | 'confidenceSet'
  | 'empiricalBest'
  | 'clusterCount'
  | 'pValueCutoff'
  | 'detectableGap'
  | 'samplesNeeded'
  | 'recommendation'
  | 'race'
  | 'models'
  | 'warnings'
>;

function namesByModel(question: Question, { distinct }: Section): string[][] {
  const names = Array.from(distinct.models, (): string[] => []);
  for (const [column, name] of question.matrix.models.entries()) names[distinct.modelOfColumn[column]].push(name);
  return names;
}

function describeModel(
  question: Question,
  { samples, distinct, best, reduction, estimate, costs }: Section,
  names: string[][],
  column: number,
  tested: Tested,
  { cutoff, critical }: Bar,
): ModelResult {
  const { model, evidence, gap, gapAtMost, baseline } = tested;
  const { options } = question;
  const ownName = question.matrix.models[column];
  const rivals = (evidence.rivals ?? []).flatMap(({ model: rival, weight }) =>
    names[rival].slice(0, RIVALS_SHOWN + 1).flatMap((name) => (name === ownName ? [] : [{ name, weight }])),
  );
  const included = evidence.pValue === null ? evidence.included === true : evidence.pValue > cutoff;
  const atLeast = critical === undefined ? null : included ? 0 : gapAtLeast(distinct, evidence, cutoff, critical);
  const atMost = gapAtMost === null ? null : Math.max(gapAtMost, atLeast ?? 0);
  // Adding 0 turns -0 into 0, as the JSON in a job's store would.
  return {
    name: ownName,
    index: column,
    included,
    mean: meanOf(distinct, model) + 0,
    standardError: reduction?.errors.means[column] ?? distinct.sds[model] / Math.sqrt(distinct.samples),
    gap: Math.abs(gapOf(distinct, model, best)),
    gapStandardError: reduction?.errors.gaps[column] ?? gap.sd / Math.sqrt(distinct.samples),
    statistic: evidence.statistic === null ? null : evidence.statistic + 0,
    pValue: evidence.pValue,
    lambda: evidence.lambda ?? null,
    lambdaCapped: evidence.lambdaCapped ?? false,
    duplicateOf: distinct.models[model] === column ? null : names[model][0],
    rivals: rivals.slice(0, RIVALS_SHOWN),
    ...(evidence.rankInterval && { rankInterval: evidence.rankInterval }),
    gapAtLeast: atLeast,
    gapAtMost: atMost,
    ...(options.margin !== undefined && { withinMargin: withinMargin(atLeast, atMost, options.margin) }),
    ...(baseline && ownName !== options.baseline && { versusBaseline: versusBaseline(baseline, options.margin) }),
    ...((estimate?.counts ?? options.missing === 'adjust') && { samples: estimate?.counts?.[column] ?? samples }),
    ...(costs && { cost: costs[column] as number }),
  };
}

/** What the findings of one section come to. */
export function verdictsOf(question: Question, section: Section, findings: (Tested | null)[]): Verdicts {
  const { samples, draws, distinct, best, reduction, estimate } = section;
  const { matrix, options } = question;
  const byModel = new Map(findings.flatMap((finding) => (finding ? [[finding.model, finding]] : [])));
  const testedAt = (column: number): Tested => byModel.get(distinct.modelOfColumn[column]) as Tested;
  const columns = [...matrix.models.keys()];
  const pValueCutoff =
    options.adjustment &&
    adjustedCutoff(
      columns.map((column) => testedAt(column).evidence.pValue ?? 1),
      options.alpha,
      options.adjustment,
    );

  const cutoff = pValueCutoff ?? options.alpha;
  const bar = { cutoff, critical: testOf(options).critical?.(distinct, cutoff, options) };
  const names = namesByModel(question, section);
  const wanted = new Set(options.candidates ?? matrix.models);
  const reported = columns.filter((column) => wanted.has(matrix.models[column]));
  const models = reported.map((column) => describeModel(question, section, names, column, testedAt(column), bar));
  const confidenceSet = models
    .filter(({ included }) => included)
    .sort((first, second) => gapOf(distinct, distinct.modelOfColumn[first.index], distinct.modelOfColumn[second.index]))
    .map(({ name }) => name);
  const gaps = reported.map((column) => ({ name: matrix.models[column], ...testedAt(column).gap }));
  const clusterCount = question.marks?.cluster && draws;
  const rows = { samples, draws, units: distinct.samples, clusterCount, effectiveUnits: reduction?.effectiveUnits };
  return {
    confidenceSet,
    empiricalBest: names[best][0],
    ...(clusterCount && { clusterCount }),
    ...(pValueCutoff !== undefined && { pValueCutoff }),
    ...detectableGapOf(section, models, cutoff, options),
    ...(section.costs && options.margin !== undefined && { recommendation: recommend(section, models, options) }),
    models,
    warnings: warningsFor({ options, ...rows, estimate, isZeroOne: distinct.isZeroOne, names, gaps, confidenceSet }),
  };
}
