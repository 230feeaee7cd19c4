import type { CheckedOptions, MethodName } from '../../../schemas/options.js';
import { LEAST_SAMPLES } from '../question/check-matrix.js';
import { bonferroni } from './bonferroni.js';
import { futschik } from './futschik.js';
import { gupta } from './gupta.js';
import { hardmin } from './hardmin.js';
import { mcs } from './mcs.js';
import { nonsplit } from './nonsplit.js';
import { rank } from './rank.js';
import { sequential } from './sequential.js';
import type { Method, Offer, ResolvedOptions, Traits } from './shared/method.js';
import { softmin } from './softmin.js';
import { softminCalibrated } from './softmin-calibrated.js';
import { split } from './split.js';

const TESTS: Record<Exclude<MethodName, 'sequential'>, Method> = {
  softmin,
  'softmin-calibrated': softminCalibrated,
  bonferroni,
  rank,
  mcs,
  gupta,
  futschik,
  split,
  hardmin,
  nonsplit,
};

/** The one table that resolves the methods' options and describes them. */
export const METHODS: Record<MethodName, Offer> = { ...TESTS, sequential };

const OF_TESTS: Traits = {
  procedure: 'tests',
  leastSamples: LEAST_SAMPLES,
  needsCompleteRows: true,
  testsModelsApart: true,
  takesClusters: true,
  givesBounds: true,
};

/** A request that names no method gets one of the tests, whichever the operator prefers. */
export function traitsOf({ method }: Pick<CheckedOptions, 'method'>): Traits {
  return (method && METHODS[method].traits) ?? OF_TESTS;
}

/** For a question whose procedure is `tests`. */
export function testOf({ method }: ResolvedOptions): Method {
  return TESTS[method as keyof typeof TESTS];
}
