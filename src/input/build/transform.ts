// The scale on which the models are compared.
import type { CheckedOptions } from '../../../schemas/options.js';
import { countBelow } from '../../engine/math/sorted.js';
import { allocateMatrix, columnOf, type LossMatrix } from '../../engine/matrix.js';
import { badData } from '../../errors.js';
import { nearest, quote } from '../../wording.js';
import { ask } from '../unsettled.js';
import type { Cells } from './cells.js';

export function findBaseline({ models }: LossMatrix, baseline = ''): number {
  const position = models.indexOf(baseline);
  if (position >= 0) return position;
  const hint = models.length > 0 ? ` The nearest is ${quote(nearest(baseline, models))}.` : '';
  throw ask(
    'unknown-baseline',
    `baseline names ${quote(baseline)}, which is not a model.${hint}`,
    'baseline',
    models,
    [],
  );
}

function takeLogs(
  matrix: LossMatrix,
  into: LossMatrix,
  { transform, baseline, clip }: CheckedOptions,
  locate: Cells['locate'],
): void {
  const base = transform === 'log-ratio' ? findBaseline(matrix, baseline) : -1;
  const [least, most] = (clip ?? [0, Infinity]).map(Math.log);
  for (const model of matrix.models.keys()) {
    const [values, logs] = [columnOf(matrix, model), columnOf(into, model)];
    // A ratio of 0 is raised to the least one, but nothing can be divided by 0.
    const mayBeZero = clip !== undefined && model !== base;
    for (let sample = 0; sample < values.length; sample++) {
      logs[sample] = Math.log(values[sample]);
      if (!(values[sample] <= 0) || (mayBeZero && values[sample] === 0)) continue;
      const { place, words } = locate(sample, model);
      const clipping = base >= 0 && model !== base && values[sample] === 0 ? ', set clip' : '';
      const detail = `The value at ${words} is ${values[sample]}, and transform=${transform} needs values above 0. Leave it out${clipping}, or set transform=rank.`;
      throw badData('not-positive', detail, { ...place, option: 'transform', choices: ['rank'] });
    }
  }
  if (base < 0) return;
  const [ofBase, { values, samples }] = [columnOf(into, base).slice(), into];
  for (let at = 0; at < values.length; at++)
    values[at] = Math.min(most, Math.max(least, values[at] - ofBase[at % samples]));
}

function takeRanks({ samples, models, values }: LossMatrix, into: LossMatrix, sign: number): void {
  const sorted = new Float64Array(models.length);
  for (let sample = 0; sample < samples; sample++) {
    for (let model = 0; model < sorted.length; model++) sorted[model] = sign * values[model * samples + sample];
    sorted.sort();
    for (let at = sample; at < values.length; at += samples) {
      const value = sign * values[at];
      into.values[at] = (countBelow(sorted, value, false) + 1 + countBelow(sorted, value, true)) / 2;
    }
  }
}

/** The matrix may have missing values only under transform=log, which keeps them. */
export function transformed(matrix: LossMatrix, options: CheckedOptions, locate: Cells['locate']): LossMatrix {
  if (!options.transform) return matrix;
  const into = allocateMatrix(matrix.samples, matrix.models);
  if (options.transform === 'rank') takeRanks(matrix, into, options.objective === 'max' ? -1 : 1);
  else takeLogs(matrix, into, options, locate);
  return into;
}
