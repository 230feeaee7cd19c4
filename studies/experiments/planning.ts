// Does samplesNeeded suffice? A pilot is given one model's true gap as its margin, and that many samples are then drawn.
import { drawFrom, type Population, populations } from '../populations.js';
import { ask, type Cell, type Study } from '../study.js';

const PILOTS = [200, 1000];
const method = 'softmin-calibrated';

/** The margins aimed at: points of accuracy, marked errors, or log ratios. */
const MARGINS: Record<string, number[]> = { 'mqm-zh-en': [0.2], 'gift-eval': [0.02, 0.04] };

function cellOf(population: Population, pilot: number, wanted: number): Cell {
  const gaps = population.means.map((mean) => mean - population.means[0]);
  const model = gaps.reduce(
    (found, gap, other) => (Math.abs(gap - wanted) < Math.abs(gaps[found] - wanted) ? other : found),
    1,
  );
  return {
    setting: { population: population.name, pilot, margin: +gaps[model].toFixed(4) },
    repeats: gaps.length > 200 ? 100 : 400,
    measure(random) {
      const samples = ask(drawFrom(population, random, pilot), { method, margin: gaps[model] }).samplesNeeded as number;
      const { confidenceSet } = ask(drawFrom(population, random, Math.max(3, samples)), {
        method,
        candidates: [String(model)],
      });
      return { [method]: { ruledOut: 1 - confidenceSet.length, samples } };
    },
  };
}

export const planning: Study = {
  cells: () =>
    populations().flatMap((population) =>
      PILOTS.flatMap((pilot) =>
        (MARGINS[population.name] ?? [0.02, 0.04]).map((margin) => cellOf(population, pilot, margin)),
      ),
    ),
  figures: () => ({}),
};
