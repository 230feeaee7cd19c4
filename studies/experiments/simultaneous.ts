// The appendix on simultaneous inference: how often every best model is kept at once, and at what price.
import { adjustedCutoff } from '../../src/engine/result/adjust.js';
import { colourBy, curves, level, only } from '../draw.js';
import { meansOf, normalMatrix } from '../landscapes.js';
import { ask, grid, type Measured, type Row, type Study, score, verdicts } from '../study.js';

const rho = [0, 0.4, 0.8];
const SETTINGS = [
  ...grid({ n: [1000], p: [100], landscape: ['flat'] as const, f: [0], rho }),
  ...grid({ n: [1000], p: [100], landscape: ['3-tier', 'flat-then-increasing'] as const, f: [2, 10], rho }),
  ...grid({ n: [100], p: [10], landscape: ['flat'] as const, f: [0], rho }),
  ...grid({ n: [100], p: [10], landscape: ['increasing', 'flat-then-increasing'] as const, f: [2, 10], rho }),
];

function figure(rows: Row[], y: object, ...marks: unknown[]): object {
  const points = rows.map((row) => ({ ...row, means: row.f === 0 ? 'flat' : `${row.landscape}, f ${row.f}` }));
  return {
    height: 290,
    color: colourBy(rows, 'method'),
    x: { label: 'Correlation of neighbouring models', ticks: rho, inset: 12 },
    y,
    fx: { label: null },
    marks: [...marks, ...curves(points, { x: 'rho', fx: 'means' })],
  };
}

export const simultaneous: Study = {
  cells: () =>
    SETTINGS.map((setting) => ({
      setting,
      repeats: setting.p === 10 ? 1000 : 400,
      measure(random, seed) {
        const means = meansOf(setting.landscape, setting.f, setting.p);
        const matrix = normalMatrix(random, setting.n, means, setting.rho);
        const measured: Measured = {};
        const record = (method: string, included: boolean[]): void => {
          const { allBestKept, worseKept } = score(included, means);
          measured[method] = { allBestKept, worseKept };
        };
        // The adjustments share one set of p-values.
        const pValues = ask(matrix, { seed }).models.map(({ pValue }) => pValue ?? 1);
        record(
          'marginal',
          pValues.map((pValue) => pValue > 0.05),
        );
        for (const adjustment of ['two-step', 'holm'] as const) {
          const cutoff = adjustedCutoff(pValues, 0.05, adjustment);
          record(
            adjustment,
            pValues.map((pValue) => pValue > cutoff),
          );
        }
        if (setting.p === 10) {
          record('rank stepdown', verdicts(ask(matrix, { method: 'rank', coverage: 'simultaneous', seed })));
          record('mcs', verdicts(ask(matrix, { method: 'mcs', seed })));
        }
        return measured;
      },
    })),

  figures(rows) {
    const covered = { label: 'Every best model kept', tickFormat: '.0%' };
    const small = only(rows, { p: 10 }).filter(({ method }) => method !== 'marginal');
    return {
      'simultaneous-large': figure(only(rows, { p: 100, measure: 'allBestKept' }), covered, level(0.95)),
      'simultaneous-small': figure(only(small, { measure: 'allBestKept' }), covered, level(0.95)),
      'simultaneous-power': figure(
        only(small, { measure: 'worseKept' }).filter(({ f }) => f !== 0),
        { label: 'Worse models kept' },
      ),
    };
  },
};
