import { badData } from '../../errors.js';
import { count, quote } from '../../wording.js';
import { RESOLUTION } from '../differences/difference.js';
import { isZeroOne } from '../differences/distinct-models.js';
import type { LossMatrix } from '../matrix.js';
import type { Traits } from '../methods/shared/method.js';
import type { Scored } from '../scores/score.js';
import { checkSize, type Limits } from './limits.js';

export const LEAST_SAMPLES = 3;
export const LARGEST_VALUE = 1e200;

function checkShape({ samples, models }: LossMatrix, leastSamples: number): void {
  if (samples < leastSamples) {
    const averages = samples === 1 ? ' One row looks like averages, which say nothing of their own noise.' : '';
    throw badData(
      'too-few-samples',
      `Found ${count(samples, 'sample')}.${averages} We need a loss for each sample, and at least ${count(leastSamples, 'sample')}.`,
    );
  }
  if (models.length < 2) {
    throw badData('too-few-models', `Found ${count(models.length, 'model')}; at least 2 are needed for a comparison.`);
  }
}

function checkNames(models: string[]): void {
  const places = new Map<string, number>();
  for (const [place, name] of models.entries()) {
    const first = places.get(name);
    if (first !== undefined) {
      throw badData(
        'repeated-model',
        `Models ${first + 1} and ${place + 1} are both named ${quote(name)}. Rename one.`,
        {
          column: name,
        },
      );
    }
    places.set(name, place);
  }
}

function checkValues({ samples, models, values }: LossMatrix, hasHoles = false): void {
  let largest = 0;
  for (let at = 0; at < values.length; at++) {
    const size = Math.abs(values[at]);
    if (size <= largest || (hasHoles && Number.isNaN(size))) continue;
    largest = size;
    if (size <= LARGEST_VALUE) continue;
    const place = { row: (at % samples) + 1, column: models[Math.floor(at / samples)] };
    throw badData(
      'value-out-of-range',
      `Sample ${place.row} of model ${quote(place.column)} is ${values[at]}. Losses must be finite, and within ±${LARGEST_VALUE}.`,
      place,
    );
  }
  if (largest > 0 && largest < RESOLUTION / Number.EPSILON) {
    throw badData(
      'value-out-of-range',
      `The largest loss is ${largest}, too small to compare. Multiply all by a constant.`,
    );
  }
}

/** Says whether the methods will get only 0 and 1. */
export function checkMatrix(
  { matrix, observed, hasHoles }: Omit<Scored, 'options'>,
  limits: Limits,
  { leastSamples, needsCompleteRows }: Traits,
): boolean {
  checkShape(matrix, leastSamples);
  checkSize(matrix.values.length / matrix.models.length, matrix.models.length, limits);
  checkNames(matrix.models);
  if (!needsCompleteRows || observed) return false;
  if (isZeroOne(matrix.values)) return true;
  checkValues(matrix, hasHoles);
  return false;
}
