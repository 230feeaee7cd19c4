// The options and checks that softmin shares with its hardmin ablation.
import { badRequest } from '../../errors.js';
import { count } from '../../wording.js';
import type { DistinctModels } from '../differences/distinct-models.js';
import type { Evidence, OptionsWith, Shape } from '../methods/shared/method.js';
import type { Contest } from './contest.js';
import { evidenceOf } from './evidence.js';
import { cutFolds, type Folds } from './folds.js';
import { lineUp } from './lineup.js';
import { type Swept, sweep } from './sweep.js';

export type FoldOptions = OptionsWith<'folds' | 'shuffle' | 'variance' | 'standardize'>;

export const FOLD_DEFAULTS = { folds: 'loo', shuffle: true, variance: 'pooled', standardize: true } as const;

export function checkFolds({ folds, variance }: FoldOptions, { samples }: Shape): void {
  if (folds !== 'loo' && folds > samples) {
    throw badRequest('invalid-option', `folds is ${folds}, but there are only ${count(samples, 'sample')}.`, {
      option: 'folds',
    });
  }
  if (variance === 'within-fold' && (folds === 'loo' || 2 * folds > samples)) {
    throw badRequest(
      'invalid-option',
      `variance=within-fold needs two samples in every fold, and folds=${folds} on ${count(samples, 'sample')} ` +
        'leaves fewer. Set folds to at most half the samples, or use variance=pooled.',
      { option: 'folds' },
    );
  }
}

/** As many folds as samples is leave-one-out. */
export function prepareFolds(distinct: DistinctModels, { folds, shuffle, seed }: FoldOptions): Folds | undefined {
  return folds === 'loo' || folds === distinct.samples
    ? undefined
    : cutFolds(distinct, folds, shuffle ? seed : undefined);
}

/** The root of the folds' average variance: the second estimator of the paper's variance appendix. */
function withinFoldSd({ moments: { unit }, foldMoments }: Swept): number {
  return unit * Math.sqrt(foldMoments.reduce((total, { sd }) => total + (sd / unit) ** 2, 0) / foldMoments.length);
}

/** Algorithm 1, given each contest's lambda. */
export function crossValidate(
  distinct: DistinctModels,
  contests: Contest[],
  lambdas: number[],
  { variance }: FoldOptions,
  folds?: Folds,
): Evidence[] {
  const byFold = variance === 'within-fold';
  const lineups = contests.map((contest, index) => lineUp(contest, lambdas[index]));
  return sweep(distinct, lineups, { folds, byFold }).map((swept, index) =>
    evidenceOf(distinct, contests[index], lineups[index], swept, byFold ? withinFoldSd(swept) : undefined),
  );
}
