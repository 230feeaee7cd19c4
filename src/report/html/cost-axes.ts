// The two axes of the plot of scores against costs. Places are in percent, from the left and from the top.
import type { ModelResult, Result } from '../../../schemas/result.js';
import { amountsOf } from '../text/amounts.js';
import { costText, typical } from '../text/numbers.js';
import { ticksBetween } from './axis.js';

export interface Scale {
  place(value: number): number;
  ticks: { place: number; text: string }[];
}

/** Costs that differ by more than this factor go on a logarithmic axis. */
const MOST_LINEAR = 20;
const MOST_TICKS = 6;
/** Kept free at each side, and between a cost of 0 and a logarithmic axis. */
const [SIDE, GAP_AFTER_ZERO] = [5, 12];
/** The plot reaches down no more than so many margins or typical gaps, so that the choice can be seen. */
const DEEPEST = { margins: 8, gaps: 6 };

const percentOf = (value: number, from: number, to: number, start = 0, end = 100): number =>
  Number((start + ((end - start) * (value - from)) / (to - from)).toFixed(2));

export function costScale(costs: number[]): Scale & { isLogarithmic: boolean } {
  const most = costs.reduce((a, b) => Math.max(a, b));
  const least = costs.reduce((low, cost) => (cost > 0 ? Math.min(low, cost) : low), most);
  if (most <= MOST_LINEAR * least) {
    const place = (cost: number): number => percentOf(cost, 0, most || 1, SIDE, 100 - SIDE);
    const ticks = ticksBetween(0, most || 1).map(({ value }) => ({ place: place(value), text: costText(value) }));
    return { place, ticks, isLogarithmic: false };
  }
  const [from, to, hasZero] = [Math.log10(least), Math.log10(most), costs.includes(0)];
  const start = SIDE + (hasZero ? GAP_AFTER_ZERO : 0);
  const place = (cost: number): number => (cost > 0 ? percentOf(Math.log10(cost), from, to, start, 100 - SIDE) : SIDE);
  const step = Math.ceil((to - from) / (MOST_TICKS - 1));
  const powers = Array.from({ length: MOST_TICKS + 1 }, (_, at) => step * (Math.floor(from / step) + at));
  const values = powers.flatMap((power) =>
    (to - from < 2.5 ? [1, 3] : [1]).map((factor) => Number(`${factor}e${power}`)),
  );
  const inside = values.filter(
    (value) => value > 0 && place(value) >= start - SIDE / 2 && place(value) <= 100 - SIDE / 2,
  );
  const ticks = [...(hasZero ? [0] : []), ...inside].map((value) => ({ place: place(value), text: costText(value) }));
  return { place, ticks, isLogarithmic: true };
}

/** It places gaps, with 0 near the top, and its ticks are means. `depth` is the largest gap that it shows. */
export function gapScale(result: Result): Scale & { depth: number } {
  const { models, options, zeroOne } = result;
  const { margin = 0 } = options;
  const reachOf = ({ gap, gapAtMost }: ModelResult): number => gapAtMost ?? gap;
  const reaches = models.map(reachOf);
  const nearest = reaches.toSorted((a, b) => a - b)[Math.min(2, reaches.length - 1)];
  const limit = Math.max(1.2 * nearest, margin ? DEEPEST.margins * margin : DEEPEST.gaps * (typical(reaches) ?? 0));
  const deepest = models.reduce(
    (most, model) => Math.max(most, model.gap <= limit ? Math.min(limit, reachOf(model)) : 0),
    margin,
  );
  const depth = deepest || 1;
  const place = (gap: number): number => percentOf(Math.min(gap, depth), 0, depth, 9, 93);
  const sign = options.objective === 'max' && options.transform !== 'rank' ? -1 : 1;
  const [{ mean, gap }, { scale }] = [models.reduce((a, b) => (a.gap <= b.gap ? a : b)), amountsOf(result)];
  const best = mean - sign * gap;
  const [from, to] = [best - 0.08 * sign * depth, best + sign * depth].map((end) => scale * end).sort((a, b) => a - b);
  const ticks = ticksBetween(from, to, 2 * MOST_TICKS).map(({ value, text }) => ({
    place: place(sign * (value / scale - best)),
    text: zeroOne ? `${text}%` : text,
  }));
  return { place, ticks, depth };
}
