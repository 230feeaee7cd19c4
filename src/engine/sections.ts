import type { Warning } from '../../schemas/result.js';
import { type Prospects, prospectsOf } from './bounds/detectable-gap.js';
import { type Group, isReduced, overallUnits } from './design/design.js';
import { allRows, type Marked, rowsByGroup } from './design/marks.js';
import { type Errors, effectiveCount, errorsOf, reduce } from './design/reduce.js';
import { type Units, unitFinder } from './design/units.js';
import { byMean, type DistinctModels, distinctModelsOf } from './differences/distinct-models.js';
import { type LossMatrix, sharedDoubles } from './matrix.js';
import { type Question, testedModels } from './question/question.js';
import { averageOf } from './scores/average.js';
import { scoreOf } from './scores/index.js';
import type { Estimate } from './scores/score.js';

/** All the samples or one group's, as the methods see them. */
export interface Section {
  samples: number;
  /** The independent draws among them: as many as `distinct` has rows, unless battles share those. */
  draws: number;
  distinct: DistinctModels;
  /** The distinct model at each position, or null where an earlier position has it. */
  queue: (number | null)[];
  best: number;
  baseline?: number;
  costs?: (number | null)[];
  prospects: Prospects;
  /** What the method prepared. Absent for a small group. */
  method?: { shared: unknown };
  /** Set where the rows of `distinct` are not plain samples. */
  reduction?: { errors: Errors; effectiveUnits: number };
  /** Set where they are pseudo-values. */
  estimate?: { counts?: number[]; warnings: Warning[] };
}

/** Some of the samples, and a table whose column means are their scores. */
interface Source {
  /** Absent for all of them. */
  rows?: Uint32Array;
  group?: number;
  /** Absent where the table is the matrix that was read. */
  estimate?: Estimate;
  /** Of the table. Absent where they are all its rows, and each counts alike. */
  units?: Units;
  /** Whether they count unequally or together. */
  areReduced: boolean;
}

function distinctOf({ matrix, isZeroOne, options }: Question, table: LossMatrix, estimate?: Estimate): DistinctModels {
  // Rank 1 is the best, whichever way the values went.
  const sign = options.objective === 'max' && options.transform !== 'rank' ? -1 : 1;
  const distinct = distinctModelsOf(table, sign, estimate ? false : table === matrix ? isZeroOne : undefined);
  const scores = estimate?.scores;
  if (!scores) return distinct;
  const sums = Float64Array.from(distinct.models, (column) => scores[column] * table.samples);
  return { ...distinct, sums, sumErrors: new Float64Array(sums.length) };
}

function lineUp(
  question: Question,
  distinct: DistinctModels,
): Pick<Section, 'queue' | 'best' | 'baseline' | 'prospects'> {
  const { matrix, options } = question;
  const seen = new Set<number>();
  const queue = testedModels(question).map((column) => {
    const model = distinct.modelOfColumn[column];
    if (seen.has(model)) return null;
    seen.add(model);
    return model;
  });
  const order = byMean(distinct);
  const baseline =
    options.baseline === undefined ? undefined : distinct.modelOfColumn[matrix.models.indexOf(options.baseline)];
  return { queue, best: order[0], baseline, prospects: prospectsOf(distinct, order, seen, options) };
}

/** Every section is made here: its table is reduced to a row for each unit, and then to its distinct models. */
function sectionOf(question: Question, source: Source, room: (rows: number) => Float64Array): Section {
  const { matrix, marks, costs } = question;
  const { rows, group = -1, estimate, units, areReduced } = source;
  const table = estimate?.matrix ?? matrix;
  const distinct = distinctOf(question, units ? reduce(table, units, room(units.count)) : table, estimate);
  const section: Section = {
    samples: rows?.length ?? matrix.samples,
    draws: estimate?.draws ?? distinct.samples,
    distinct,
    ...lineUp(question, distinct),
    costs: costs?.[1 + group] ?? costs?.[0],
    ...(estimate && { estimate: { counts: estimate.counts, warnings: estimate.warnings } }),
  };
  if (matrix.values.length > 0 && (estimate || (units && units.sizes.length > 1)))
    distinct.asRead = { samples: matrix.samples, values: matrix.values, ...marks, rows };
  if (!units || !areReduced) return section;
  distinct.degrees = units.count - units.sizes.length;
  const errors = errorsOf(table, units, distinct.models[section.best]);
  return { ...section, reduction: { errors, effectiveUnits: effectiveCount(units) } };
}

/** That of all samples, and then one for each group that is not skipped. */
export function sectionsOf(question: Question): Section[] {
  const { matrix, marks = {}, groupNames = [], design, options } = question;
  const [width, score, groups] = [matrix.models.length, scoreOf(question), design?.groups ?? ([] as Group[])];
  const findUnits = unitFinder(marks);
  const rowsOfGroups = marks.group ? rowsByGroup(marks.group, groups.length) : [];
  const averaged = options.average === 'groups' && score && rowsOfGroups.map((rows) => score.estimate(question, rows));

  const ofAll = averaged ? averageOf(averaged, groupNames) : score?.estimate(question, allRows(matrix.samples));
  const areReduced = isReduced(marks, options.average);
  const unitsOf = (table: Marked, average?: 'samples' | 'groups'): Units =>
    overallUnits(table, average, table === question ? findUnits : unitFinder(table.marks ?? {}));
  const units = areReduced ? unitsOf(ofAll ?? question, options.average) : undefined;
  const whole = sectionOf(question, { estimate: ofAll, units, areReduced }, (rows) => sharedDoubles(rows * width));
  if (groups.length === 0) return [whole];

  const memory = sharedDoubles(groups.reduce((sum, group) => sum + group.units, 0) * width);
  let used = 0;
  const room = (rows: number): Float64Array => {
    used += rows * width;
    return memory.subarray(used - rows * width, used);
  };
  const others = rowsOfGroups.flatMap((rows, group) => {
    if (groups[group].skipped) return [];
    const estimate = averaged ? averaged[group] : score?.estimate(question, rows);
    const units = estimate ? unitsOf(estimate) : findUnits(rows);
    return sectionOf(question, { rows, group, estimate, units, areReduced: isReduced(marks) }, room);
  });
  return [whole, ...others];
}
