import { Random } from '../../src/engine/math/random.js';
import { confidenceSet } from '../../src/index.js';

const CELLS = {
  'zero-one': (random, skill) => Number(random.uniform() < skill),
  uniform: (random, skill) => skill * random.uniform(),
  'near copies': (random, skill, shared) => Number(shared < 0.5 !== random.uniform() < skill / 8),
  grades: (random, skill, shared) => Math.round(2 * (shared + skill * random.uniform())) / 4,
};
export const RACE_KINDS = Object.keys(CELLS);

/** Losses from 0 to 1. Each model is worse than the one before. */
export function field(kind: string, samples: number, models: number, seed = 0): number[][] {
  const random = new Random(seed, 'simulation');
  return Array.from({ length: samples }, () => {
    const shared = random.uniform();
    return Array.from({ length: models }, (_, model) => CELLS[kind](random, 0.2 + (0.7 * model) / models, shared));
  });
}

export const look = (losses, options = {}) =>
  confidenceSet({ losses, method: 'sequential', objective: 'min', ...options });

export const exitsOf = ({ models }) => models.map(({ excludedAt }) => excludedAt);

/** The table with something else in place of each value that comes after its model's exit. */
export const afterExits = (losses, exits, cell: unknown = null) =>
  losses.map((row, at) => row.map((value, model) => (exits[model] !== null && at >= exits[model] ? cell : value)));

/** All of a result but its account of the files. */
export const verdictsIn = ({ confidenceSet, empiricalBest, race, models }) => ({
  confidenceSet,
  empiricalBest,
  race,
  models,
});
