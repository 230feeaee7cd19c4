import type { DistinctModels } from '../differences/distinct-models.js';
import type { OptionsWith } from '../methods/shared/method.js';
import type { Contest } from './contest.js';
import type { DrawnTiles } from './drawn-tiles.js';
import type { Folds } from './folds.js';
import { lineUp } from './lineup.js';
import { Screen } from './screen.js';
import { areStable } from './stability.js';
import { sweep } from './sweep.js';
import { drawTriples } from './triples.js';

export type TuningOptions = OptionsWith<
  'lambda' | 'lambdaConstant' | 'lambdaGrowth' | 'stabilityThreshold' | 'stabilitySamples'
>;

/** What the batches of one matrix have in common. */
export interface Shared {
  folds?: Folds;
  /** The search is screened only with these. */
  tiles?: DrawnTiles;
}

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
  { folds, tiles }: Shared,
): void {
  const { lambdaGrowth, stabilityThreshold, stabilitySamples, seed } = options;
  const ceiling = distinct.samples ** 5;
  const screen = tiles && new Screen(distinct, contests, stabilityThreshold, tiles);
  let searches = contests.map((contest, index) => ({ index, contest, lambda: tuned[index].lambda }));
  for (let step = 1; searches.length > 0; step++) {
    for (const search of searches) {
      search.lambda *= lambdaGrowth;
      tuned[search.index].lambdaCapped = search.lambda >= ceiling;
    }
    searches = searches.filter(({ lambda }) => lambda < ceiling);
    const triples = drawTriples(distinct.samples, stabilitySamples, seed, step, folds);
    const stable = screen?.verdicts(searches, triples.j, step) ?? [];
    const open = [...searches.keys()].filter((at) => stable[at] === undefined);
    const lineups = open.map((at) => lineUp(searches[at].contest, searches[at].lambda, true));
    for (const [at, isStable] of areStable(distinct, lineups, triples, stabilityThreshold, folds).entries()) {
      stable[open[at]] = isStable;
      // A rival dropped at this lambda stays dropped at every larger one.
      searches[open[at]].contest = lineups[at];
    }
    searches = searches.filter((_, at) => stable[at]);
    for (const { index, lambda } of searches) tuned[index].lambda = lambda;
  }
}

export function tune(
  distinct: DistinctModels,
  contests: Contest[],
  options: TuningOptions,
  shared: Shared = {},
): Tuned[] {
  const [{ lambda, lambdaConstant }, { folds }] = [options, shared];
  const starts =
    typeof lambda === 'number' ? contests.map(() => lambda) : initialLambdas(distinct, contests, lambdaConstant, folds);
  const tuned = starts.map((start) => ({ lambda: start, lambdaCapped: false }));
  if (lambda === 'auto') grow(distinct, contests, tuned, options, shared);
  return tuned;
}
