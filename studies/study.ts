import type { CheckedOptions } from '../schemas/options.js';
import type { Result } from '../schemas/result.js';
import { Random } from '../src/engine/math/random.js';
import type { LossMatrix } from '../src/engine/matrix.js';
import { DEFAULT_LIMITS } from '../src/engine/question/limits.js';
import { type Dataset, pose, type Question } from '../src/engine/question/question.js';
import { answer } from '../src/engine/stages.js';

export type Row = Record<string, string | number>;

/** One repeat's measurements: for each method, some named numbers. */
export type Measured = Record<string, Record<string, number>>;

/** One setting of a study. */
export interface Cell {
  setting: Row;
  repeats: number;
  measure(random: Random, repeat: number): Measured;
}

export interface Study {
  cells(): Cell[];
  /** The options of an Observable Plot for each figure, by file name. */
  figures(rows: Row[]): Record<string, object>;
}

/** Every combination of the listed values. */
export function grid<Axes extends Record<string, readonly unknown[]>>(
  axes: Axes,
): { [Name in keyof Axes]: Axes[Name][number] }[] {
  return Object.entries(axes).reduce<object[]>(
    (settings, [name, values]) => settings.flatMap((setting) => values.map((value) => ({ ...setting, [name]: value }))),
    [{}],
  ) as never;
}

type Beside = Omit<Dataset, 'matrix' | 'input' | 'warnings'>;

export function questionOn(matrix: LossMatrix, options: CheckedOptions, marked?: Beside): Question {
  const input = { format: 'simulated', layout: 'wide' as const, ignoredColumns: [], droppedSamples: 0 };
  return pose({ matrix, ...marked, input, warnings: [] }, options, DEFAULT_LIMITS);
}

export function ask(matrix: LossMatrix, options: CheckedOptions, marked?: Beside): Result {
  return answer(questionOn(matrix, options, marked));
}

/** The share of best models excluded, whether all were kept, and the number of worse ones kept. */
export function score(
  included: boolean[],
  means: number[],
): { bestExcluded: number; allBestKept: number; worseKept: number } {
  const lowest = Math.min(...means);
  const best = included.filter((_, model) => means[model] === lowest);
  const bestKept = best.filter(Boolean).length;
  return {
    bestExcluded: 1 - bestKept / best.length,
    allBestKept: Number(bestKept === best.length),
    worseKept: included.filter(Boolean).length - bestKept,
  };
}

export function verdicts({ models }: Result): boolean[] {
  return models.map(({ included }) => included);
}

/** A cell's draws depend on its setting alone, so it gives the same rows wherever and whenever it runs. */
function seedOf(setting: Row): number {
  return [...JSON.stringify(setting)].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 2 ** 32, 0);
}

/** A row for each method and measure: its mean over the repeats, and the standard error of that mean. */
export function runCell({ setting, repeats, measure }: Cell, share = 1): Row[] {
  const series = new Map<string, { method: string; measure: string; values: number[] }>();
  for (let repeat = 0; repeat < Math.max(2, Math.round(repeats * share)); repeat++) {
    for (const [method, numbers] of Object.entries(
      measure(new Random(seedOf(setting), 'simulation', repeat), repeat),
    )) {
      for (const [name, value] of Object.entries(numbers)) {
        const entry = series.get(`${method}/${name}`) ?? { method, measure: name, values: [] };
        series.set(`${method}/${name}`, entry);
        entry.values.push(value);
      }
    }
  }
  return [...series.values()].map(({ values, ...labels }) => {
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / Math.max(1, values.length - 1);
    const error = Math.sqrt(variance / values.length);
    return { ...setting, ...labels, repeats: values.length, mean: +mean.toFixed(5), error: +error.toFixed(5) };
  });
}
