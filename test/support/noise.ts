import { Random } from '../../src/engine/math/random.js';

/** A wide CSV of uniform losses, in which each model is a little worse than the one before. */
export function noiseCsv(samples: number, models: number, seed = 0, digits = 4): string {
  const random = new Random(seed, 'resamples');
  const row = (cell: (model: number) => string): string => Array.from({ length: models }, (_, at) => cell(at)).join();
  const rows = Array.from({ length: samples }, () =>
    row((model) => (random.uniform() + (0.2 * model) / models).toFixed(digits)),
  );
  return `${[row((model) => `m${model}`), ...rows].join('\n')}\n`;
}
