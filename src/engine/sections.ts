import { type Prospects, prospectsOf } from './bounds/outlook.js';
import { isReduced, overallUnits } from './design/design.js';
import { rowsByGroup } from './design/marks.js';
import { type Errors, effectiveCount, errorsOf, reduce } from './design/reduce.js';
import { type Units, unitFinder } from './design/units.js';
import { byMean, type DistinctModels, distinctModelsOf } from './differences/distinct-models.js';
import { type LossMatrix, sharedDoubles } from './matrix.js';
import { type Question, testedModels } from './question/question.js';

/** All the samples or one group's, as the methods see them. */
export interface Section {
  samples: number;
  distinct: DistinctModels;
  /** The distinct model at each position, or null where an earlier position has it. */
  queue: (number | null)[];
  best: number;
  baseline?: number;
  prospects: Prospects;
  /** What the method prepared. Absent for a small group. */
  method?: { shared: unknown };
  /** Set where the rows of `distinct` are not plain samples. */
  reduction?: { errors: Errors; effectiveUnits: number };
}

function plainSection(question: Question, matrix: LossMatrix, samples: number): Section {
  const { objective, transform, baseline } = question.options;
  // Rank 1 is the best, whichever way the values went.
  const distinct = distinctModelsOf(
    matrix,
    objective === 'max' && transform !== 'rank' ? -1 : 1,
    matrix === question.matrix ? question.isZeroOne : undefined,
  );
  const seen = new Set<number>();
  const queue = testedModels(question).map((column) => {
    const model = distinct.modelOfColumn[column];
    if (seen.has(model)) return null;
    seen.add(model);
    return model;
  });
  const order = byMean(distinct);
  const base = baseline === undefined ? undefined : distinct.modelOfColumn[matrix.models.indexOf(baseline)];
  const prospects = prospectsOf(distinct, order, seen, question.options);
  return { samples, distinct, queue, best: order[0], baseline: base, prospects };
}

function reducedSection(question: Question, units: Units, samples: number, memory: Float64Array): Section {
  const section = plainSection(question, reduce(question.matrix, units, memory), samples);
  const { distinct, best } = section;
  distinct.degrees = units.count - units.sizes.length;
  const { matrix, marks } = question;
  if (units.sizes.length > 1) distinct.uncentred = { samples: matrix.samples, values: matrix.values, ...marks };
  const errors = errorsOf(matrix, units, distinct.models[best]);
  return { ...section, reduction: { errors, effectiveUnits: effectiveCount(units) } };
}

/** That of all samples, and then one for each group that is not skipped. */
export function sectionsOf(question: Question): Section[] {
  const { matrix, marks = {}, design, options } = question;
  const width = matrix.models.length;
  const findUnits = unitFinder(marks);
  const whole =
    design && isReduced(marks, options.average)
      ? reducedSection(
          question,
          overallUnits(question, options.average, findUnits),
          matrix.samples,
          sharedDoubles(design.units * width),
        )
      : plainSection(question, matrix, matrix.samples);
  if (!design?.groups || !marks.group) return [whole];
  const { groups } = design;
  const memory = sharedDoubles(design.units * width);
  let used = 0;
  const others = rowsByGroup(marks.group, groups.length).flatMap((rows, group) => {
    if (groups[group].skipped) return [];
    const units = findUnits(rows);
    const own = memory.subarray(used, used + units.count * width);
    used += own.length;
    return isReduced(marks)
      ? reducedSection(question, units, rows.length, own)
      : plainSection(question, reduce(matrix, units, own), rows.length);
  });
  return [whole, ...others];
}
