import { padColumn, padded } from '../kernel/tiles.js';
import { Moments } from '../math/moments.js';
import { lossesOf, meanOf, type Study } from '../study.js';
import type { Contest } from './contest.js';
import type { Folds } from './folds.js';
import type { Lineup } from './lineup.js';
import { Mixer } from './mixer.js';
import type { Triples } from './triples.js';

/** The contest with its drifts widened to cover holding out one more row beside a fold. */
export function withOneMoreOut({ model, rivals }: Contest, samples: number, folds?: Folds): Contest {
  const outside = samples - (folds ? Math.ceil(samples / folds.sizes.length) : 1);
  const rest = Math.max(1, outside - 1);
  return {
    model,
    rivals: rivals.map((rival) => ({ ...rival, drift: (rival.drift * (rest + 1) + rival.reach) / rest })),
  };
}

/** Fills one model's column in each tile: row j, and how far the mean falls without j, without j and k, and j and i. */
function gather(
  mixer: Mixer,
  study: Study,
  model: number,
  triples: Triples,
  from: number,
  rows: number,
  folds?: Folds,
): void {
  const { values, held } = mixer;
  const [withoutJ, withoutJK, withoutJI] = held;
  const losses = lossesOf(study, model);
  const mean = meanOf(study, model);
  const { j, i, k } = triples;
  for (let row = from, at = model * padded(rows); row < from + rows; row++, at++) {
    const loss = losses[j[row]];
    const fold = folds ? folds.foldOfRow[j[row]] : 0;
    const outside = study.samples - (folds ? folds.sizes[fold] : 1);
    const heldOut = folds ? folds.drifts[model * folds.sizes.length + fold] * outside : loss - mean;
    const share = 1 / (outside - 1);
    values[at] = loss;
    withoutJ[at] = heldOut / outside;
    withoutJK[at] = (heldOut + (losses[k[row]] - mean)) * share;
    withoutJI[at] = (heldOut + (losses[i[row]] - mean)) * share;
  }
  for (const tile of [values, ...held]) padColumn(tile, model, rows);
}

function modelsIn(study: Study, lineups: Lineup[]): number[] {
  const needed = new Uint8Array(study.models.length);
  for (const { model, rivals } of lineups) {
    needed[model] = 1;
    for (const rival of rivals) needed[rival.model] = 1;
  }
  return [...needed.keys()].filter((model) => needed[model]);
}

/** n mean(change^2) / var(y) over the drawn rows: the two sides of the paper's stability criterion. */
function instabilities(study: Study, lineups: Lineup[], triples: Triples, folds?: Folds): number[] {
  const mixer = new Mixer(study, lineups, 3, 1, false);
  const [withoutJ, withoutJK, withoutJI] = mixer.held;
  const models = modelsIn(study, lineups);
  const tallies = lineups.map(({ unit }) => ({ y: new Moments(unit), changes: new Moments(unit) }));
  const changes = new Float64Array(mixer.height);
  for (let from = 0; from < triples.j.length; from += mixer.height) {
    const rows = Math.min(mixer.height, triples.j.length - from);
    for (const model of models) gather(mixer, study, model, triples, from, rows, folds);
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
  return tallies.map(({ y, changes }) => study.samples * (changes.rootMeanSquare / y.sd) ** 2);
}

/** A lone rival's weight cannot change, so the criterion holds whenever its D varies over the drawn rows. */
function variesOver(study: Study, { model, leader }: Lineup, rows: number[]): boolean {
  const { values, models, samples } = study;
  const [own, other] = [models[model] * samples, models[leader.model] * samples];
  const first = values[own + rows[0]] - values[other + rows[0]];
  const noise = Moments.noise(leader.sd, first * leader.scale) / Math.abs(leader.scale);
  return rows.some((row) => Math.abs(values[own + row] - values[other + row] - first) > noise);
}

/** Whether each lineup's lambda is stable on these rows. When y does not vary there, it is not. */
export function areStable(
  study: Study,
  lineups: Lineup[],
  triples: Triples,
  threshold: number,
  folds?: Folds,
): boolean[] {
  const open = lineups.filter(({ rivals }) => rivals.length > 1);
  const measured = open.length > 0 ? instabilities(study, open, triples, folds) : [];
  return lineups.map((lineup) =>
    lineup.rivals.length > 1 ? measured[open.indexOf(lineup)] < threshold : variesOver(study, lineup, triples.j),
  );
}
