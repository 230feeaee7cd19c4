import type { ModelResult, Result } from '../../../schemas/result.js';
import { gapOf, meanOf } from '../differences/distinct-models.js';
import type { GapProfile } from '../differences/gap.js';
import type { Evidence } from '../methods/shared/method.js';
import { RIVALS_SHOWN } from '../methods/shared/rivals.js';
import type { Question } from '../question/question.js';
import type { Section } from '../sections.js';
import { adjustedCutoff } from './adjust.js';
import { warningsFor } from './warnings.js';

interface Tested {
  model: number;
  evidence: Evidence;
  gap: GapProfile;
}

/** One position of a range, as plain JSON. It is null for a copy of a model at an earlier position. */
export type Finding = Tested | null;

type Verdicts = Pick<
  Result,
  'confidenceSet' | 'empiricalBest' | 'clusterCount' | 'pValueCutoff' | 'models' | 'warnings'
>;

function namesByModel(question: Question, { distinct }: Section): string[][] {
  const names = Array.from(distinct.models, (): string[] => []);
  for (const [column, name] of question.matrix.models.entries()) names[distinct.modelOfColumn[column]].push(name);
  return names;
}

function describeModel(
  question: Question,
  { distinct, best, reduction }: Section,
  names: string[][],
  column: number,
  tested: Tested,
  cutoff: number,
): ModelResult {
  const { model, evidence, gap } = tested;
  const ownName = question.matrix.models[column];
  const rivals = (evidence.rivals ?? []).flatMap(({ model: rival, weight }) =>
    names[rival].slice(0, RIVALS_SHOWN + 1).flatMap((name) => (name === ownName ? [] : [{ name, weight }])),
  );
  // Adding 0 turns -0 into 0, as the JSON in a job's store would.
  return {
    name: ownName,
    index: column,
    included: evidence.pValue === null ? evidence.included === true : evidence.pValue > cutoff,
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
  };
}

/** What the findings of one section come to. */
export function verdictsOf(question: Question, section: Section, findings: Finding[]): Verdicts {
  const { samples, distinct, best, reduction } = section;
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

  const names = namesByModel(question, section);
  const wanted = new Set(options.candidates ?? matrix.models);
  const reported = columns.filter((column) => wanted.has(matrix.models[column]));
  const models = reported.map((column) =>
    describeModel(question, section, names, column, testedAt(column), pValueCutoff ?? options.alpha),
  );
  const confidenceSet = models
    .filter(({ included }) => included)
    .sort((first, second) => gapOf(distinct, distinct.modelOfColumn[first.index], distinct.modelOfColumn[second.index]))
    .map(({ name }) => name);
  const gaps = reported.map((column) => ({ name: matrix.models[column], ...testedAt(column).gap }));
  const clusterCount = question.marks?.cluster && distinct.samples;
  const rows = { samples, units: distinct.samples, clusterCount, effectiveUnits: reduction?.effectiveUnits };
  return {
    confidenceSet,
    empiricalBest: names[best][0],
    ...(clusterCount && { clusterCount }),
    ...(pValueCutoff !== undefined && { pValueCutoff }),
    models,
    warnings: warningsFor({ options, ...rows, isZeroOne: distinct.isZeroOne, names, gaps, confidenceSet }),
  };
}
