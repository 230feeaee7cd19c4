// Every valid method on samples from real leaderboards: its level, its set, and how often its bounds miss.
import type { CheckedOptions } from '../../schemas/options.js';
import type { ModelResult } from '../../schemas/result.js';
import { colourBy, curves, level, only } from '../draw.js';
import { populations as all, drawFrom, type Population } from '../populations.js';
import { ask, type Cell, grid, type Measured, type Study } from '../study.js';

const LEADERS = 5;
const DRAWN = ['softmin-calibrated', 'softmin', 'bonferroni', 'rank', 'mcs', 'split'];

/** Most repeats test the leaders alone, which is cheap and shows the level. One in so many tests every model. */
const WHOLE_EVERY = 10;
/** These cost as much for five models as for all, and so see only the whole repeats. */
const COSTLY = ['rank', 'mcs', 'futschik'];

function methodsFor({ rows, means, valueRange }: Population, n: number): Record<string, CheckedOptions> {
  const sigma = Math.sqrt(rows.reduce((sum, [best]) => sum + (best - means[0]) ** 2, 0) / rows.length);
  return {
    ...Object.fromEntries(DRAWN.map((method) => [method, { method } as CheckedOptions])),
    gupta: { method: 'gupta', sigma },
    futschik: { method: 'futschik', sigma },
    ...(valueRange && {
      sequential: { method: 'sequential', valueRange },
      'sequential, planned': { method: 'sequential', valueRange, plannedSamples: n },
    }),
  };
}

function shareOf(models: ModelResult[], isSo: (model: ModelResult) => boolean): number {
  return models.filter(isSo).length / models.length;
}

function cellOf(population: Population, n: number, tied: number): Cell {
  const { name, means } = population;
  const lowest = tied ? means.slice(0, tied).reduce((sum, mean) => sum + mean) / tied : means[0];
  const gaps = means.map((mean, model) => (model < tied ? 0 : mean - lowest));
  const missesOf = (models: ModelResult[]): number[] => [
    shareOf(models, ({ gapAtLeast, index }) => (gapAtLeast ?? 0) > gaps[index]),
    shareOf(models, ({ gapAtMost, index }) => (gapAtMost ?? Infinity) < gaps[index]),
  ];
  const leaders = Array.from({ length: LEADERS }, (_, model) => String(model));
  const methods = Object.entries(methodsFor(population, n));
  return {
    setting: { population: name, n, tied },
    repeats: means.length > 200 ? 200 : 1000,
    measure(random, seed) {
      const matrix = drawFrom(population, random, n, tied);
      const isWhole = seed % WHOLE_EVERY === 0;
      const measured: Measured = {};
      for (const [label, options] of methods) {
        if (!isWhole && (COSTLY.includes(label) || label === 'sequential')) continue;
        const { models, confidenceSet } = ask(matrix, { ...options, seed, ...(!isWhole && { candidates: leaders }) });
        const [[leadersLow, leadersHigh], [allLow, allHigh]] = [models.slice(0, LEADERS), models].map(missesOf);
        const isBounded = typeof models[0].gapAtLeast === 'number';
        measured[label] = {
          bestExcluded: shareOf(
            models.filter(({ index }) => gaps[index] === 0),
            ({ included }) => !included,
          ),
          ...(isBounded && { leadersLow, leadersHigh }),
          ...(isWhole && { size: confidenceSet.length, ...(isBounded && { allLow, allHigh }) }),
        };
      }
      return measured;
    },
  };
}

export const populations: Study = {
  cells: () =>
    grid({ population: all(), n: [50, 200, 1000], tied: [0, LEADERS] }).map(({ population, n, tied }) =>
      cellOf(population, n, tied),
    ),

  figures(rows) {
    const drawn = rows.filter(({ method }) => DRAWN.includes(String(method)));
    const shared = {
      height: 260,
      color: colourBy(drawn, 'method'),
      x: { type: 'log', label: 'Samples', ticks: [50, 200, 1000], tickFormat: 'd', inset: 12 },
      fx: { label: null },
    };
    const place = { x: 'n', fx: 'population' };
    return {
      'populations-level': {
        ...shared,
        y: { label: 'Tied best model excluded', domain: [0, 0.16], tickFormat: '.0%' },
        marks: [level(0.05), ...curves(only(drawn, { tied: LEADERS, measure: 'bestExcluded' }), place)],
      },
      'populations-size': {
        ...shared,
        y: { type: 'log', label: 'Models in the set, without ties', ticks: [1, 3, 10, 30, 100, 300], tickFormat: 'd' },
        marks: curves(only(drawn, { tied: 0, measure: 'size' }), place),
      },
    };
  },
};
