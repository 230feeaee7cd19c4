// missing=adjust: value = the model's effect + the sample's, by least squares on the cells that there are.
import { marksAt } from '../design/marks.js';
import { allocateMatrix, columnOf, type LossMatrix } from '../matrix.js';
import { Draws } from './draws.js';
import { Laplacian, multiplyRows, solvingWork } from './laplacian.js';
import { Connections, fewMeetings, loneMeetings } from './links.js';
import type { Score, Scored } from './score.js';
import { unevenSamples } from './uneven.js';

/** In the Laplacian, that of a sample which two models have. */
const PAIR_WEIGHT = 1 / 2;

/** How many models each row has, and how many rows each model shares with another. */
function meet({ matrix, marks }: Scored, rows: Uint32Array): { sizes: Uint32Array; shared: Draws; sets: Connections } {
  const { models } = matrix;
  const [sizes, firsts] = [new Uint32Array(rows.length), new Uint32Array(rows.length)];
  const [shared, sets] = [new Draws(models.length, marks, 'shared sample'), new Connections(models)];
  for (const model of models.keys()) {
    const values = columnOf(matrix, model);
    for (let at = 0, joined = -1; at < rows.length; at++) {
      if (Number.isNaN(values[rows[at]])) continue;
      if (sizes[at]++ === 0) firsts[at] = model;
      else {
        shared.add(model, rows[at]);
        if (sizes[at] === 2) shared.add(firsts[at], rows[at]);
        if (firsts[at] !== joined) sets.join(firsts[at], model);
        joined = firsts[at];
      }
    }
  }
  return { sizes, shared, sets };
}

/** Each row links its k models by 1 / k. A row with few holes is counted by those, as a full one less what it lacks. */
function linksOf({ samples, models: { length: size }, values }: LossMatrix, sizes: Uint32Array): Float64Array {
  const [links, lacked, listed] = [new Float64Array(size * size), new Float64Array(size), new Uint32Array(size)];
  let full = 0;
  for (let row = 0; row < samples; row++) {
    const [weight, byHoles] = [1 / sizes[row], 2 * sizes[row] > size];
    let length = 0;
    for (let model = 0; model < size; model++) {
      if (Number.isNaN(values[model * samples + row]) !== byHoles) continue;
      for (let at = 0; at < length; at++) links[model * size + listed[at]] += weight;
      listed[length++] = model;
      if (byHoles) lacked[model] += weight;
    }
    if (byHoles) full += weight;
  }
  for (let a = 0; a < size; a++) for (let b = 0; b < a; b++) links[a * size + b] += full - lacked[a] - lacked[b];
  return links;
}

/** Each row's mean, once each model's effect is taken out. */
function rowMeans(columns: Float64Array[], sizes: Uint32Array, effects?: Float64Array): Float64Array {
  const sums = new Float64Array(sizes.length);
  for (const [model, values] of columns.entries()) {
    const effect = effects?.[model] ?? 0;
    for (let row = 0; row < sums.length; row++) if (!Number.isNaN(values[row])) sums[row] += values[row] - effect;
  }
  return sums.map((sum, row) => sum / sizes[row]);
}

/** For each model, the first with the same values and holes. Rounding in the solve must not tell such models apart. */
function twinsOf(columns: Float64Array[], totals: Float64Array): number[] {
  const areSame = (a: number, b: number): boolean =>
    totals[a] === totals[b] && columns[a].every((value, row) => Object.is(value + 0, columns[b][row] + 0));
  return columns.map((_, model) => columns.findIndex((_, other) => other === model || areSame(other, model)));
}

export const adjusted: Score = {
  solves: true,
  work: ({ matrix: { models } }, rows) => solvingWork(rows, models.length, 1) + 60 * rows * models.length,

  faultIn(scored, rows) {
    const { sets, shared } = meet(scored, rows);
    return sets.fault('shared sample') ?? loneMeetings(scored.matrix.models, shared);
  },

  estimate(scored, rows) {
    const { models } = scored.matrix;
    const { sizes, shared } = meet(scored, rows);
    const table = allocateMatrix(rows.length, models);
    const columns = models.map((_, model) => {
      const [values, column] = [columnOf(scored.matrix, model), columnOf(table, model)];
      for (let at = 0; at < rows.length; at++) column[at] = values[rows[at]];
      return column;
    });
    const [means, totals, counts] = [rowMeans(columns, sizes), new Float64Array(models.length), models.map(() => 0)];
    for (const [model, values] of columns.entries()) {
      for (let row = 0; row < values.length; row++) {
        if (Number.isNaN(values[row])) continue;
        totals[model] += values[row] - means[row];
        counts[model]++;
      }
    }
    const twins = twinsOf(columns, totals);
    const laplacian = new Laplacian(linksOf(table, sizes), models.length);
    const [effects, inverse] = [laplacian.solve(totals), laplacian.pseudoInverse()];
    const levels = rowMeans(columns, sizes, effects);
    const warnings = [
      ...fewMeetings(models, shared, inverse, PAIR_WEIGHT),
      ...unevenSamples(table, { effects, levels, sizes }),
    ];

    for (const [model, values] of columns.entries()) {
      for (let row = 0; row < values.length; row++)
        values[row] = Number.isNaN(values[row]) ? 0 : values[row] - effects[model] - levels[row];
    }
    multiplyRows(table, inverse);
    for (const [model, values] of columns.entries()) {
      for (let row = 0; row < values.length; row++)
        values[row] = effects[model] + levels[row] + rows.length * values[row];
      if (twins[model] < model) values.set(columns[twins[model]]);
    }
    return { matrix: table, marks: marksAt(scored.marks, rows), counts, warnings };
  },
};
