import { badData, type Place, tooLarge } from '../../errors.js';
import { count } from '../../wording.js';
import { allRows } from '../design/marks.js';
import { adjusted } from './adjusted.js';
import { byMetric } from './by-metric.js';
import { ratings } from './ratings.js';
import type { Score, Scored } from './score.js';

/** The solve takes time as the cube of this, on one thread. */
const MOST_SOLVED_MODELS = 2000;

/** Nothing where the score is the mean of the matrix as it is. */
export function scoreOf({ observed, hasHoles }: Pick<Scored, 'observed' | 'hasHoles'>): Score | undefined {
  if (observed) return observed.truth ? byMetric : ratings;
  return hasHoles ? adjusted : undefined;
}

/** Refuses samples that give no score. `locate` says in words, too, where one of them is in the files. */
export function checkScore(scored: Scored, locate?: (sample: number) => { place: Place; words: string }): void {
  const score = scoreOf(scored);
  const { samples, models } = scored.matrix;
  if (score?.solves && models.length > MOST_SOLVED_MODELS) {
    const detail = `There are ${count(models.length, 'model')}; missing=adjust and battles take up to ${count(MOST_SOLVED_MODELS, 'model')}.`;
    throw tooLarge('too-many-models', detail);
  }
  const fault = score?.faultIn(scored, allRows(samples));
  if (!fault) return;
  const at = fault.sample === undefined ? undefined : locate?.(fault.sample);
  throw badData(fault.code, `${fault.cause}${at ? ` See ${at.words}.` : ''} ${fault.advice}`, at?.place);
}
