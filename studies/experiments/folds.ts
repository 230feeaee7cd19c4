// The paper gives its stability threshold for leave-one-out only. This measures V folds under several.
import { colourBy, curves, level } from '../draw.js';
import { ask, grid, type Study } from '../study.js';
import { tiedMatrix } from './ties.js';

const THRESHOLDS = [0.005, 0.01, 0.02, 0.04, 0.08];

export const folds: Study = {
  cells: () =>
    grid({ kind: ['normal', '0/1'], p: [3, 10, 30], threshold: THRESHOLDS }).map(({ kind, p, threshold }) => ({
      setting: { kind, n: 300, p, threshold },
      repeats: 9000 / p,
      measure(random, seed) {
        const matrix = tiedMatrix(random, kind, 300, p);
        const entries = ([2, 5, 10, 'loo'] as const).map((folds) => {
          const kept = ask(matrix, { folds, stabilityThreshold: threshold, seed }).confidenceSet.length;
          return [folds === 'loo' ? 'leave-one-out' : `${folds} folds`, { bestExcluded: 1 - kept / p }];
        });
        return Object.fromEntries(entries);
      },
    })),

  figures: (rows) => ({
    folds: {
      height: 440,
      marginRight: 60,
      color: colourBy(rows, 'method'),
      x: { type: 'point', label: 'stabilityThreshold' },
      y: { label: 'Best model excluded', domain: [0, 0.11], tickFormat: '.0%' },
      fx: { label: null, tickFormat: (p: number) => `${p} tied models` },
      fy: { label: null },
      marks: [level(0.05), ...curves(rows, { x: 'threshold', fx: 'p', fy: 'kind' })],
    },
  }),
};
