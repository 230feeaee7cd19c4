// Does the level hold on pseudo-values? Real tables are the truths, and their leaders are tied by shuffling them.
import type { CheckedOptions, MetricName } from '../../schemas/options.js';
import type { Result } from '../../schemas/result.js';
import type { Random } from '../../src/engine/math/random.js';
import type { LossMatrix } from '../../src/engine/matrix.js';
import type { Scored } from '../../src/engine/scores/score.js';
import { ArgminError } from '../../src/errors.js';
import { type Battle, mean, ratingsOf, SCORES } from '../../test/oracle/scores.js';
import { findRealData } from '../../test/support/needs.js';
import { matrixOf } from '../landscapes.js';
import { drawFrom, linesOf, type Population, populations } from '../populations.js';
import { ask, type Cell, grid, type Measured, type Study } from '../study.js';

const METHODS = ['softmin-calibrated', 'softmin'] as const;
const [TIED, REPEATS] = [4, 1000];

type Drawn = Omit<Scored, 'options'>;

function lazily<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}

/** `gaps` are the true ones. The first model is a best one. */
function judged({ models, confidenceSet, warnings }: Result, gaps: number[]): Record<string, number> {
  const share = (some: boolean[]): number => mean(some.map(Number));
  return {
    bestExcluded: share(models.filter(({ index }) => gaps[index] < 1e-9).map(({ included }) => !included)),
    firstExcluded: Number(!models[0].included),
    size: confidenceSet.length,
    lowerMissed: share(models.map(({ index, gapAtLeast }) => (gapAtLeast ?? 0) > Math.max(0, gaps[index]))),
    upperMissed: share(models.map(({ index, gapAtMost }) => (gapAtMost ?? Infinity) < gaps[index] - 1e-9)),
    warned: Number(warnings.some(({ code }) => code === 'rare-class' || code === 'uneven-samples')),
  };
}

/** A draw that is refused, as one with a class of one row is, is counted and made again. */
function measured(draw: () => Drawn, options: CheckedOptions, gaps: number[]): Measured {
  for (let refused = 0; ; refused = 1) {
    const { matrix, ...rest } = draw();
    try {
      return Object.fromEntries(
        METHODS.map((method) => [method, { ...judged(ask(matrix, { ...options, method }, rest), gaps), refused }]),
      );
    } catch (error) {
      if (!(error instanceof ArgminError && error.status === 422)) throw error;
    }
  }
}

interface Predicted {
  truth: number[];
  /** A list for each model, the best first. */
  said: number[][];
  gaps: number[];
}

/** "rare damp" keeps one in five of damp's positive rows. Models that beat the leaders' mixture are left out. */
function predicted(folder: string, data: string, metric: MetricName, tied: number): Predicted {
  const all = linesOf(folder, data.replace('rare ', ''));
  const lines = data === 'rare damp' ? all.filter((line, row) => line.truth === '0' || row % 5 === 0) : all;
  const classes = [...new Set(lines.map((line) => line.truth))].sort();
  const read = (text: string): number =>
    data === 'satellite' ? classes.indexOf(text) : metric === 'auc' ? Number(text) : Number(Number(text) >= 0.5);
  const [truth, ...models] = Object.keys(lines[0]).map((name) => lines.map((line) => read(line[name])));
  const ranked = models.map((said) => ({ said, score: SCORES[metric](truth, said) })).sort((a, b) => b.score - a.score);
  const leaders = ranked.slice(0, tied);
  const best = SCORES[metric](
    leaders.flatMap(() => truth),
    leaders.flatMap(({ said }) => said),
  );
  const kept = ranked.filter(({ score }, at) => at < tied || score < best);
  return {
    truth,
    said: kept.map(({ said }) => said),
    gaps: kept.map(({ score }, at) => (at < tied ? 0 : best - score)),
  };
}

function metricCell(folder: string, setting: { data: string; score: MetricName; n: number; tied: number }): Cell {
  const { data, score: metric, n, tied } = setting;
  const population = lazily(() => predicted(folder, data, metric, tied));
  const draw = (random: Random): Drawn => {
    const { truth: all, said } = population();
    const truth = new Float64Array(n);
    const matrix = matrixOf(n, said.length, (values, sample) => {
      const [row, order] = [random.below(all.length), random.shuffled(tied)];
      truth[sample] = all[row];
      for (const model of said.keys()) values[model] = said[order[model] ?? model][row];
    });
    return { matrix, observed: { truth }, classes: { names: [...new Set(all)].map(String), positive: 1 } };
  };
  const byAccuracy = ({ matrix, observed }: Drawn): Measured => {
    const values = matrix.values.map((said, at) => Number(said !== observed?.truth?.[at % n]));
    const { models } = ask({ ...matrix, values }, { method: METHODS[0] });
    return { 'by accuracy': { bestExcluded: Number(!models[0].included) } };
  };
  return {
    setting,
    repeats: REPEATS,
    measure: (random) => ({
      ...measured(() => draw(random), { metric, objective: 'max' }, population().gaps),
      ...(metric === 'balanced-accuracy' && tied === 1 && byAccuracy(draw(random))),
    }),
  };
}

/** Whether a model lacks a sample. `ofOthers` is the others' loss there, and `usual` its average. */
type Lacks = (
  cell: { model: number; sample: number; own: number; ofOthers: number; usual: number },
  random: Random,
) => boolean;

const HOLES: Record<string, Lacks> = {
  '10% of cells': (_, random) => random.uniform() < 0.1,
  'one model has 30 rows': ({ model, sample }) => model === 0 && sample >= 30,
  'each has its own 45%': (_, random) => random.uniform() > 0.45,
  'a rival skips hard rows': ({ model, ofOthers, usual }) => model === TIED - 1 && ofOthers > usual,
  'a rival skips its failures': ({ model, own, usual }, random) =>
    model === TIED - 1 && own > usual && random.uniform() < 0.3,
};

function holesCell(whole: Population, holes: string): Cell {
  const [n, population] = [400, { ...whole, rows: whole.rows.map((row) => row.slice(0, 12)) }];
  const means = whole.means.slice(0, 12);
  const gaps = means.map((own, model) => (model < TIED ? 0 : own - mean(means.slice(0, TIED))));
  const draw = (random: Random): Drawn => {
    const full: LossMatrix = drawFrom(population, random, n, TIED);
    const matrix = matrixOf(n, means.length, (row, sample) => {
      const values = means.map((_, model) => full.values[model * n + sample]);
      const lacking = (own: number, model: number): boolean =>
        HOLES[holes]({ model, sample, own, ofOthers: mean(values.toSpliced(model, 1)), usual: mean(means) }, random);
      // A row that no model has would be dropped in reading.
      do row.set(values.map((own, model) => (lacking(own, model) ? Number.NaN : own)));
      while (row.every(Number.isNaN));
    });
    return { matrix, hasHoles: true };
  };
  return {
    setting: { data: whole.name, score: holes, n, tied: TIED },
    repeats: REPEATS,
    measure: (random) => measured(() => draw(random), { missing: 'adjust' }, gaps),
  };
}

/** The models are numbered by their ratings. In the truth, each battle is shared out among the leaders' orders. */
function arenaIn(folder: string): { battles: Battle[]; gaps: number[] } {
  const lines = linesOf(folder, 'arena');
  const names = [...new Set(lines.map((line) => line.model_a))];
  const numbered = (order: string[]): Battle[] =>
    lines.map((line) => [order.indexOf(line.model_a), order.indexOf(line.model_b), { a: 1, b: 0 }[line.winner] ?? 0.5]);
  const own = ratingsOf(numbered(names), names.length);
  const battles = numbered(names.toSorted((a, b) => own[names.indexOf(b)] - own[names.indexOf(a)]));
  const turned = (model: number, turn: number): number => (model < TIED ? (model + turn) % TIED : model);
  const mixed = battles.flatMap(([first, second, share]) =>
    Array.from({ length: TIED }, (_, turn): Battle => [turned(first, turn), turned(second, turn), share]),
  );
  const ratings = ratingsOf(mixed, names.length);
  return { battles, gaps: ratings.map((rating, model) => (model < TIED ? 0 : ratings[0] - rating)) };
}

function battlesCell(arena: () => ReturnType<typeof arenaIn>, n: number): Cell {
  const draw = (random: Random): Drawn => {
    const { battles, gaps } = arena();
    const [first, second, share] = [0, 1, 2].map(() => new Float64Array(n));
    for (let at = 0; at < n; at++) {
      const [[one, other, won], order] = [battles[random.below(battles.length)], random.shuffled(TIED)];
      [first[at], second[at], share[at]] = [order[one] ?? one, order[other] ?? other, won];
    }
    const matrix = { samples: n, models: gaps.map((_, model) => String(model)), values: new Float64Array() };
    return { matrix, observed: { first, second, share } };
  };
  return {
    setting: { data: 'arena', score: 'rating', n, tied: TIED },
    repeats: n > 5000 ? 400 : REPEATS,
    measure: (random) => measured(() => draw(random), { objective: 'max' }, arena().gaps),
  };
}

function cellsIn(folder: string): Cell[] {
  const arena = lazily(() => arenaIn(folder));
  const binary = ['auc', 'f1', 'mcc', 'balanced-accuracy'] as const;
  const sizes = { n: [100, 300, 1000], tied: [TIED, 1] };
  const ofMetrics = [
    ...grid({ data: ['damp'], score: binary, ...sizes }),
    ...grid({ data: ['satellite'], score: ['macro-f1'] as const, ...sizes }),
    ...grid({ data: ['rare damp'], score: binary, ...sizes, n: [300] }),
  ];
  const holed = populations().filter(({ name }) => name === 'gsm' || name === 'mqm-zh-en');
  return [
    ...ofMetrics.map((setting) => metricCell(folder, setting)),
    ...holed.flatMap((population) => Object.keys(HOLES).map((holes) => holesCell(population, holes))),
    // The last has so many that they share rows.
    ...[300, 1000, 5000, 100_000].map((n) => battlesCell(arena, n)),
  ];
}

export const scores: Study = {
  cells() {
    const folder = findRealData('scores');
    return folder ? cellsIn(folder) : [];
  },
  figures: () => ({}),
};
