// Section 5.2: how much one replaced sample changes y, beside the spread of y.

import { type DistinctModels, lossesOf, meanOf, pickLosses } from '../differences/distinct-models.js';
import { CORRECTION_DEGREE, FULL_RANGE } from '../kernel/layout.js';
import { padColumn, padded } from '../kernel/tiles.js';
import { Moments } from '../math/moments.js';
import { byWay } from './by-way.js';
import type { Folds } from './folds.js';
import type { Lineup } from './lineup.js';
import { Mixer } from './mixer.js';
import { degreeFor } from './records.js';
import { cycleOf, type Triples } from './triples.js';

interface Tally {
  y: Moments;
  changes: Moments;
}

function talliesFor(lineups: Lineup[]): Tally[] {
  return lineups.map(({ unit }) => ({ y: new Moments(unit), changes: new Moments(unit) }));
}

/** Fills one model's column in each tile: row j, and how far the mean falls without j, without j and k, and j and i. */
function gather(
  mixer: Mixer,
  distinct: DistinctModels,
  model: number,
  { j, i, k }: Triples,
  from: number,
  rows: number,
  folds?: Folds,
): void {
  const { values, held } = mixer;
  const [withoutJ, withoutJK, withoutJI] = held;
  const losses = lossesOf(distinct, model);
  const mean = meanOf(distinct, model);
  for (let row = from, at = model * padded(rows); row < from + rows; row++, at++) {
    const loss = losses[j[row]];
    const fold = folds ? folds.foldOfRow[j[row]] : 0;
    const outside = distinct.samples - (folds ? folds.sizes[fold] : 1);
    const heldOut = folds ? folds.drifts[model * folds.sizes.length + fold] * outside : loss - mean;
    const share = 1 / (outside - 1);
    values[at] = loss;
    withoutJ[at] = heldOut / outside;
    withoutJK[at] = (heldOut + (losses[k[row]] - mean)) * share;
    withoutJI[at] = (heldOut + (losses[i[row]] - mean)) * share;
  }
  for (const tile of [values, ...held]) padColumn(tile, model, rows);
}

/** The general way: three weighted averages for each drawn row. */
function mixThrice(distinct: DistinctModels, lineups: Lineup[], triples: Triples, folds?: Folds): Tally[] {
  const mixer = new Mixer(distinct, lineups, 3, { content: 'centred', pull: 1, share: 1 });
  const [withoutJ, withoutJK, withoutJI] = mixer.held;
  const tallies = talliesFor(lineups);
  const { changes } = mixer;
  for (let from = 0; from < triples.j.length; from += mixer.height) {
    const rows = Math.min(mixer.height, triples.j.length - from);
    for (const model of mixer.models) gather(mixer, distinct, model, triples, from, rows, folds);
    for (const [index, tally] of tallies.entries()) {
      mixer.centreValues(index, false);
      tally.y.add(mixer.mix(index, withoutJ, rows), 0, rows);
      mixer.centreValues(index, true);
      changes.set(mixer.mix(index, withoutJK, rows));
      const other = mixer.mix(index, withoutJI, rows);
      for (let row = 0; row < rows; row++) changes[row] -= other[row];
      tally.changes.add(changes, 0, rows);
    }
  }
  return tallies;
}

/** Up to here, a weight without two rows can be taken as the product of a factor for each. */
const MOST_FACTORED_EXPONENT = 20;

/** The degree of the series by which the kernel's `perturb` corrects a weight. Infinite if none will do. */
function correctionDegree({ lambda, largestDrift }: Lineup, samples: number): number {
  const degree = degreeFor((lambda * largestDrift) / (2 * (samples - 1)), 1);
  return degree === FULL_RANGE ? Infinity : degree;
}

/** The quick way, for leave-one-out. */
function perturb(distinct: DistinctModels, lineups: Lineup[], { j: drawn }: Triples): Tally[] {
  const { samples } = distinct;
  const mixer = new Mixer(distinct, lineups, 0, { content: 'losses', pull: 1 / (samples - 2), share: 1 / 2 });
  const tallies = talliesFor(lineups);
  const cycle = cycleOf(drawn);
  const tile = mixer.values;
  for (let from = 0; from < drawn.length; from += mixer.height - 2) {
    const rows = Math.min(mixer.height, cycle.length - from);
    const picked = cycle.subarray(from, from + rows);
    for (const model of mixer.models) {
      pickLosses(distinct, model, picked, tile, model * padded(rows));
      padColumn(tile, model, rows);
    }
    for (const [index, { y, changes }] of tallies.entries()) {
      y.add(mixer.perturb(index, rows, correctionDegree(lineups[index], samples)), 0, rows - 2);
      changes.add(mixer.changes, 0, rows - 2);
    }
  }
  return tallies;
}

/** A lone rival's weight cannot change, so the criterion holds whenever its D varies over the drawn rows. */
function variesOver(
  { values, models, samples }: DistinctModels,
  { model, terms, leader }: Lineup,
  rows: number[],
): boolean {
  const own = models[model] * samples;
  const other = models[leader] * samples;
  const first = values[own + rows[0]] - values[other + rows[0]];
  const noise = Moments.noise(terms.sds[leader], first * terms.scales[leader]) / Math.abs(terms.scales[leader]);
  return rows.some((row) => Math.abs(values[own + row] - values[other + row] - first) > noise);
}

/** Whether n mean(change^2) < threshold var(y) for each lineup. When y does not vary on these rows, it is not so. */
export function areStable(
  distinct: DistinctModels,
  lineups: Lineup[],
  triples: Triples,
  threshold: number,
  folds?: Folds,
): boolean[] {
  const judging =
    (measure: (some: Lineup[]) => Tally[]) =>
    (some: Lineup[]): boolean[] =>
      measure(some).map(({ y, changes }) => distinct.samples * (changes.rootMeanSquare / y.sd) ** 2 < threshold);
  const lone = (some: Lineup[]): boolean[] => some.map((lineup) => variesOver(distinct, lineup, triples.j));
  const quick = judging((some) => perturb(distinct, some, triples));
  const general = judging((some) => mixThrice(distinct, some, triples, folds));
  return byWay(lineups, (lineup) => {
    if (lineup.rivals.length === 1) return lone;
    if (folds || lineup.lambda * lineup.largestDrift >= MOST_FACTORED_EXPONENT) return general;
    return correctionDegree(lineup, distinct.samples) <= CORRECTION_DEGREE ? quick : general;
  });
}
