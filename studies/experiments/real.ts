// The paper's two privatized competitions, which come with its R package. Without the files, nothing is rerun.
// Its mean set sizes for 2023 and 2024: softmin 31.17 and 30.02, bonferroni 38 and 36, rank 35.7 and 31.98,
// two-step 41.79 and 36, stepdown 42 and 36, and mcs 43 and 37.
import { join } from 'node:path';
import * as Plot from '@observablehq/plot';
import type { CheckedOptions } from '../../schemas/options.js';
import { readRows } from '../../test/support/matrices.js';
import { findRealData } from '../../test/support/needs.js';
import { matrixOf } from '../landscapes.js';
import { ask, type Study } from '../study.js';

const METHODS: Record<string, CheckedOptions> = {
  softmin: {},
  'softmin-calibrated': { method: 'softmin-calibrated' },
  bonferroni: { method: 'bonferroni' },
  rank: { method: 'rank' },
  split: { method: 'split' },
  'softmin, two-step': { coverage: 'simultaneous' },
  'rank, stepdown': { method: 'rank', coverage: 'simultaneous' },
  mcs: { method: 'mcs' },
};

export const real: Study = {
  cells() {
    const folder = findRealData('argminCS');
    if (!folder) return [];
    return [2023, 2024].map((year) => {
      const rows = readRows(join(folder, `loss_matrix_${year}_differentially_private.csv`));
      const matrix = matrixOf(rows.length, rows[0].length, (row, sample) => row.set(rows[sample]));
      return {
        setting: { year },
        repeats: 100,
        measure: (_random, seed) =>
          Object.fromEntries(
            Object.entries(METHODS).map(([name, options]) => [
              name,
              { size: ask(matrix, { ...options, seed }).confidenceSet.length },
            ]),
          ),
      };
    });
  },

  figures(rows) {
    const place = { x: 'mean', y: 'method', fx: 'year' };
    return {
      real: {
        height: 280,
        marginTop: 30,
        marginLeft: 120,
        x: { label: 'Models in the set, averaged over 100 seeds', domain: [0, 48] },
        y: { label: null, domain: Object.keys(METHODS) },
        fx: { label: null, tickFormat: String },
        marks: [
          Plot.barX(rows, { ...place, fill: '#0072b2' }),
          Plot.text(rows, { ...place, text: ({ mean }) => mean.toFixed(1), dx: 16 }),
        ],
      },
    };
  },
};
