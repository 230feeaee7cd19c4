// Every model is best, so every exclusion is an error. The paper has no such grid.
import type { MethodName } from '../../schemas/options.js';
import type { Random } from '../../src/engine/math/random.js';
import type { LossMatrix } from '../../src/engine/matrix.js';
import { colourBy, curves, level, only } from '../draw.js';
import { matrixOf } from '../landscapes.js';
import { ask, grid, type Measured, type Study } from '../study.js';

interface Kind {
  /** One model's loss, given those before it on the row. `shared` is uniform, and the same along a row. */
  loss(random: Random, model: number, row: Float64Array, shared: number): number;
  /** The models to watch, where they are not all alike. */
  watch?(models: string[]): string[];
}

const unequal: Kind['loss'] = (random, model, row) => 10 ** (model / (row.length - 1)) * random.normal();
const fifth = (models: string[]): number => Math.ceil(models.length / 5);

const KINDS: Record<string, Kind> = {
  normal: { loss: (random) => random.normal() },
  skewed: { loss: (random) => random.normal() ** 2 },
  '0/1': { loss: (random) => Number(random.uniform() < 0.1) },
  'near-duplicate': { loss: (random, _model, _row, shared) => Number(shared < 0.3 !== random.uniform() < 0.02) },
  'unequal: quiet': { loss: unequal, watch: (models) => models.slice(0, fifth(models)) },
  'unequal: noisy': { loss: unequal, watch: (models) => models.slice(-fifth(models)) },
  blend: {
    loss: (random, model, row) => (model === 2 ? (row[0] + row[1]) / 2 + random.normal() / 10 : random.normal()),
    watch: (models) => models.slice(2, 3),
  },
  path: {
    loss: (random, model, row) => (model > 0 ? row[model - 1] : 0) + random.normal(),
    watch: (models) => models.slice((models.length - fifth(models)) >> 1).slice(0, fifth(models)),
  },
};

export function tiedMatrix(random: Random, kind: string, n: number, p: number): LossMatrix {
  return matrixOf(n, p, (row) => {
    const shared = random.uniform();
    for (let model = 0; model < p; model++) row[model] = KINDS[kind].loss(random, model, row, shared);
  });
}

/** rank costs most, so it sees only every fifth repeat. */
const RANK_EVERY = 5;

export const ties: Study = {
  cells: () =>
    grid({ kind: Object.keys(KINDS), n: [30, 100, 300, 1000], p: [2, 3, 5, 10, 30, 100] })
      .filter(({ kind, p }) => p > 2 || (kind !== 'blend' && kind !== 'path'))
      .map(({ kind, n, p }) => {
        const names = Array.from({ length: p }, (_, model) => String(model));
        const candidates = KINDS[kind].watch?.(names) ?? names;
        return {
          setting: { kind, n, p },
          repeats: Math.min(
            kind === 'blend' && p > 10 ? 1000 : 5000,
            Math.max(200, Math.ceil(12_000 / candidates.length)),
          ),
          measure(random, seed) {
            const matrix = tiedMatrix(random, kind, n, p);
            const methods: MethodName[] = ['softmin', 'softmin-calibrated', 'bonferroni'];
            if (seed % RANK_EVERY === 0) methods.push('rank');
            const measured: Measured = {};
            for (const method of methods) {
              const { models } = ask(matrix, { method, seed, candidates });
              const excludedAt = (alpha: number): number =>
                models.filter(({ pValue }) => (pValue ?? 1) <= alpha).length / models.length;
              measured[method] = { bestExcluded: excludedAt(0.05), 'bestExcluded at 0.01': excludedAt(0.01) };
            }
            return measured;
          },
        };
      }),

  figures: (rows) => ({
    ties: {
      height: 1250,
      marginRight: 100,
      color: colourBy(rows, 'method'),
      x: { type: 'log', label: 'Tied models', ticks: [2, 3, 10, 30, 100], tickFormat: 'd', inset: 8 },
      y: { label: 'Best model excluded', domain: [0, 0.22], ticks: [0, 0.05, 0.1, 0.2], tickFormat: '.0%' },
      fx: { label: null, tickFormat: (n: number) => `n = ${n}` },
      fy: { label: null, domain: Object.keys(KINDS) },
      marks: [level(0.05), ...curves(only(rows, { measure: 'bestExcluded' }), { x: 'p', fx: 'n', fy: 'kind' })],
    },
  }),
};
