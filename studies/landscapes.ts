// The simulation settings of the paper's Section 6.1 and of its appendix on simultaneous coverage.
import type { Random } from '../src/engine/math/random.js';
import { allocateMatrix, type LossMatrix } from '../src/engine/matrix.js';

export const LANDSCAPES = {
  flat: (_model: number): number => 0,
  increasing: (model: number): number => (model + 1) / 100,
  '3-tier': (model: number): number => (model < 5 ? 1 : model < 10 ? 1.02 : 10),
  'flat-then-increasing': (model: number): number => Math.max(1, model - 3) / 100,
};

export type Landscape = keyof typeof LANDSCAPES;

export function meansOf(landscape: Landscape, factor: number, models: number): number[] {
  return Array.from({ length: models }, (_, model) => factor * LANDSCAPES[landscape](model));
}

/** A matrix from a function that makes one row at a time. */
export function matrixOf(
  samples: number,
  models: number,
  fillRow: (row: Float64Array, sample: number) => void,
): LossMatrix {
  const matrix = allocateMatrix(
    samples,
    Array.from({ length: models }, (_, model) => String(model)),
  );
  const row = new Float64Array(models);
  for (let sample = 0; sample < samples; sample++) {
    fillRow(row, sample);
    for (let model = 0; model < models; model++) matrix.values[model * samples + sample] = row[model];
  }
  return matrix;
}

/** Normal rows with unit variances and the Toeplitz correlation rho^|r - s|, made as an autoregression. */
export function normalMatrix(random: Random, samples: number, means: number[], rho = 0): LossMatrix {
  const fresh = Math.sqrt(1 - rho * rho);
  return matrixOf(samples, means.length, (row) => {
    for (let model = 0, noise = 0; model < row.length; model++) {
      noise = model === 0 ? random.normal() : rho * noise + fresh * random.normal();
      row[model] = means[model] + noise;
    }
  });
}

export function rowsOf({ samples, models, values }: LossMatrix): number[][] {
  return Array.from({ length: samples }, (_, sample) => models.map((_name, model) => values[model * samples + sample]));
}
