import type { DistinctModels } from '../differences/distinct-models.js';
import { RESCALED, TALLY } from '../kernel/layout.js';
import { loadTile, padColumn, padded } from '../kernel/tiles.js';
import { Moments } from '../math/moments.js';
import { byWay } from './by-way.js';
import type { Folds } from './folds.js';
import type { Lineup } from './lineup.js';
import { Mixer } from './mixer.js';
import type { HeldOut } from './records.js';
import { isTabulated, sweepBits } from './tabulated.js';

export interface SweepOptions {
  folds?: Folds;
  /** Take the weights from all rows, holding nothing out. */
  nonsplit?: boolean;
  /** Divide each leave-one-out mean by its own standard deviation. */
  rescaled?: boolean;
  /** Also keep the moments of each fold. */
  byFold?: boolean;
}

/** What is left of y, the weighted differences, after all rows. */
export interface Swept {
  moments: Moments;
  foldMoments: Moments[];
  /** The average weight of each rival in the lineup, its copies together. It may be 0 for one too light to be shown. */
  weights: number[];
  /** The expectation of y is at most the model's gap times this: the sizes of the rivals' scales, by their weights. */
  stretch: number;
}

function loadDrifts(
  tile: Float64Array,
  { sizes, foldOfRow, drifts }: Folds,
  models: number[],
  from: number,
  rows: number,
): void {
  const stride = padded(rows);
  for (const model of models) {
    for (let row = 0; row < rows; row++) {
      tile[model * stride + row] = drifts[model * sizes.length + foldOfRow[from + row]];
    }
    padColumn(tile, model, rows);
  }
}

/** With one rival left its weight is 1 and y is its D, whose moments are known. */
function closedForm({ terms, leader }: Lineup, samples: number): Swept {
  const moments = Moments.known(samples, terms.means[leader], terms.sds[leader]);
  return { moments, foldMoments: [], weights: [1], stretch: Math.abs(terms.scales[leader]) };
}

function heldOutFor({ samples }: DistinctModels, { folds, nonsplit }: SweepOptions): HeldOut {
  return folds
    ? { content: 'centred', pull: 1, share: 1 }
    : { content: 'losses', pull: nonsplit ? 0 : 1 / (samples - 1), share: 1 };
}

function sweepInKernel(distinct: DistinctModels, lineups: Lineup[], options: SweepOptions): Swept[] {
  const { folds, rescaled, byFold } = options;
  const n = distinct.samples;
  const mixer = new Mixer(distinct, lineups, folds ? 1 : 0, heldOutFor(distinct, options));
  const held = folds ? mixer.held[0] : mixer.values;
  const tallies = lineups.map(({ unit }) => ({
    moments: new Moments(unit),
    foldMoments: Array.from(byFold && folds ? folds.sizes : [], () => new Moments(unit)),
  }));
  for (let from = 0; from < n; from += mixer.height) {
    const rows = Math.min(mixer.height, n - from);
    loadTile(mixer.values, distinct, mixer.models, from, rows);
    if (folds) loadDrifts(held, folds, mixer.models, from, rows);
    for (const [index, { moments, foldMoments }] of tallies.entries()) {
      const y = mixer.mix(index, held, rows, TALLY | (rescaled ? RESCALED : 0));
      moments.add(y, 0, rows);
      if (!byFold || !folds) continue;
      for (let row = 0; row < rows; row++) foldMoments[folds.foldOfRow[from + row]].add(y, row, row + 1);
    }
  }
  return lineups.map(({ rivals, terms }, index) => {
    const weights = mixer.averageWeights(index);
    const stretch = rivals.reduce((sum, rival, at) => sum + weights[at] * Math.abs(terms.scales[rival]), 0);
    return { ...tallies[index], weights, stretch };
  });
}

/** Steps 2 and 3 of Algorithm 1 for a batch of lineups, in one pass over the matrix. */
export function sweep(distinct: DistinctModels, lineups: Lineup[], options: SweepOptions): Swept[] {
  const { folds, byFold, rescaled } = options;
  const known = (some: Lineup[]): Swept[] => some.map((lineup) => closedForm(lineup, distinct.samples));
  const general = (some: Lineup[]): Swept[] => sweepInKernel(distinct, some, options);
  const tabulated = (some: Lineup[]): Swept[] =>
    sweepBits(distinct, some, heldOutFor(distinct, options).pull, rescaled ? RESCALED : 0).map((swept) => ({
      ...swept,
      foldMoments: [],
    }));
  return byWay(lineups, (lineup) => {
    if (lineup.rivals.length === 1 && !byFold) return known;
    return !folds && isTabulated(distinct, lineup) ? tabulated : general;
  });
}
