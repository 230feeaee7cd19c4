import { type Prospects, prospectsOf } from './bounds/detectable-gap.js';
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

/** Some of the samples, and how they count. */
interface Rows {
  samples: number;
  /** Absent where they are all the samples, and each counts alike. */
  units?: Units;
  /** Whether they count unequally or together. */
  areReduced: boolean;
}

/**
 * Every section is made here, in three steps: a table whose column means are the scores of these rows, its reduction
 * to a row for each unit, and its distinct models. A score is a mean, so that table is the one that was read. A score of
 * another kind needs a table of pseudo-values in its place, and no other change.
 */
function sectionOf(
  question: Question,
  { samples, units, areReduced }: Rows,
  room: (rows: number) => Float64Array,
): Section {
  const scores = question.matrix;
  const section = plainSection(question, units ? reduce(scores, units, room(units.count)) : scores, samples);
  if (!units || !areReduced) return section;
  const { distinct, best } = section;
  distinct.degrees = units.count - units.sizes.length;
  if (units.sizes.length > 1)
    distinct.uncentred = { samples: scores.samples, values: scores.values, ...question.marks };
  const errors = errorsOf(scores, units, distinct.models[best]);
  return { ...section, reduction: { errors, effectiveUnits: effectiveCount(units) } };
}

/** That of all samples, and then one for each group that is not skipped. */
export function sectionsOf(question: Question): Section[] {
  const { matrix, marks = {}, design, options } = question;
  const width = matrix.models.length;
  const findUnits = unitFinder(marks);
  const areReduced = isReduced(marks, options.average);
  const units = areReduced ? overallUnits(question, options.average, findUnits) : undefined;
  const all = { samples: matrix.samples, units, areReduced };
  const whole = sectionOf(question, all, (rows) => sharedDoubles(rows * width));
  if (!design?.groups || !marks.group) return [whole];
  const { groups } = design;
  const memory = sharedDoubles(design.units * width);
  let used = 0;
  const room = (rows: number): Float64Array => {
    used += rows * width;
    return memory.subarray(used - rows * width, used);
  };
  const others = rowsByGroup(marks.group, groups.length).flatMap((rows, group) =>
    groups[group].skipped
      ? []
      : sectionOf(question, { samples: rows.length, units: findUnits(rows), areReduced: isReduced(marks) }, room),
  );
  return [whole, ...others];
}
