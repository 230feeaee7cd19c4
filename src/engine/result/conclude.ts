import type { Guarantee, ModelResult, Result } from '../../../schemas/result.js';
import { version } from '../../package.js';
import { type DistinctModels, gapOf, meanOf } from '../differences/distinct-models.js';
import type { GapProfile } from '../differences/gap.js';
import { METHODS } from '../methods/index.js';
import type { Evidence, ResolvedOptions } from '../methods/shared/method.js';
import { RIVALS_SHOWN } from '../methods/shared/rivals.js';
import type { Question } from '../question/question.js';
import { adjustedCutoff } from './adjust.js';
import { warningsFor } from './warnings.js';

/** What every range needs. It can be sent to a thread, which shares its large arrays; it is not meant to be stored. */
export interface Prepared {
  question: Question;
  distinct: DistinctModels;
  /** The distinct model at each position, or null where an earlier position has it. */
  queue: (number | null)[];
  best: number;
  shared: unknown;
}

export interface Tested {
  model: number;
  evidence: Evidence;
  gap: GapProfile;
}

function guaranteeOf({ method, coverage, alpha, adjustment }: ResolvedOptions): Guarantee {
  const { basis } = METHODS[method];
  return {
    coverage,
    // Rounded so that alpha 0.07 gives 0.93, not 0.9299999999999999.
    level: Number((1 - alpha).toPrecision(15)),
    basis: adjustment === 'two-step' && basis !== 'none' ? 'heuristic' : basis,
  };
}

function namesByModel({ question, distinct }: Prepared): string[][] {
  const names = Array.from(distinct.models, (): string[] => []);
  for (const [column, name] of question.matrix.models.entries()) names[distinct.modelOfColumn[column]].push(name);
  return names;
}

function describeModel(
  prepared: Prepared,
  names: string[][],
  column: number,
  tested: Tested,
  cutoff: number,
): ModelResult {
  const { question, distinct, best } = prepared;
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
    standardError: distinct.sds[model] / Math.sqrt(distinct.samples),
    gap: Math.abs(gapOf(distinct, model, best)),
    gapStandardError: gap.sd / Math.sqrt(distinct.samples),
    statistic: evidence.statistic === null ? null : evidence.statistic + 0,
    pValue: evidence.pValue,
    lambda: evidence.lambda ?? null,
    lambdaCapped: evidence.lambdaCapped ?? false,
    duplicateOf: distinct.models[model] === column ? null : names[model][0],
    rivals: rivals.slice(0, RIVALS_SHOWN),
    ...(evidence.rankInterval && { rankInterval: evidence.rankInterval }),
  };
}

/** Puts the result together from the findings of all ranges. It does not read the matrix, so it is quick. */
export function conclude(prepared: Prepared, findings: (Tested | null)[]): Result {
  const { question, distinct, best } = prepared;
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

  const names = namesByModel(prepared);
  const wanted = new Set(options.candidates ?? matrix.models);
  const reported = columns.filter((column) => wanted.has(matrix.models[column]));
  const models = reported.map((column) =>
    describeModel(prepared, names, column, testedAt(column), pValueCutoff ?? options.alpha),
  );
  const confidenceSet = models
    .filter(({ included }) => included)
    .sort((first, second) => gapOf(distinct, distinct.modelOfColumn[first.index], distinct.modelOfColumn[second.index]))
    .map(({ name }) => name);
  const gaps = reported.map((column) => ({ name: matrix.models[column], ...testedAt(column).gap }));
  return {
    confidenceSet,
    empiricalBest: names[best][0],
    samples: matrix.samples,
    modelCount: matrix.models.length,
    guarantee: guaranteeOf(options),
    ...(pValueCutoff !== undefined && { pValueCutoff }),
    models,
    options,
    input: question.input,
    warnings: [
      ...question.warnings,
      ...warningsFor({ options, samples: matrix.samples, isZeroOne: distinct.isZeroOne, names, gaps, confidenceSet }),
    ],
    version,
  };
}
