import type { InputSummary } from '../../../schemas/input.js';
import type { CheckedOptions } from '../../../schemas/options.js';
import type { Warning } from '../../../schemas/result.js';
import { tooLarge } from '../../errors.js';
import { count } from '../../wording.js';
import { type Design, designOf, isReduced } from '../design/design.js';
import { comparingWork } from '../differences/compare.js';
import { columnOf, type LossMatrix } from '../matrix.js';
import { METHODS, traitsOf } from '../methods/index.js';
import type { ResolvedOptions, Shape } from '../methods/shared/method.js';
import { checkScore, scoreOf } from '../scores/index.js';
import type { Scored } from '../scores/score.js';
import { leadingRows } from '../sequential/standings.js';
import { checkMatrix } from './check-matrix.js';
import { checkNameLengths, type Limits } from './limits.js';
import { resolveOptions } from './resolve-options.js';

/** A cost for each model, or null if it is no candidate. After the overall list come the groups', if they have their own. */
export type Costs = (number | null)[][];

/** A matrix with the account of how it was read. */
export interface Dataset extends Omit<Scored, 'options'> {
  costs?: Costs;
  input: InputSummary;
  warnings: Warning[];
}

/** All that is needed for an answer, checked. Apart from `matrix.values`, `marks` and `observed` it is plain JSON. */
export interface Question extends Dataset {
  options: ResolvedOptions;
  isZeroOne?: boolean;
  design?: Design;
  /** Where values may stop early: the rows of a whole table that has as many pairs of values. */
  depth?: number;
  /** Of each section: all the samples, and then each group that is not skipped. A job does not store them. */
  workloads: Workload[];
}

type Posed = Omit<Question, 'workloads'>;

/** What one section is predicted to cost, in units of one sample of one pair of models under softmin. */
export interface Workload {
  work: number;
  /** The part of it that the first stage does. */
  preparation: number;
  /** And the part that the last does. */
  conclusion: number;
  /** One range has it all, and prepares it too: a small group, or a race. */
  isWhole: boolean;
}

/** About a tenth of a second: how long a request may wait for a thread, and the most that a crash costs a job. */
export const MOST_RANGE_WORK = 1e8;
/** For each cell that was read. */
const REDUCTION_WORK = 10;

/** The columns to test. Simultaneous coverage needs them all, whichever are reported. */
export function testedModels({ matrix, options }: Posed): number[] {
  const { candidates, coverage } = options;
  const all = [...matrix.models.keys()];
  if (!candidates || coverage === 'simultaneous' || !traitsOf(options).testsModelsApart) return all;
  const wanted = new Set(candidates);
  return all.filter((model) => wanted.has(matrix.models[model]));
}

function depthOf(matrix: LossMatrix): number {
  const lengths = matrix.models.map((_, model) => leadingRows(columnOf(matrix, model))).sort((a, b) => b - a);
  return Math.ceil(lengths.reduce((pairs, rows, longer) => pairs + rows * (2 * longer + 1), 0) / lengths.length ** 2);
}

function shapeOf(question: Posed): Shape {
  const { samples, models } = question.matrix;
  return {
    samples: question.depth ?? question.design?.units ?? samples,
    models: models.length,
    tested: testedModels(question).length,
    areBits: question.isZeroOne && !isReduced(question.marks, question.options.average),
  };
}

export function withWorkloads(question: Posed): Question {
  const { options, design } = question;
  const [method, whole] = [METHODS[options.method], shapeOf(question)];
  const groups = design?.groups?.filter(({ skipped }) => !skipped) ?? [];
  const workloads = [whole, ...groups.map(({ units }) => ({ ...whole, samples: units }))].map((shape, at) => {
    const work = method.work(shape, options);
    const isWhole = !traitsOf(options).testsModelsApart || (at > 0 && work <= MOST_RANGE_WORK);
    const own = isWhole ? 0 : (method.preparation?.(shape, options) ?? 0);
    const recommending = question.costs && options.margin !== undefined ? comparingWork(shape) : 0;
    const conclusion = (method.conclusion?.(shape, options) ?? 0) + recommending;
    return { work, preparation: 4 * shape.samples * shape.models + own, conclusion, isWhole };
  });
  return { ...question, workloads };
}

/** What comes before the methods: any pseudo-values, and the reduction. */
function reductionOf(question: Question): number {
  const { design, matrix } = question;
  if (!design) return 0;
  const score = scoreOf(question);
  const tables = [{ ...design, samples: matrix.samples }, ...(design.groups ?? [])];
  return tables.reduce(
    (sum, { samples, units }) => sum + (score?.work(question, score.mostRows ? units : samples) ?? 0),
    REDUCTION_WORK * matrix.values.length,
  );
}

/** The predicted work. A unit takes about a nanosecond on two cores. */
export function workOf(question: Question): number {
  return question.workloads.reduce((sum, { work }) => sum + work, reductionOf(question));
}

/** The predicted work of the first stage, which one thread does alone. */
export function preparationOf(question: Question): number {
  return question.workloads.reduce((sum, { preparation }) => sum + preparation, reductionOf(question));
}

/** The same of the last stage. */
export function conclusionOf(question: Question): number {
  return question.workloads[0].conclusion;
}

/** The tests to run: one for each tested model in each section. */
export function testCount(question: Question): number {
  return testedModels(question).length * question.workloads.length;
}

/** Refuses whatever cannot be answered, so that nothing later does. */
export function pose(dataset: Dataset, given: CheckedOptions, limits: Limits): Question {
  const { matrix, input } = dataset;
  checkNameLengths([matrix.models, ...Object.values(input).filter(Array.isArray)].flat());
  const traits = traitsOf(given);
  const isZeroOne = checkMatrix(dataset, limits, traits);
  const options = resolveOptions(given, matrix, limits.defaultMethod);
  const posed: Posed = { ...dataset, options, isZeroOne };
  if (!traits.needsCompleteRows) posed.depth = depthOf(matrix);
  checkScore(posed);
  const design = designOf(posed, shapeOf(posed), limits);
  if (design) posed.design = design;
  METHODS[options.method].check?.(options, shapeOf(posed));
  const question = withWorkloads(posed);
  const work = workOf(question);
  if (work > limits.maxWork) {
    throw tooLarge(
      'too-much-work',
      `${options.method} on ${count(matrix.samples, 'sample')} of ${count(matrix.models.length, 'model')} ` +
        (design?.groups ? `in ${count(design.groups.length, 'group')} ` : '') +
        `is ${work.toExponential(1)} units of work; the limit is ${limits.maxWork.toExponential(1)} ` +
        '(ARGMIN_MAX_WORK). Send fewer models, or test only some of them with candidates.',
      { option: 'candidates' },
    );
  }
  return question;
}
