import type { Options } from '../../schemas/options.js';
import { Random } from '../engine/math/random.js';
import { checkSize, DEFAULT_LIMITS } from '../engine/question/limits.js';
import type { RaceOptions } from '../engine/sequential/race.js';
import { badData, badRequest } from '../errors.js';
import { checkOptions } from '../input/options.js';
import { readLosses } from '../input/read.js';
import { count, nearest, quote } from '../wording.js';

/** One evaluation. `sample` is a position in the samples as they were given. */
export interface PaidValue {
  model: string;
  sample: number;
  value: number;
}

export interface RaceProgress {
  samplesUsed: number;
  /** The most that it may use. */
  samples: number;
  evaluations: number;
  stillIn: string[];
}

export const RACE_OPTIONS = ['objective', 'alpha', 'seed', 'valueRange', 'plannedSamples'] as const;

export interface RaceRequest<Sample> extends Pick<Options, (typeof RACE_OPTIONS)[number]> {
  models: readonly string[];
  samples: readonly Sample[];
  /** Required, because a race in the wrong direction is paid for before anyone sees it. */
  objective: 'min' | 'max';
  /** Gives one model's value on each sample of the batch, in its order. */
  evaluate(
    model: string,
    batch: Sample[],
    context: { signal?: AbortSignal },
  ): Promise<ArrayLike<number | boolean>> | ArrayLike<number | boolean>;
  /** Samples in each call. Default: 20. */
  batchSize?: number;
  /** Calls under way at once. Default: 1. */
  concurrency?: number;
  /** What `onValues` was given in earlier runs. None of it is evaluated again. */
  paid?: Iterable<PaidValue>;
  /** Gets each call's values, and is awaited before they are used. */
  onValues?(values: PaidValue[]): unknown;
  onProgress?(progress: RaceProgress): void;
  signal?: AbortSignal;
}

const OWN_KEYS = [
  'models',
  'samples',
  'evaluate',
  'batchSize',
  'concurrency',
  'paid',
  'onValues',
  'onProgress',
  'signal',
];
const KEYS = [...OWN_KEYS, ...RACE_OPTIONS];

function invalid(option: string, expected: string): Error {
  return badRequest('invalid-option', `${option} must be ${expected}.`, { option });
}

function wholeNumber(option: string, value: unknown): number {
  if (Number.isSafeInteger(value) && (value as number) > 0) return value as number;
  throw invalid(option, 'a whole number from 1');
}

/** The positions of the samples, in the order in which a race takes them. */
export function orderOf(samples: number, seed: number): number[] {
  return [...new Random(seed, 'race').shuffled(samples)];
}

export function checkValue(value: unknown, model: string, sample: string, [low, high]: number[]): void {
  if (typeof value === 'number' && value >= low && value <= high) return;
  const shown = typeof value === 'string' ? quote(value) : String(value);
  const detail = `The value of ${quote(model)} on ${sample} is ${shown}, and must be a number in the valueRange of ${low} to ${high}.`;
  throw badData('value-out-of-range', detail, { column: model, option: 'valueRange' });
}

/** Refuses, before anything is paid for, what would be refused at the end. */
export function checkRequest<Sample>(request: RaceRequest<Sample>): {
  options: RaceOptions;
  batchSize: number;
  concurrency: number;
} {
  const { models, samples, evaluate, objective, plannedSamples = 0, batchSize = 20, concurrency = 1 } = request;
  const unknown = Object.keys(request).find((key) => !KEYS.includes(key));
  if (unknown)
    throw badRequest(
      'unknown-option',
      `A race has no option ${quote(unknown)}. The nearest is "${nearest(unknown, KEYS)}".`,
    );
  if (objective === undefined) {
    throw badRequest('missing-option', 'A race needs objective: min if lower values are better, or max.', {
      option: 'objective',
      choices: ['min', 'max'],
    });
  }
  if (!Array.isArray(models)) throw invalid('models', 'a list of names');
  if (!Array.isArray(samples) || samples.length === 0) throw invalid('samples', 'a list that is not empty');
  if (typeof evaluate !== 'function') throw invalid('evaluate', 'a function');
  const given = checkOptions(Object.fromEntries(RACE_OPTIONS.map((option) => [option, request[option]])));
  if (plannedSamples > samples.length)
    throw invalid('plannedSamples', `at most the ${count(samples.length, 'sample')} that there are`);
  checkSize(plannedSamples || samples.length, models.length, DEFAULT_LIMITS);
  const losses = [models.map(() => given.valueRange?.[0] ?? 0)];
  const { options } = readLosses({ ...given, method: 'sequential', models: [...models], losses }, DEFAULT_LIMITS);
  return {
    options: options as RaceOptions,
    batchSize: wholeNumber('batchSize', batchSize),
    concurrency: wholeNumber('concurrency', concurrency),
  };
}
