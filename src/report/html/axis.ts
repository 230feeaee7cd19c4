import type { ModelResult } from '../../../schemas/result.js';
import { typical } from '../text/numbers.js';

export interface Axis {
  from: number;
  to: number;
  /** The user's margin, if it falls on the axis. */
  margin?: number;
  ticks: { value: number; text: string }[];
  /** Where a value falls, in percent of the width. One beyond an end is put at that end. */
  place(value: number): number;
}

/** Bars that reach this many times as far as the typical one run off the plot, so that the rest can be read. */
const FARTHEST = 8;

const MOST_STEPS = 6;

/** Results stored by the first release have no bounds. */
export function hasBounds({ gapAtMost }: ModelResult): boolean {
  return gapAtMost !== undefined;
}

/** The bounds on a model's gap. Without a lower one, the bar of a model that is ruled out starts at the gap itself. */
export function barOf(model: ModelResult): [low: number, high: number] {
  const { included, gap, gapStandardError, gapAtLeast, gapAtMost } = model;
  if (!hasBounds(model)) return [gap - 2 * gapStandardError, gap + 2 * gapStandardError];
  return [gapAtLeast ?? (included ? 0 : gap), gapAtMost ?? Infinity];
}

export function ticksBetween(from: number, to: number, mostSteps = MOST_STEPS): Axis['ticks'] {
  const least = (to - from) / mostSteps;
  const power = Math.floor(Math.log10(least));
  const factor = [1, 2, 5].find((factor) => factor * 10 ** power >= least) ?? 10;
  const step = factor * 10 ** power;
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => {
    // Parsed, not multiplied, so that 3 steps of 0.1 are 0.3.
    const value = Number(`${(first + index) * factor}e${power}`);
    const plain = value === 0 || (power >= -5 && power < 5);
    return { value, text: (plain ? String(value) : value.toExponential().replace('e+', 'e')).replace(/^-/, '−') };
  });
}

/** The axis for these models' gaps. It always holds 0, the best mean. Its ticks are written as `scale` times their values. */
export function axisFor(models: ModelResult[], margin?: number, scale = 1): Axis {
  const bars = models.map((model) => barOf(model).map((end) => (end < Infinity ? end : model.gap)));
  const limit = FARTHEST * (typical(bars.map(([, high]) => high)) ?? 0);
  const near = bars.filter(([, high]) => high <= limit);
  const high = near.reduce((most, [, high]) => Math.max(most, high), 0) || 1;
  const low = near.reduce((least, [low]) => Math.min(least, low), 0);
  const padding = 0.05 * (high - low);
  const [from, to] = [low - padding, high + padding];
  return {
    from,
    to,
    margin: margin && margin <= to ? margin : undefined,
    ticks: ticksBetween(scale * from, scale * to).map(({ value, text }) => ({ value: value / scale, text })),
    place: (value) => Math.round(1e4 * Math.min(1, Math.max(0, (value - from) / (to - from)))) / 100,
  };
}
