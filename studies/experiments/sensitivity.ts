// Section 6.2: each model's tuned lambda, times 2^q. No option does that, so this calls the engine's steps itself.
import { compare } from '../../src/engine/differences/compare.js';
import { distinctModelsOf } from '../../src/engine/differences/distinct-models.js';
import type { LossMatrix } from '../../src/engine/matrix.js';
import { resolveOptions } from '../../src/engine/question/resolve-options.js';
import { contestOf } from '../../src/engine/weighting/contest.js';
import { crossValidate, type FoldOptions } from '../../src/engine/weighting/cross-validate.js';
import { type TuningOptions, tune } from '../../src/engine/weighting/tune.js';
import { colourBy, curves, level, only } from '../draw.js';
import { meansOf, normalMatrix } from '../landscapes.js';
import { grid, type Measured, type Row, type Study, score } from '../study.js';

const rho = [0, 0.4, 0.8];
const SETTINGS = [
  ...grid({ landscape: ['flat'] as const, f: [0], rho }),
  ...grid({ landscape: ['increasing', '3-tier'] as const, f: [2, 5], rho }),
];

function measureDistortions(matrix: LossMatrix, means: number[], seed: number): Measured {
  const distinct = distinctModelsOf(matrix, 1);
  const options = resolveOptions({ seed }, matrix) as FoldOptions & TuningOptions;
  const contests = compare(distinct, [...means.keys()]).map((comparison) => contestOf(distinct, comparison, true));
  const tuned = tune(distinct, contests, options);
  const measured: Measured = {};
  for (let q = -7; q <= 7; q++) {
    const evidence = crossValidate(
      distinct,
      contests,
      tuned.map(({ lambda }) => 2 ** q * lambda),
      options,
    );
    const { bestExcluded, worseKept } = score(
      evidence.map(({ pValue }) => (pValue ?? 1) > options.alpha),
      means,
    );
    measured[`q ${q}`] = { bestExcluded, worseKept };
  }
  return measured;
}

function figure(rows: Row[], y: object, ...marks: unknown[]): object {
  const points = rows.map((row) => ({
    ...row,
    q: Number(String(row.method).slice(2)),
    means: row.f === 0 ? 'flat' : `${row.landscape}, f ${row.f}`,
    correlation: `correlation ${row.rho}`,
  }));
  return {
    height: 280,
    color: colourBy(points, 'correlation'),
    x: { label: 'q, where lambda is 2^q times the tuned value', ticks: [-6, -3, 0, 3, 6] },
    y,
    fx: { label: null },
    marks: [...marks, ...curves(points, { x: 'q', fx: 'means' }, 'correlation')],
  };
}

export const sensitivity: Study = {
  cells: () =>
    SETTINGS.map((setting) => ({
      setting,
      repeats: 100,
      measure(random, seed) {
        const means = meansOf(setting.landscape, setting.f, 100);
        return measureDistortions(normalMatrix(random, 1000, means, setting.rho), means, seed);
      },
    })),

  figures: (rows) => ({
    'sensitivity-coverage': figure(
      only(rows, { measure: 'bestExcluded' }),
      { label: 'Best model excluded', tickFormat: '.0%' },
      level(0.05),
    ),
    'sensitivity-power': figure(
      only(rows, { measure: 'worseKept' }).filter(({ f }) => f !== 0),
      { label: 'Worse models kept', zero: true },
    ),
  }),
};
