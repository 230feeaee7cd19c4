import type { MethodName } from '../../../schemas/options.js';
import { bonferroni } from './bonferroni.js';
import { futschik } from './futschik.js';
import { gupta } from './gupta.js';
import { hardmin } from './hardmin.js';
import { mcs } from './mcs.js';
import { nonsplit } from './nonsplit.js';
import { rank } from './rank.js';
import type { Method } from './shared/method.js';
import { softmin } from './softmin.js';
import { softminCalibrated } from './softmin-calibrated.js';
import { split } from './split.js';

/** The one table that dispatches the methods, resolves their options and describes them. */
export const METHODS: Record<MethodName, Method> = {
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
