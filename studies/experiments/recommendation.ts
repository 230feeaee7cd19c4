// How often is a model past the margin recommended, and what does a recommendation save?
import type { Result } from '../../schemas/result.js';
import type { Random } from '../../src/engine/math/random.js';
import type { LossMatrix } from '../../src/engine/matrix.js';
import { mean } from '../../test/oracle/scores.js';
import { findRealData } from '../../test/support/needs.js';
import { matrixOf, normalMatrix } from '../landscapes.js';
import { drawFrom, linesOf } from '../populations.js';
import { ask, type Cell, grid, type Study } from '../study.js';

const METHODS = ['softmin-calibrated', 'softmin'] as const;
const CHEAPER = 10;
/** Each cheaper model is behind by this many margins. */
const JUST_PAST = 1.001;

/** The first model is the best. The 0/1 models share each sample's difficulty, or copy the best but for a few errors. */
const KINDS: Record<string, { margin: number; draw(random: Random, n: number, gap: number): LossMatrix }> = {
  normal: { margin: 0.2, draw: (random, n, gap) => normalMatrix(random, n, [0, ...Array(CHEAPER).fill(gap)]) },
  '0/1': {
    margin: 0.05,
    draw: (random, n, gap) =>
      matrixOf(n, 1 + CHEAPER, (row) => {
        const chance = 0.05 + 0.5 * random.uniform();
        for (const model of row.keys()) row[model] = Number(random.uniform() < chance + (model > 0 ? gap : 0));
      }),
  },
  '0/1, near copies': {
    margin: 0.02,
    draw: (random, n, gap) =>
      matrixOf(n, 1 + CHEAPER, (row) => {
        const isWrong = random.uniform() < 0.25;
        for (const model of row.keys()) row[model] = Number(isWrong || (model > 0 && random.uniform() < gap / 0.75));
      }),
  },
};

function hardestCell(setting: { kind: string; n: number }): Cell {
  const { margin, draw } = KINDS[setting.kind];
  const costs = [[2, ...Array(CHEAPER).fill(1)]];
  const picks = ({ models, recommendation }: Result): Record<string, number> => ({
    pastMargin: Number((recommendation?.model ?? '0') !== '0'),
    byMean: Number(models.slice(1).some(({ gap }) => gap <= margin)),
    byOwnBound: Number(models.slice(1).some(({ withinMargin }) => withinMargin === 'yes')),
    recommends: Number(recommendation !== null),
  });
  return {
    setting: { ...setting, margin },
    repeats: 4000,
    measure(random) {
      const matrix = draw(random, setting.n, JUST_PAST * margin);
      return Object.fromEntries(METHODS.map((method) => [method, picks(ask(matrix, { method, margin }, { costs }))]));
    },
  };
}

/** The forecasters that have all tasks: their log losses, and their average seconds. */
function forecastCells(folder: string): Cell[] {
  const lines = linesOf(folder, 'forecast-costs');
  const tasks = [...new Set(lines.map(({ id }) => id))];
  const all = [...new Set(lines.map(({ model }) => model))].map((name) => lines.filter(({ model }) => model === name));
  const whole = all.filter(({ length }) => length === tasks.length);
  const rows = tasks.map((task) => whole.map((own) => Math.log(Number(own.find(({ id }) => id === task)?.SQL))));
  const means = whole.map((_, model) => mean(rows.map((row) => row[model])));
  const seconds = whole.map((own) => mean(own.map((line) => Number(line.inference_time_s))));
  const best = means.indexOf(Math.min(...means));
  return grid({ n: [100, 400], margin: [0.05, 0.1, 0.2] }).map(({ n, margin }) => ({
    setting: { kind: 'forecast-costs', n, margin },
    repeats: 1000,
    measure(random) {
      const matrix = drawFrom({ name: 'forecast-costs', rows, means }, random, n);
      const { recommendation } = ask(matrix, { method: METHODS[0], margin }, { costs: [seconds] });
      const pastMargin = Number(Boolean(recommendation) && means[Number(recommendation?.model)] - means[best] > margin);
      const saving = recommendation && { saved: 1 - recommendation.cost / seconds[best] };
      return { [METHODS[0]]: { pastMargin, recommends: Number(recommendation !== null), ...saving } };
    },
  }));
}

export const recommendation: Study = {
  cells() {
    const folder = findRealData('scores');
    const hardest = grid({ kind: Object.keys(KINDS), n: [100, 400, 2000] }).map(hardestCell);
    return [...hardest, ...(folder ? forecastCells(folder) : [])];
  },
  figures: () => ({}),
};
