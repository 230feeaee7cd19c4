import type { CheckedOptions } from '../../../schemas/options.js';
import { badRequest } from '../../errors.js';
import { RESOLUTION } from '../differences/difference.js';
import { LARGEST_VALUE } from '../question/check-matrix.js';

const EQUAL_ROWS = 'its level needs rows that are independent, equal draws';
const NO_BOUNDS = 'the bounds on a gap hold only for a number of samples that was fixed beforehand';

/** What does not fit a race, and why. */
const MISFITS: Partial<Record<keyof CheckedOptions, string>> = {
  clusterColumn: EQUAL_ROWS,
  weightColumn: EQUAL_ROWS,
  groupColumn: EQUAL_ROWS,
  average: EQUAL_ROWS,
  transform: 'it compares the values as they are, within valueRange',
  missing: 'a missing value is a model that has stopped, or has yet to be evaluated',
  margin: NO_BOUNDS,
  baseline: NO_BOUNDS,
  costs: NO_BOUNDS,
  costColumn: NO_BOUNDS,
};
const HARMLESS: CheckedOptions = { missing: 'error', average: 'samples' };

function misfit(what: string, reason: string, option?: string): Error {
  const detail = `A race cannot use ${what}: ${reason}. Leave it out, or use softmin-calibrated on a whole table.`;
  return badRequest('unused-option', detail, { option });
}

export function checkRaceRequest(options: CheckedOptions, [list]: string[]): void {
  for (const [option, reason] of Object.entries(MISFITS) as [keyof CheckedOptions, string][]) {
    if (options[option] !== undefined && options[option] !== HARMLESS[option]) throw misfit(option, reason, option);
  }
  const [low, high] = options.valueRange ?? [0, 1];
  if (!(high - low >= RESOLUTION && low >= -LARGEST_VALUE && high <= LARGEST_VALUE)) {
    const detail = `valueRange must have the smaller number first, and both within ±${LARGEST_VALUE}, not ${low},${high}.`;
    throw badRequest('invalid-option', detail, { option: 'valueRange' });
  }
  if (list) throw misfit(list, EQUAL_ROWS);
}
