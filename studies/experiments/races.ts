// A race's level when it is looked at after every row, and what it saves on real leaderboards.
import type { Random } from '../../src/engine/math/random.js';
import { columnOf, type LossMatrix } from '../../src/engine/matrix.js';
import { matrixOf } from '../landscapes.js';
import { type Population, populations } from '../populations.js';
import { ask, type Cell, grid, type Study } from '../study.js';

const BATCH = 20;
const LOOKS = [10, 100, 1000, 5000];

/** In each, all models have the same expected loss. */
const KINDS: Record<string, (random: Random, model: number) => number> = {
  uniform: (random) => random.uniform(),
  '0/1': (random) => Number(random.uniform() < 0.3),
  skewed: (random) => random.uniform() ** 6,
  'rare 0/1': (random) => Number(random.uniform() < 0.01),
  'steady beside rare 0/1': (random, model) => (model === 0 ? 0.05 : Number(random.uniform() < 0.05)),
};

function levelCell(kind: string, p: number): Cell {
  return {
    setting: { setting: kind, p },
    repeats: p > 5 && !kind.startsWith('steady') ? 400 : 2000,
    measure(random) {
      const matrix = matrixOf(LOOKS[LOOKS.length - 1], p, (row) => {
        for (let model = 0; model < p; model++) row[model] = KINDS[kind](random, model);
      });
      const watched = ask(matrix, { method: 'sequential' }).models.slice(0, kind.startsWith('steady') ? 1 : p);
      const outBy = (rows: number): number =>
        watched.filter(({ excludedAt }) => (excludedAt ?? Infinity) <= rows).length / watched.length;
      return { sequential: Object.fromEntries(LOOKS.map((rows) => [`excludedBy${rows}`, outBy(rows)])) };
    },
  };
}

/** What a race is for: a method for a fixed number of samples, asked again every 50 rows. */
const askedAgain: Cell = {
  setting: { setting: '0/1, asked every 50 rows', p: 5 },
  repeats: 400,
  measure(random) {
    const rows = Array.from({ length: 1000 }, () => Array.from({ length: 5 }, () => KINDS['0/1'](random, 0)));
    const dropped = new Set<string>();
    for (let n = 50; n <= rows.length; n += 50) {
      const { models } = ask(
        matrixOf(n, 5, (row, sample) => row.set(rows[sample])),
        {},
      );
      for (const { name, included } of models) if (!included) dropped.add(name);
    }
    return { softmin: { excludedBy1000: dropped.size / 5 } };
  },
};

/**
 * After Arnold, Gavrilopoulos, Schulz and Ziegel's sequential model confidence sets, without their closure: a wealth
 * for each pair, with the race's own bets, and a model is out when the average of its wealths reaches 1 / alpha.
 */
function pairwiseExits(matrix: LossMatrix, range: number): (number | null)[] {
  const columns = matrix.models.map((_, model) => columnOf(matrix, model));
  const pairs = columns.map(() => columns.map(() => ({ sum: 0, squares: 0.25, wealth: 1 })));
  const exits: (number | null)[] = columns.map(() => null);
  let live = [...columns.keys()];
  for (let row = 0; row < matrix.samples && live.length > 1; row++) {
    for (const model of live) {
      for (const rival of live) {
        const [pair, difference] = [pairs[model][rival], (columns[model][row] - columns[rival][row]) / range];
        pair.wealth *= 1 + Math.min(0.75, Math.max(0, pair.sum / pair.squares)) * difference;
        pair.sum += difference;
        pair.squares += difference * difference;
      }
      // Its wealth against itself stays 1.
      if (pairs[model].reduce((total, { wealth }) => total + wealth, -1) / (columns.length - 1) >= 20)
        exits[model] = row + 1;
    }
    live = live.filter((model) => exits[model] === null);
  }
  return exits;
}

/** Evaluations are paid for by the batch, and stop when one model is left. */
function outcomeOf(exits: (number | null | undefined)[], samples: number): { size: number; saved: number } {
  const size = exits.filter((exit) => !exit).length;
  const end = size > 1 ? samples : Math.max(...exits.map(Number));
  const paid = exits.reduce(
    (sum: number, exit) => sum + Math.min(samples, BATCH * Math.ceil((exit ?? end) / BATCH)),
    0,
  );
  return { size, saved: 1 - paid / (samples * exits.length) };
}

function savingsCell({ name, rows, valueRange = [] }: Population, p = rows[0].length): Cell {
  const n = rows.length;
  return {
    setting: { setting: name, p },
    repeats: 200,
    measure(random) {
      const order = random.shuffled(n);
      const matrix = matrixOf(n, p, (row, sample) => row.set(rows[order[sample]].slice(0, p)));
      const raced = (plannedSamples?: number): Record<string, number> =>
        outcomeOf(
          ask(matrix, { method: 'sequential', valueRange, ...(plannedSamples && { plannedSamples }) }).models.map(
            ({ excludedAt }) => excludedAt,
          ),
          n,
        );
      return {
        'softmin-calibrated': { size: ask(matrix, { method: 'softmin-calibrated' }).confidenceSet.length },
        'pairwise bets': outcomeOf(pairwiseExits(matrix, valueRange[1]), n),
        sequential: raced(),
        'sequential, planned': raced(n),
      };
    },
  };
}

export const races: Study = {
  cells() {
    const real = populations().filter(({ valueRange }) => valueRange);
    return [
      ...grid({ kind: Object.keys(KINDS), p: [2, 5, 20] }).map(({ kind, p }) => levelCell(kind, p)),
      askedAgain,
      ...real.map((population) => ({ ...savingsCell(population), ...(population.name === 'musr' && { repeats: 20 }) })),
      ...real.slice(0, 1).map((gsm) => savingsCell(gsm, 10)),
    ];
  },
  figures: () => ({}),
};
