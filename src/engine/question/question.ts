import type { InputSummary } from '../../../schemas/input.js';
import type { CheckedOptions } from '../../../schemas/options.js';
import type { Warning } from '../../../schemas/result.js';
import { tooLarge } from '../../errors.js';
import { count } from '../../wording.js';
import type { LossMatrix } from '../matrix.js';
import { METHODS } from '../methods/index.js';
import type { ResolvedOptions, Shape } from '../methods/shared/method.js';
import { checkMatrix } from './check-matrix.js';
import { checkNameLengths, type Limits } from './limits.js';
import { resolveOptions } from './resolve-options.js';

/** A matrix with the account of how it was read. */
export interface Dataset {
  matrix: LossMatrix;
  input: InputSummary;
  warnings: Warning[];
}

/** All that is needed for an answer, checked. Apart from `matrix.values` it is plain JSON. */
export interface Question extends Dataset {
  options: ResolvedOptions;
}

/** The columns to test. Simultaneous coverage needs them all, whichever are reported. */
export function testedModels({ matrix, options: { candidates, coverage } }: Question): number[] {
  const all = [...matrix.models.keys()];
  if (!candidates || coverage === 'simultaneous') return all;
  const wanted = new Set(candidates);
  return all.filter((model) => wanted.has(matrix.models[model]));
}

function shapeOf(question: Question): Shape {
  const { samples, models } = question.matrix;
  return { samples, models: models.length, tested: testedModels(question).length };
}

/** The predicted work, in units of one sample of one pair of models under softmin: about a nanosecond on two cores. */
export function workOf(question: Question): number {
  return METHODS[question.options.method].work(shapeOf(question), question.options);
}

/** The predicted work of the first stage, which one thread does alone. */
export function preparationOf(question: Question): number {
  const shape = shapeOf(question);
  const { options } = question;
  return 4 * shape.samples * shape.models + (METHODS[options.method].preparation?.(shape, options) ?? 0);
}

/** Refuses whatever cannot be answered, so that nothing later does. */
export function pose({ matrix, input, warnings }: Dataset, given: CheckedOptions, limits: Limits): Question {
  checkNameLengths([matrix.models, ...Object.values(input).filter(Array.isArray)].flat());
  checkMatrix(matrix, limits);
  const question = { matrix, input, warnings, options: resolveOptions(given, matrix) };
  METHODS[question.options.method].check?.(question.options, shapeOf(question));
  const work = workOf(question);
  if (work > limits.maxWork) {
    throw tooLarge(
      'too-much-work',
      `${question.options.method} on ${count(matrix.samples, 'sample')} of ${count(matrix.models.length, 'model')} ` +
        `is ${work.toExponential(1)} units of work; the limit is ${limits.maxWork.toExponential(1)} ` +
        '(ARGMIN_MAX_WORK). Send fewer models, or test only some of them with candidates.',
      { option: 'candidates' },
    );
  }
  return question;
}
