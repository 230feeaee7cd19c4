// Checks a benchmark's marks against the options, and counts what the methods will be given.
import { ArgminError, badData, badRequest, tooLarge } from '../../errors.js';
import { count, quote } from '../../wording.js';
import { METHODS } from '../methods/index.js';
import type { ResolvedOptions, Shape } from '../methods/shared/method.js';
import { LEAST_SAMPLES } from '../question/check-matrix.js';
import { checkGroupsFit, type Limits } from '../question/limits.js';
import { scoreOf } from '../scores/index.js';
import type { Scored } from '../scores/score.js';
import { allRows, type Marked, type Marks, rowsByGroup } from './marks.js';
import { type UnitFinder, type Units, unitFinder } from './units.js';

export interface Group {
  name: string;
  samples: number;
  units: number;
  /** Why it cannot be answered. */
  skipped?: string;
}

/** Plain JSON, stored with a job. */
export interface Design {
  /** The rows of the matrix that the overall answer is made from. */
  units: number;
  groups?: Group[];
}

/** Whether samples count unequally or together. Groups alone change nothing in the overall answer. */
export function isReduced({ cluster, weight }: Marks = {}, average?: ResolvedOptions['average']): boolean {
  return cluster !== undefined || weight !== undefined || average === 'groups';
}

/** The units of the overall answer. */
export function overallUnits(
  { matrix, groupNames }: Marked,
  average: ResolvedOptions['average'],
  findUnits: UnitFinder,
): Units {
  return findUnits(allRows(matrix.samples), average === 'groups' ? groupNames?.length : undefined);
}

function countUnits(units: number, { cluster, weight }: Marks): string {
  return `${count(units, cluster ? 'cluster' : 'sample')}${weight ? ' with any weight' : ''}`;
}

function checkMethod({ method, average, blockLength }: ResolvedOptions, marks: Marks, arePooled: boolean): void {
  const [together, unequal] = [
    marks.cluster ? 'clusters' : arePooled ? 'so many battles' : undefined,
    marks.weight && 'weights',
  ];
  const reordering = together ?? (average === 'groups' ? 'average=groups' : undefined);
  if (METHODS[method].required?.includes('sigma') && (reordering ?? unequal)) {
    const detail = `${method} cannot be used with ${reordering ?? unequal}: sigma is the spread of one plain sample. Use another method.`;
    throw badRequest('invalid-option', detail, { option: 'method' });
  }
  if (blockLength !== undefined && reordering) {
    const detail = `${method} cannot use blockLength with ${reordering}, under which the rows are no series in time. Leave one out.`;
    throw badRequest('invalid-option', detail, { option: 'blockLength' });
  }
}

function checkUnits(units: number, marks: Marks, { clusterColumn, weightColumn }: ResolvedOptions): void {
  const ofWeights = { column: weightColumn ?? 'weights', option: 'weightColumn' };
  if (units === 0) throw badData('invalid-weight', `Every weight in ${quote(ofWeights.column)} is 0.`, ofWeights);
  if (units >= LEAST_SAMPLES) return;
  const place = marks.cluster ? { column: clusterColumn ?? 'clusters', option: 'clusterColumn' } : ofWeights;
  const advice = marks.cluster ? ' If they are fixed parts of the benchmark, make them groups.' : '';
  const detail = `Found ${countUnits(units, marks)} in ${quote(place.column)}, and at least ${LEAST_SAMPLES} are needed.${advice}`;
  throw badData(marks.cluster ? 'too-few-clusters' : 'too-few-samples', detail, place);
}

function checkAverage(groups: Group[], marks: Marks, { groupColumn = 'groups' }: ResolvedOptions): void {
  const small = groups.find(({ units }) => units < 2);
  if (!small) return;
  const detail =
    `Group ${quote(small.name)} has ${countUnits(small.units, marks)}, and average=groups needs 2 in each to measure ` +
    'its noise. Leave the group out with where, or set average=samples.';
  throw badData('too-small-group', detail, { column: groupColumn, option: 'average', choices: ['samples'] });
}

function whySkipped(shape: Shape, marks: Marks, options: ResolvedOptions): string | undefined {
  if (shape.samples < LEAST_SAMPLES) {
    return `It has ${countUnits(shape.samples, marks)}, and at least ${LEAST_SAMPLES} are needed.`;
  }
  try {
    METHODS[options.method].check?.(options, shape);
    return undefined;
  } catch (error) {
    if (error instanceof ArgminError) return error.message;
    throw error;
  }
}

/** The reduced matrix and the groups' are held beside the one that was read, and so are any pseudo-values. */
function checkCopiesFit(scored: Scored, { units, groups = [] }: Design, { maxCells }: Limits): void {
  const { matrix, marks, options } = scored;
  const ofGroups = groups.reduce((sum, group) => sum + group.units, 0);
  const score = scoreOf(scored);
  const pseudo = score ? (score.mostRows ? units : matrix.samples) * (options.average === 'groups' ? 2 : 1) : 0;
  const rows = ofGroups + pseudo + (isReduced(marks, options.average) ? units : 0);
  const cells = matrix.values.length + rows * matrix.models.length;
  if (cells <= maxCells) return;
  throw tooLarge(
    'too-many-cells',
    `With the copies that ${score ? 'this score needs' : 'clusters, weights and groups need'} there are ` +
      `${count(cells, 'cell')}; the limit is ${count(maxCells, 'cell')} (ARGMIN_MAX_CELLS).`,
  );
}

/** Under average=groups, a group without a score leaves no average. */
function whyUnscored(scored: Scored, rows: Uint32Array, name: string): string | undefined {
  const fault = scoreOf(scored)?.faultIn(scored, rows);
  if (!fault || scored.options.average !== 'groups') return fault?.cause;
  const detail = `In group ${quote(name)}: ${fault.cause} Leave the group out with where, or set average=samples.`;
  throw badData(fault.code, detail, { column: scored.options.groupColumn ?? 'groups', option: 'average' });
}

/** `shape` is that of the matrix as it was read. */
export function designOf(
  scored: Scored & { options: ResolvedOptions },
  shape: Shape,
  limits: Limits,
): Design | undefined {
  const { matrix, marks = {}, groupNames = [], options } = scored;
  if (options.average === 'groups' && !marks.group) {
    const detail = 'average=groups needs groups. Name their column in groupColumn, or send them as groups.';
    throw badRequest('missing-option', detail, { option: 'groupColumn' });
  }
  const score = scoreOf(scored);
  if (!scored.marks && !score) return undefined;
  const mostRows = (samples: number): number => score?.mostRows?.(scored, samples) ?? Infinity;
  checkMethod(options, marks, mostRows(matrix.samples) < matrix.samples);
  checkGroupsFit(groupNames, options.candidates ?? matrix.models, limits);
  const findUnits = unitFinder(marks);
  const draws = scored.marks ? findUnits(allRows(matrix.samples)).count : matrix.samples;
  checkUnits(draws, marks, options);
  const groups =
    marks.group &&
    rowsByGroup(marks.group, groupNames.length).map((rows, at): Group => {
      const units = Math.min(findUnits(rows).count, mostRows(rows.length));
      const skipped =
        whyUnscored(scored, rows, groupNames[at]) ?? whySkipped({ ...shape, samples: units }, marks, options);
      return { name: groupNames[at], samples: rows.length, units, ...(skipped && { skipped }) };
    });
  const averaged = options.average === 'groups' ? groups : undefined;
  if (averaged) checkAverage(averaged, marks, options);
  const units = averaged?.reduce((sum, group) => sum + group.units, 0) ?? Math.min(draws, mostRows(matrix.samples));
  checkCopiesFit(scored, { units, groups }, limits);
  return { units, ...(groups && { groups }) };
}
