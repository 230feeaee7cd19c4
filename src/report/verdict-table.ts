// The table of verdicts, as text that each format escapes in its own way.

import type { ModelResult, Result } from '../../schemas/result.js';
import { whole } from '../wording.js';
import { accountOf } from './account.js';
import { areSamplesUneven, termsOf } from './terms.js';
import { label } from './text/names.js';
import { amountFormat, formatPValue, percent } from './text/numbers.js';

export interface Column {
  title: string;
  /** `names` are the user's text; the others are ours. */
  kind: 'names' | 'verdict' | 'number' | 'word';
  cell(model: ModelResult): string[];
}

/** A rival with less than this share of the heaviest one's weight played no real part. */
const LEAST_SHARE = 0.25;

/** Best mean first, and in a race the last to leave first. Equals stay in input order. */
export function ranked(models: ModelResult[]): ModelResult[] {
  const exit = ({ excludedAt }: ModelResult): number => excludedAt ?? Number.MAX_SAFE_INTEGER;
  return models.toSorted((first, second) => exit(second) - exit(first) || first.gap - second.gap);
}

/** Names the rivals that ruled a model out. A rival may carry weight without having the better mean: it is left out. */
export function beatenBy(models: ModelResult[]): (model: ModelResult) => string[] {
  const gaps = new Map(models.map(({ name, gap }) => [name, gap]));
  return ({ included, rivals, gap, excludedAt }) =>
    rivals
      .filter(
        ({ name, weight }) =>
          !included && weight >= LEAST_SHARE * rivals[0].weight && (excludedAt || (gaps.get(name) ?? 0) < gap),
      )
      .map(({ name }) => name);
}

export function verdictOf({ included }: ModelResult): string {
  return included ? 'could be best' : 'ruled out';
}

export function cutoffOf({ pValueCutoff, options }: Result): number {
  return pValueCutoff ?? options.alpha ?? 0.05;
}

/** Under a logarithm, the geometric mean of the values or of their ratios. */
export function hasGeometricMean({ options: { transform } }: Result): boolean {
  return transform === 'log' || transform === 'log-ratio';
}

/** Two one-sided bounds, of which either may be unknown. */
export function rangeText(amount: (value: number) => string, low?: number | null, high?: number | null): string[] {
  if (typeof high !== 'number') return typeof low === 'number' ? [`${amount(low)} or more`] : [];
  return [
    typeof low !== 'number'
      ? `up to ${amount(high)}`
      : high === low
        ? amount(low)
        : `${amount(low)} to ${amount(high)}`,
  ];
}

/** The columns that this result has something to put in. */
export function columnsOf(result: Result): Column[] {
  const { models } = result;
  const amount = amountFormat(models);
  const [winners, terms, areUneven] = [beatenBy(models), termsOf(result), areSamplesUneven(result)];
  const columns: Column[] = [
    { title: 'Model', kind: 'names', cell: ({ name }) => [label(name)] },
    { title: 'Verdict', kind: 'verdict', cell: (model) => [verdictOf(model)] },
    { title: 'Out at', kind: 'number', cell: ({ excludedAt }) => (excludedAt ? [whole(excludedAt)] : []) },
    {
      title: terms.sample === 'battle' ? 'Battles' : 'Samples',
      kind: 'number',
      cell: ({ samples }) => (areUneven ? [whole(samples ?? 0)] : []),
    },
    { title: terms.title, kind: 'number', cell: ({ mean }) => [amount(mean)] },
    {
      title: 'Geo. mean',
      kind: 'number',
      cell: ({ mean }) => (hasGeometricMean(result) ? [Math.exp(mean).toPrecision(4)] : []),
    },
    { title: 'Gap', kind: 'number', cell: ({ gap }) => [amount(gap)] },
    { title: 'SE', kind: 'number', cell: ({ gapStandardError }) => [amount(gapStandardError)] },
    {
      title: 'True gap',
      kind: 'number',
      cell: ({ gapAtLeast, gapAtMost }) => rangeText(amount, gapAtLeast, gapAtMost),
    },
    { title: 'In margin', kind: 'word', cell: ({ withinMargin }) => (withinMargin ? [withinMargin] : []) },
    {
      title: 'Worse by',
      kind: 'number',
      cell: ({ versusBaseline }) => rangeText(amount, versusBaseline?.atLeast, versusBaseline?.atMost),
    },
    {
      title: 'Vs baseline',
      kind: 'word',
      cell: ({ name, versusBaseline }) =>
        name === result.options.baseline
          ? ['baseline']
          : versusBaseline
            ? [versusBaseline.verdict.replace('-', ' ')]
            : [],
    },
    {
      title: 'p-value',
      kind: 'number',
      cell: ({ pValue }) => (pValue === null ? [] : [formatPValue(pValue, cutoffOf(result))]),
    },
    {
      title: 'Rank',
      kind: 'number',
      cell: ({ rankInterval }) => (rankInterval ? [[...new Set(rankInterval)].join(' to ')] : []),
    },
    { title: 'Beaten by', kind: 'names', cell: (model) => winners(model).map(label) },
    { title: 'Same as', kind: 'names', cell: ({ duplicateOf }) => (duplicateOf === null ? [] : [label(duplicateOf)]) },
  ];
  return columns.filter(({ cell }) => models.some((model) => cell(model).length > 0));
}

/** How to read the columns. */
export function columnNotes(result: Result): string {
  const cutoff = Number(cutoffOf(result).toPrecision(3));
  const adjusted = result.pValueCutoff === undefined ? '' : ' (alpha, adjusted to cover all best models at once)';
  const notes = [
    accountOf(result).gapNote(termsOf(result).mean),
    result.models.some(({ gapAtLeast, gapAtMost }) => typeof (gapAtLeast ?? gapAtMost) === 'number') &&
      `True gap bounds the distance from the truly best model; each end holds at ${percent(result.guarantee.level)} on its own.`,
    result.options.baseline !== undefined && 'Worse by bounds the difference from the baseline; below 0 is better.',
    result.zeroOne && 'A point is 0.01.',
    hasGeometricMean(result) &&
      `Geo. mean is the geometric mean of the ${result.options.transform === 'log' ? 'values' : 'ratios to the baseline'}.`,
    result.models.some(({ pValue }) => pValue !== null) &&
      `A model is ruled out at a p-value of ${cutoff} or less${adjusted}; it is not the chance of being best.`,
    result.models.some(({ rankInterval }) => rankInterval) &&
      'Rank is the range of plausible places, 1 being the best.',
  ];
  return notes.filter(Boolean).join(' ');
}
