import type { MethodName } from '../../../schemas/options.js';
import { bonferroni } from './bonferroni.js';
import { futschik } from './futschik.js';
import { gupta } from './gupta.js';
import { hardmin } from './hardmin.js';
import { mcs } from './mcs.js';
import { nonsplit } from './nonsplit.js';
import { rank } from './rank.js';
import { sequential } from './sequential.js';
import type { Method, Offer, ResolvedOptions } from './shared/method.js';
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

/** For any question but a race. */
export function testOf({ method }: ResolvedOptions): Method {
  return TESTS[method as keyof typeof TESTS];
}
