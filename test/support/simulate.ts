import { Random } from '../../src/engine/math/random.js';
import { answer } from '../../src/engine/stages.js';
import { matrixOf } from '../../studies/landscapes.js';
import { questionOn } from '../../studies/study.js';

export function questionOf(losses: number[][], options = {}) {
  const matrix = matrixOf(losses.length, losses[0].length, (row, sample) => row.set(losses[sample]));
  return questionOn(matrix, options);
}

/** The engine alone, on a row per sample. */
export function run(losses: number[][], options = {}) {
  return answer(questionOf(losses, options));
}

const CELLS = {
  normal: (random) => random.normal(),
  increasing: (random, model) => model / 10 + random.normal(),
  'far apart': (random, model) => (model % 3) * 9 + random.normal(),
  correlated: (random, model, shared) => shared + (model / 20 + random.normal()) / 50,
  'heavy tails': (random) => Math.exp(2 * random.normal()),
  'unequal spreads': (random, model) => 3 ** (model % 4) * random.normal(),
  'zero-one': (random, model) => Number(random.uniform() < 0.2 + model / 50),
  'near copies': (random, _model, shared) => Number(shared > 0.5 !== random.uniform() < 0.04),
  grades: (random) => random.below(3) / 2,
};

export const KINDS = Object.keys(CELLS);

export function made(kind: string, samples: number, models: number, seed = 0): number[][] {
  const random = new Random(seed, 'simulation');
  return Array.from({ length: samples }, () => {
    const shared = random.normal();
    return Array.from({ length: models }, (_, model) => CELLS[kind](random, model, shared));
  });
}

export function mapCells(losses: number[][], change: (loss: number, model: number) => number): number[][] {
  return losses.map((row) => row.map(change));
}
