import { tooLarge } from '../../errors.js';
import { count } from '../../wording.js';

export interface Limits {
  /** Bytes in one request, before and after decompression. */
  maxBytes: number;
  maxCells: number;
  maxModels: number;
  /** Samples times models squared, or a method's equivalent of that. */
  maxWork: number;
}

export const DEFAULT_LIMITS: Limits = { maxBytes: 256 * 2 ** 20, maxCells: 50e6, maxModels: 10_000, maxWork: 2e11 };

/** Refuses a matrix past the limits. Readers call it before they allocate one, and while one grows. */
export function checkSize(samples: number, models: number, limits: Limits): void {
  if (models > limits.maxModels) {
    throw tooLarge(
      'too-many-models',
      `There are ${count(models, 'model')}; the limit is ${count(limits.maxModels, 'model')} (ARGMIN_MAX_MODELS).`,
    );
  }
  if (samples * models > limits.maxCells) {
    throw tooLarge(
      'too-many-cells',
      `${count(samples, 'sample')} of ${count(models, 'model')} pass the limit of ` +
        `${count(limits.maxCells, 'cell')} (ARGMIN_MAX_CELLS).`,
    );
  }
}
