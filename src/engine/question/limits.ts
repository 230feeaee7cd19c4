import type { MethodName } from '../../../schemas/options.js';
import { tooLarge } from '../../errors.js';
import { count, quote } from '../../wording.js';

/** What an operator sets for every question. */
export interface Limits {
  /** Bytes in one request, before and after decompression. */
  maxBytes: number;
  maxCells: number;
  maxModels: number;
  /** Samples times models squared, or a method's equivalent of that. */
  maxWork: number;
  /** For a request that names no method, in place of softmin. */
  defaultMethod?: MethodName;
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

/** A result repeats its names several times, and is written out on the event loop. */
export const LONGEST_NAME = 4096;
const MOST_NAME_CHARACTERS = 4_000_000;

export function checkNameLengths(names: string[]): void {
  const long = names.find(({ length }) => length > LONGEST_NAME);
  if (long !== undefined) {
    const detail = `The name ${quote(long)} has ${count(long.length, 'character')}; the limit is ${count(LONGEST_NAME, 'character')}.`;
    throw tooLarge('name-too-long', detail);
  }
  const total = names.reduce((sum, { length }) => sum + length, 0);
  if (total <= MOST_NAME_CHARACTERS) return;
  const limit = count(MOST_NAME_CHARACTERS, 'character');
  throw tooLarge('name-too-long', `The names have ${count(total, 'character')} together; the limit is ${limit}.`);
}

/** A result has an entry for each model in each group. */
const VERDICTS_PER_MODEL = 5;

export function checkGroupCount(groups: number, models: number, { maxModels }: Limits): void {
  const most = VERDICTS_PER_MODEL * maxModels;
  if (groups * models <= most) return;
  throw tooLarge(
    'too-many-groups',
    `A verdict on each model in each of ${count(groups, 'group')} passes the limit of ${count(most, 'verdict')} ` +
      `(${VERDICTS_PER_MODEL} times ARGMIN_MAX_MODELS). Report fewer models with candidates. Many small groups may rather be clusters.`,
    { option: 'groupColumn' },
  );
}

export function checkGroupsFit(groups: string[], reported: string[], limits: Limits): void {
  checkGroupCount(groups.length, reported.length, limits);
  checkNameLengths([...groups, ...groups.flatMap(() => reported)]);
}
