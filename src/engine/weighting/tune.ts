import type { DistinctModels } from '../differences/distinct-models.js';
import type { OptionsWith } from '../methods/shared/method.js';
import type { Contest } from './contest.js';
import type { Folds } from './folds.js';
import { lineUp } from './lineup.js';
import { areStable } from './stability.js';
import { sweep } from './sweep.js';
import { drawTriples } from './triples.js';

export type TuningOptions = OptionsWith<
  'lambda' | 'lambdaConstant' | 'lambdaGrowth' | 'stabilityThreshold' | 'stabilitySamples'
>;

export interface Tuned {
  lambda: number;
  lambdaCapped: boolean;
}

/** sqrt(n) / (constant sd(h)), where h is each row's D at its strongest out-of-fold rival (the paper's lambda_0). */
function initialLambdas(distinct: DistinctModels, contests: Contest[], constant: number, folds?: Folds): number[] {
  const lineups = contests.map((contest) => lineUp(contest, Infinity));
  return sweep(distinct, lineups, { folds }).map(
    ({ moments }) => Math.sqrt(distinct.samples) / (constant * (moments.sd || 1)),
  );
}

/** Section 5.1: grows each lambda while the next is stable. The batch moves in step, and so shares each draw. */
function grow(
  distinct: DistinctModels,
  contests: Contest[],
  tuned: Tuned[],
  options: TuningOptions,
  folds?: Folds,
): void {
  const { lambdaGrowth, stabilityThreshold, stabilitySamples, seed } = options;
  const ceiling = distinct.samples ** 5;
  let searches = contests.map((contest, index) => ({ contest, state: tuned[index] }));
  for (let step = 1; searches.length > 0; step++) {
    for (const { state } of searches) state.lambdaCapped = state.lambda * lambdaGrowth >= ceiling;
    searches = searches.filter(({ state }) => !state.lambdaCapped);
    const lineups = searches.map(({ contest, state }) => lineUp(contest, state.lambda * lambdaGrowth, true));
    const triples = drawTriples(distinct.samples, stabilitySamples, seed, step, folds);
    const stable = areStable(distinct, lineups, triples, stabilityThreshold, folds);
    // A rival dropped at this lambda stays dropped at every larger one.
    for (const [index, search] of searches.entries()) search.contest = lineups[index];
    searches = searches.filter((_, index) => stable[index]);
    for (const { state } of searches) state.lambda *= lambdaGrowth;
  }
}

export function tune(distinct: DistinctModels, contests: Contest[], options: TuningOptions, folds?: Folds): Tuned[] {
  const { lambda, lambdaConstant } = options;
  const starts =
    typeof lambda === 'number' ? contests.map(() => lambda) : initialLambdas(distinct, contests, lambdaConstant, folds);
  const tuned = starts.map((start) => ({ lambda: start, lambdaCapped: false }));
  if (lambda === 'auto') grow(distinct, contests, tuned, options, folds);
  return tuned;
}
