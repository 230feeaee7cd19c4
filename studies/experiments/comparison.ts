// Section 6.1 and the appendix on validity: 100 settings, and 5 flat ones.
import * as Plot from '@observablehq/plot';
import type { CheckedOptions } from '../../schemas/options.js';
import { colourBy, level, only } from '../draw.js';
import { meansOf, normalMatrix } from '../landscapes.js';
import { ask, grid, type Row, type Study, score, verdicts } from '../study.js';

const rho = [0, 0.2, 0.4, 0.6, 0.8];
const SETTINGS = [
  ...grid({ landscape: ['increasing', '3-tier'] as const, f: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], rho }),
  ...grid({ landscape: ['flat'] as const, f: [0], rho }),
];

const METHODS: CheckedOptions[] = [
  { method: 'softmin' },
  { method: 'softmin-calibrated' },
  { method: 'bonferroni' },
  { method: 'futschik', sigma: 1 },
  { method: 'rank' },
];

/** The paper's heat maps: worse models kept by softmin, less those kept by each other method. */
function advantages(rows: Row[]): object {
  const kept = only(rows, { measure: 'worseKept' }).filter(({ f }) => f !== 0);
  const cells = kept
    .filter(({ method }) => method !== 'softmin')
    .map((row) => {
      const [own] = only(kept, { landscape: row.landscape, f: row.f, rho: row.rho, method: 'softmin' });
      return { ...row, difference: Number(own.mean) - Number(row.mean) };
    });
  const place = { x: 'rho', y: 'f', fx: 'method', fy: 'landscape' };
  return {
    height: 560,
    marginRight: 75,
    color: { type: 'diverging', scheme: 'BuRd', domain: [-6, 6], clamp: true },
    x: { type: 'band', label: 'Correlation of neighbouring models' },
    y: { type: 'band', label: 'Signal f', reverse: true },
    fx: { label: 'Worse models kept: softmin less the other method (blue favours softmin)' },
    fy: { label: null },
    marks: [
      Plot.cell(cells, { ...place, fill: 'difference', fillOpacity: 0.7 }),
      Plot.text(cells, { ...place, text: ({ difference }) => difference.toFixed(1) }),
    ],
  };
}

export const comparison: Study = {
  cells: () =>
    SETTINGS.map((setting) => ({
      setting,
      repeats: 100,
      measure(random, seed) {
        const means = meansOf(setting.landscape, setting.f, 100);
        const matrix = normalMatrix(random, 1000, means, setting.rho);
        const entries = METHODS.map((options) => {
          const { bestExcluded, worseKept } = score(verdicts(ask(matrix, { ...options, seed })), means);
          return [options.method, { bestExcluded, worseKept }];
        });
        return Object.fromEntries(entries);
      },
    })),

  figures(rows) {
    const errors = only(rows, { measure: 'bestExcluded' });
    return {
      power: advantages(rows),
      coverage: {
        height: 340,
        color: colourBy(rows, 'method'),
        x: { axis: null },
        y: { label: 'Best model excluded, a dot for each setting', tickFormat: '.0%' },
        fx: { label: null },
        marks: [
          Plot.frame({ stroke: '#ccc' }),
          level(0.05),
          Plot.dot(errors, { x: 'method', y: 'mean', fx: 'landscape', stroke: 'method' }),
        ],
      },
    };
  },
};
