// A result's means, gaps and bounds as text. The table, the plots and the sentences all write them so.
import type { Result } from '../../../schemas/result.js';
import { termsOf } from '../terms.js';
import { amountFormat, roundedTo, typical } from './numbers.js';

export interface Amounts {
  /** What gaps are multiplied by: 100 on 0/1 values, which are told in points. */
  scale: number;
  mean(mean: number): string;
  gap(gap: number): string;
  /** Rounded outwards, so that the text is as true as the number. */
  atLeast(bound: number): string;
  atMost(bound: number): string;
  /** For what the user gave. */
  exact(gap: number): string;
  about(gap: number): string;
  /** Any of these, with its unit if it has one. */
  said(text: string): string;
}

export function amountsOf(result: Result): Amounts {
  const { models, zeroOne, options } = result;
  const scale = zeroOne ? 100 : 1;
  const noise =
    typical(models.map(({ gapStandardError }) => gapStandardError)) ??
    typical(models.map(({ gap }) => gap)) ??
    typical(models.map(({ standardError }) => standardError)) ??
    0.1;
  const exact = (gap: number): string => String(Number((scale * gap).toPrecision(12)));
  const amount = amountFormat(scale * noise, Number(exact(options.margin ?? 0)));
  const inPoints = zeroOne || termsOf(result).mean === 'rating';
  return {
    scale,
    mean: (mean) => `${amount(scale * mean)}${zeroOne ? '%' : ''}`,
    gap: (gap) => amount(scale * gap),
    atLeast: (bound) => amount(scale * bound, Math.floor),
    atMost: (bound) => amount(Math.min(scale * bound, Number.MAX_VALUE), Math.ceil),
    exact,
    about: (gap) => String(roundedTo(scale * gap, 2, Math.round)),
    said: (text) => (inPoints ? `${text} point${text === '1' ? '' : 's'}` : text),
  };
}

/** Two one-sided bounds, of which either may be unknown. */
export function rangeText({ atLeast, atMost }: Amounts, low?: number | null, high?: number | null): string[] {
  if (typeof high !== 'number') return typeof low === 'number' ? [`${atLeast(low)} or more`] : [];
  if (typeof low !== 'number') return [`up to ${atMost(high)}`];
  return [[...new Set([atLeast(low), atMost(high)])].join(' to ')];
}
