// Tied models on benchmarks whose rows are not independent and equal, read as flat rows and as they are built.

import * as Plot from '@observablehq/plot';
import type { CheckedOptions } from '../../schemas/options.js';
import type { Marked } from '../../src/engine/design/marks.js';
import type { Random } from '../../src/engine/math/random.js';
import { findRealData } from '../../test/support/needs.js';
import { colourBy } from '../draw.js';
import { matrixOf } from '../landscapes.js';
import { linesOf } from '../populations.js';
import { ask, type Cell, type Measured, type Study } from '../study.js';

const METHODS = ['softmin-calibrated', 'softmin', 'bonferroni'] as const;
const MODELS = 5;
const TASK_SIZES = [12, 15, 20, 30, 50, 100, 300, 1000];
const GIFT_EVAL = { best: 40, compared: 4 };

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const normals = (random: Random): number[] => Array.from({ length: MODELS }, () => random.normal());

function measure({ matrix, ...marked }: Marked, options: CheckedOptions = {}): Measured {
  const excluded = (given: CheckedOptions, marks?: typeof marked): number =>
    1 - ask(matrix, given, marks).confidenceSet.length / matrix.models.length;
  return Object.fromEntries(
    METHODS.map((method) => [method, { flat: excluded({ method }), built: excluded({ method, ...options }, marked) }]),
  );
}

function matrixFrom(blocks: number[][][]): { matrix: Marked['matrix']; blockOf: Float64Array } {
  const rows = blocks.flat();
  return {
    matrix: matrixOf(rows.length, rows[0].length, (row, sample) => row.set(rows[sample])),
    blockOf: Float64Array.from(blocks.flatMap((block, at) => block.map(() => at))),
  };
}

function clustered(blocks: number[][][]): Measured {
  const { matrix, blockOf } = matrixFrom(blocks);
  return measure({ matrix, marks: { cluster: blockOf } });
}

/** Sizes are lognormal around 6. A fifth of each model's variance is its luck with the cluster. */
function unevenClusters(count: number, kind: 'normal' | '0/1'): Cell {
  const drawCluster = (random: Random): number[][] => {
    const luck = normals(random);
    const rowOf = (): number[] => normals(random).map((noise, model) => noise + luck[model] / 2);
    const rows = Array.from({ length: Math.ceil(6 * Math.exp(random.normal())) }, rowOf);
    return kind === 'normal' ? rows : rows.map((row) => row.map((value) => Number(value > 0.5)));
  };
  return {
    setting: { setting: `${count} uneven clusters, ${kind}` },
    repeats: 2000,
    measure: (random) => clustered(Array.from({ length: count }, () => drawCluster(random))),
  };
}

/** The models differ on every task, and tie in the average over tasks. */
function macroAverage(kind: 'normal' | '0/1'): Cell {
  const drawTasks = (random: Random): number[][][] => {
    const effects = TASK_SIZES.map(() => Array.from({ length: MODELS }, () => random.uniform()));
    const centres = effects[0].map((_, model) => sum(effects.map((task) => task[model])) / effects.length);
    const lossOf = (effect: number): number =>
      kind === 'normal' ? effect + random.normal() : Number(random.uniform() < 0.4 + 0.3 * effect);
    return TASK_SIZES.map((length, task) =>
      Array.from({ length }, () => effects[task].map((effect, model) => lossOf(effect - centres[model]))),
    );
  };
  return {
    setting: { setting: `Average of ${TASK_SIZES.length} tasks, ${kind}` },
    repeats: 2000,
    measure(random) {
      const { matrix, blockOf } = matrixFrom(drawTasks(random));
      return measure({ matrix, marks: { group: blockOf }, groupNames: TASK_SIZES.map(String) }, { average: 'groups' });
    },
  };
}

/** Log ratios to the seasonal naive forecast, less each model's mean, with the datasets drawn with replacement. */
function giftEval(folder: string): Cell {
  const data = linesOf(folder, 'gift-eval');
  const ratios = Object.keys(data[0])
    .slice(3)
    .map((model) => data.map((row) => Math.log(Number(row[model]) / Number(row.seasonal_naive))));
  const tied = ratios
    .sort((first, second) => sum(first) - sum(second))
    .slice(0, GIFT_EVAL.best)
    .map((values) => values.map((value) => value - sum(values) / values.length));
  const datasets = [...new Set(data.map(({ dataset }) => dataset))].map((name) =>
    [...data.keys()].filter((row) => data[row].dataset === name),
  );
  return {
    setting: { setting: "GIFT-Eval's 28 datasets" },
    repeats: 4000,
    measure(random) {
      const models = random.distinct(GIFT_EVAL.compared, GIFT_EVAL.best);
      const drawn = datasets.map(() => datasets[random.below(datasets.length)]);
      return clustered(drawn.map((rows) => rows.map((row) => models.map((model) => tied[model][row]))));
    },
  };
}

export const clusters: Study = {
  cells() {
    const folder = findRealData('populations');
    const made = (['normal', '0/1'] as const).flatMap((kind) => [
      ...[12, 30, 57, 200].map((count) => unevenClusters(count, kind)),
      macroAverage(kind),
    ]);
    return [...made, ...(folder ? [giftEval(folder)] : [])];
  },

  figures: (rows) => ({
    clusters: {
      height: 360,
      marginLeft: 170,
      color: colourBy(rows, 'method'),
      x: {
        label: 'Share of tied best models excluded',
        type: 'sqrt',
        domain: [0, 0.7],
        ticks: [0.01, 0.05, 0.1, 0.2, 0.4, 0.6],
        tickFormat: '.0%',
      },
      y: { label: null, domain: [...new Set(rows.map(({ setting }) => setting))], grid: true },
      fx: {
        label: null,
        domain: ['flat', 'built'],
        tickFormat: (name: string) => (name === 'flat' ? 'As flat rows' : 'As built'),
      },
      marks: [
        Plot.frame({ stroke: '#ccc' }),
        Plot.ruleX([0.05], { strokeDasharray: '4 3' }),
        Plot.dot(rows, { x: 'mean', y: 'setting', fx: 'measure', stroke: 'method', r: 4 }),
      ],
    },
  }),
};
