// A race in plain words.
import type { Result } from '../../../schemas/result.js';
import { count, quoteSome, whole } from '../../wording.js';

/** The samples that there were, where the table has only the rows that were reached. As a symbol, it stays out of JSON. */
export const ALL_SAMPLES = Symbol('all samples');

export type RaceResult = Result & Required<Pick<Result, 'race'>> & { [ALL_SAMPLES]?: number };

/** What evaluating every model on every sample would have taken. An unfinished race answers for the rows so far. */
export function fullCost(result: RaceResult): { rows: number; evaluations: number } {
  const { race, samples, modelCount, options } = result;
  const rows = race.finished ? (options.plannedSamples ?? result[ALL_SAMPLES] ?? samples) : race.samplesUsed;
  return { rows, evaluations: rows * modelCount };
}

function state({ race: { samplesUsed, finished, next }, samples, options }: RaceResult): string {
  const after = count(samplesUsed, 'sample');
  if (!finished) return `The race is not finished after ${after}. Evaluate next: ${quoteSome(next, 10)}.`;
  const planned = samplesUsed === options.plannedSamples;
  const unused =
    planned && samples > samplesUsed ? ` The other ${count(samples - samplesUsed, 'row')} were not used.` : '';
  return planned
    ? `The race ended at the planned ${after}, with a last test of those still in.${unused}`
    : `The race is over: after ${after} one model was left.`;
}

function cost(result: RaceResult): string {
  const [{ evaluations: used }, { rows, evaluations }] = [result.race, fullCost(result)];
  const saved = Math.floor(100 * (1 - used / evaluations));
  const all = `Every model on all ${count(rows, 'sample')} would take ${whole(evaluations)}`;
  return `It needed ${count(used, 'evaluation')}. ${used < evaluations ? `${all}, so ${saved < 1 ? 'under 1' : saved}% are saved.` : 'None is saved yet.'}`;
}

export function raceParagraphs(result: RaceResult): string[] {
  return [state(result), cost(result)];
}
