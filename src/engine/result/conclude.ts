import type { GroupResult, Guarantee, Result } from '../../../schemas/result.js';
import { version } from '../../package.js';
import { METHODS } from '../methods/index.js';
import type { ResolvedOptions } from '../methods/shared/method.js';
import type { Question } from '../question/question.js';
import { measureOf } from './measure.js';
import type { Verdicts } from './verdicts.js';
import { marginWarnings } from './warnings.js';

function guaranteeOf({ method, coverage, alpha, adjustment, plannedSamples }: ResolvedOptions): Guarantee {
  const { basis } = METHODS[plannedSamples ? 'softmin-calibrated' : method];
  return {
    coverage,
    // Rounded so that alpha 0.07 gives 0.93, not 0.9299999999999999.
    level: Number((1 - alpha).toPrecision(15)),
    basis: adjustment === 'two-step' && basis !== 'none' ? 'heuristic' : basis,
  };
}

/** Puts the result together from the overall verdicts and those of the groups that were not skipped. */
export function resultOf(question: Question, [whole, ...parts]: Verdicts[]): Result {
  const { matrix, options, design } = question;
  const { confidenceSet, empiricalBest, clusterCount, models, warnings, ...figures } = whole;
  let next = 0;
  const groups = design?.groups?.map(
    ({ name, samples, skipped }): GroupResult => ({ name, samples, ...(skipped ? { skipped } : parts[next++]) }),
  );
  const measure = measureOf(question);
  const zeroOne = question.isZeroOne && !options.transform;
  return {
    confidenceSet,
    empiricalBest,
    samples: matrix.samples,
    ...(clusterCount && { clusterCount }),
    modelCount: matrix.models.length,
    guarantee: guaranteeOf(options),
    ...(measure && { measure }),
    ...(zeroOne && { zeroOne }),
    ...figures,
    models,
    ...(groups && { groups }),
    options,
    input: question.input,
    warnings: [...question.warnings, ...warnings, ...(zeroOne || options.metric ? marginWarnings(options) : [])],
    version,
  };
}
