// The paper's first figure: the statistic of one of many tied models, with and without each ingredient.
import * as Plot from '@observablehq/plot';
import type { CheckedOptions } from '../../schemas/options.js';
import { normalDensity } from '../../src/engine/math/tails.js';
import { colourBy } from '../draw.js';
import { meansOf, normalMatrix } from '../landscapes.js';
import { ask, type Study } from '../study.js';

const [N, P] = [100, 50];
const BIN = 0.25;
const CENTRES = Array.from({ length: 41 }, (_, bin) => -5 + bin * BIN);

export const normality: Study = {
  cells: () => [
    {
      setting: { n: N, p: P },
      repeats: 20_000,
      measure(random, seed) {
        const matrix = normalMatrix(random, N, meansOf('flat', 0, P));
        const methods: CheckedOptions[] = [
          { method: 'softmin' },
          { method: 'hardmin' },
          { method: 'nonsplit', lambda: Math.sqrt(N) },
        ];
        const entries = methods.map((options) => {
          const [{ statistic, included }] = ask(matrix, { ...options, seed, candidates: ['0'] }).models;
          const t = statistic ?? 0;
          const density = CENTRES.map((centre) => [
            `density ${centre}`,
            Number(Math.round(t / BIN) * BIN === centre) / BIN,
          ]);
          return [
            options.method,
            { bestExcluded: Number(!included), mean: t, square: t * t, ...Object.fromEntries(density) },
          ];
        });
        return Object.fromEntries(entries);
      },
    },
  ],

  figures(rows) {
    const points = rows.flatMap((row) => {
      const [name, centre] = String(row.measure).split(' ');
      return name === 'density' ? [{ ...row, t: Number(centre) }] : [];
    });
    return {
      normality: {
        height: 340,
        color: colourBy(rows, 'method'),
        x: { label: 'Statistic of a best model (the standard normal is shaded)' },
        y: { label: 'Density' },
        marks: [
          Plot.areaY(CENTRES, { x: (t) => t, y: normalDensity, fill: '#e3e3e3', curve: 'catmull-rom' }),
          Plot.line(points, { x: 't', y: 'mean', stroke: 'method', curve: 'catmull-rom' }),
        ],
      },
    };
  },
};
