// Battles as Bradley-Terry ratings.
import { quoteSome } from '../../wording.js';
import { unitFinder } from '../design/units.js';
import { Random } from '../math/random.js';
import { allocateMatrix, columnOf } from '../matrix.js';
import { chanceOf, fitStrengths } from './bradley-terry.js';
import { Draws } from './draws.js';
import { multiplyRows, solvingWork } from './laplacian.js';
import { Connections, fewMeetings, loneMeetings } from './links.js';
import type { Fault, Observed, Score, Scored } from './score.js';

const [CENTRE, POINTS] = [1000, 400 / Math.LN10];
/** In the Laplacian, that of a battle between equals. */
const EVEN_WEIGHT = 1 / 4;
/** Less of a win than this leaves a rating as good as infinite. */
const LEAST_WIN = 1e-6;
/** Past so many cells, battles share rows. With 2,000 rows, that moves a standard error by about 1.6%. */
const TABLE = { cells: 1e6, leastRows: 2000 };

interface Tally {
  /** What a won against b is at `a * p + b`. */
  wins: Float64Array;
  counts: number[];
  draws: Draws;
}

function tally({ matrix: { models }, observed, marks }: Scored, rows: Uint32Array): Tally {
  const { first, second, share } = observed as Required<Observed>;
  const size = models.length;
  const [wins, counts] = [new Float64Array(size * size), models.map(() => 0)];
  const draws = new Draws(size, marks, 'battle');
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    wins[first[row] * size + second[row]] += share[row];
    wins[second[row] * size + first[row]] += 1 - share[row];
    counts[first[row]]++;
    counts[second[row]]++;
    draws.add(first[row], row);
    draws.add(second[row], row);
  }
  return { wins, counts, draws };
}

/** The models to which a chain of such steps leads from the first. */
function reachedBy(size: number, leads: (from: number, to: number) => boolean): Set<number> {
  const reached = new Set([0]);
  for (const from of reached) for (let to = 0; to < size; to++) if (leads(from, to)) reached.add(to);
  return reached;
}

/** Ratings are finite only if a chain of wins leads from each model to each other. */
function infiniteRating(models: string[], wins: Float64Array): Fault | undefined {
  const size = models.length;
  const beats = (a: number, b: number): boolean => wins[a * size + b] >= LEAST_WIN;
  const [below, above] = [reachedBy(size, beats), reachedBy(size, (a, b) => beats(b, a))];
  if (below.size + above.size === 2 * size) return undefined;
  const neverWins = (model: number): boolean => (below.size < size ? below.has(model) : !above.has(model));
  const [weak, strong] = [true, false].map((isWeak) => models.filter((_, model) => neverWins(model) === isWeak));
  const [few, deed] = weak.length < strong.length ? [weak, 'win'] : [strong, 'lose'];
  const who =
    few.length > 1 ? `${quoteSome(few)} never ${deed} against the other models` : `${quoteSome(few)} never ${deed}s`;
  const advice = 'Add battles, or leave such a model out of both columns with where.';
  return { code: 'infinite-rating', cause: `${who}, not even by a tie, so no finite rating fits.`, advice };
}

function mostRows({ matrix: { samples, models } }: Scored, battles: number): number {
  return Math.max(TABLE.leastRows, Math.floor((TABLE.cells / models.length) * (battles / samples)));
}

/** The row of the table for each battle: its cluster's or its own, or one drawn by lot if those are too many. */
function placesOf(scored: Scored, rows: Uint32Array): { places: Uint32Array; length: number; count: number } {
  const cluster = scored.marks?.cluster;
  const { unitOf, count } = cluster
    ? unitFinder({ cluster })(rows)
    : { unitOf: rows.map((_, at) => at), count: rows.length };
  const length = Math.min(count, mostRows(scored, rows.length));
  if (length === count) return { places: unitOf, length, count };
  // In turn would not do: in a file that is sorted by outcome, each row would get its fair share, and no noise.
  const lots = new Random(0, 'buckets').shuffled(count);
  return { places: unitOf.map((unit) => lots[unit] % length), length, count };
}

export const ratings: Score = {
  solves: true,
  mostRows,
  work: ({ matrix: { models } }, rows) => solvingWork(rows, models.length, 10),

  faultIn(scored, rows) {
    const { models } = scored.matrix;
    const [{ first, second }, sets] = [scored.observed as Required<Observed>, new Connections(models)];
    for (let at = 0; at < rows.length; at++) sets.join(first[rows[at]], second[rows[at]]);
    const apart = sets.fault('battle');
    if (apart) return apart;
    const { wins, draws } = tally(scored, rows);
    return infiniteRating(models, wins) ?? loneMeetings(models, draws);
  },

  estimate(scored, rows) {
    const { models } = scored.matrix;
    const { first, second, share } = scored.observed as Required<Observed>;
    const { wins, counts, draws } = tally(scored, rows);
    const { strengths, hessian } = fitStrengths(wins, models.length);
    const { places, length, count } = placesOf(scored, rows);
    const [table, sizes] = [allocateMatrix(length, models), new Float64Array(length)];
    for (let at = 0; at < rows.length; at++) {
      const [row, place] = [rows[at], places[at]];
      const surprise = share[row] - chanceOf(strengths[first[row]] - strengths[second[row]]);
      table.values[first[row] * length + place] += surprise;
      table.values[second[row] * length + place] -= surprise;
      sizes[place]++;
    }
    const inverse = hessian.pseudoInverse();
    multiplyRows(table, inverse);
    // A cluster's row is the mean of its battles' pseudo-values, and weighs as many as they are.
    const weight = scored.marks?.cluster && sizes;
    const scores = Array.from(strengths, (strength) => Number((CENTRE + POINTS * strength).toFixed(9)));
    for (const model of models.keys()) {
      const values = columnOf(table, model);
      for (let place = 0; place < length; place++)
        values[place] = scores[model] + POINTS * (weight ? rows.length / weight[place] : length) * values[place];
    }
    const warnings = fewMeetings(models, draws, inverse, EVEN_WEIGHT);
    return { matrix: table, marks: weight && { weight }, scores, counts, draws: count, warnings };
  },
};
