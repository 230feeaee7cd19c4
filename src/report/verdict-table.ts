// The table of verdicts, as text that each format escapes in its own way.

import type { ModelResult, Result } from '../../schemas/result.js';
import { whole } from '../wording.js';
import { accountOf } from './account.js';
import { areSamplesUneven, termsOf } from './terms.js';
import { amountsOf, rangeText } from './text/amounts.js';
import { label } from './text/names.js';
import { costText, formatPValue, percent } from './text/numbers.js';

export interface Column {
  title: string;
  /** `names` are the user's text; the others are ours. */
  kind: 'names' | 'verdict' | 'number' | 'word';
  /** Where there is no room for all, those of the least need go first. */
  need: number;
  cell(model: ModelResult): string[];
}

type Cell = string | string[] | false | undefined;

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

/** The columns that these models have something to put in. */
export function columnsOf(result: Result, shown = result.models): Column[] {
  const { baseline, margin = 0 } = result.options;
  const [amounts, winners, terms] = [amountsOf(result), beatenBy(result.models), termsOf(result)];
  const [areUneven, isLog, cutoff] = [areSamplesUneven(result), hasGeometricMean(result), cutoffOf(result)];
  const column = (title: string, kind: Column['kind'], need: number, read: (model: ModelResult) => Cell): Column => ({
    ...{ title, kind, need },
    cell: (model) => [read(model) || []].flat(),
  });
  const columns = [
    column('Model', 'names', Infinity, ({ name }) => label(name)),
    column('Verdict', 'verdict', Infinity, verdictOf),
    column('Out at', 'number', 12, ({ excludedAt }) => (excludedAt ? whole(excludedAt) : undefined)),
    column(
      terms.sample === 'battle' ? 'Battles' : 'Samples',
      'number',
      9,
      ({ samples = 0 }) => areUneven && whole(samples),
    ),
    column(terms.title, 'number', 15, ({ mean }) => amounts.mean(mean)),
    column('Geo. mean', 'number', 5, ({ mean }) => isLog && Math.exp(mean).toPrecision(4)),
    column('Cost', 'number', 14, ({ cost }) => cost !== undefined && costText(cost)),
    column('Gap', 'number', 6, ({ gap }) => amounts.gap(gap)),
    column('SE', 'number', 2, ({ gapStandardError }) => amounts.gap(gapStandardError)),
    column('True gap', 'number', 11, ({ gapAtLeast, gapAtMost }) => rangeText(amounts, gapAtLeast, gapAtMost)),
    column(`Within ${amounts.exact(margin)}`, 'word', 13, ({ withinMargin }) => withinMargin),
    column('Worse by', 'number', 8, ({ versusBaseline }) =>
      rangeText(amounts, versusBaseline?.atLeast, versusBaseline?.atMost),
    ),
    column('Vs baseline', 'word', 13, ({ name, versusBaseline }) =>
      name === baseline ? 'baseline' : versusBaseline?.verdict.replace('-', ' '),
    ),
    column('p-value', 'number', 4, ({ pValue }) => pValue !== null && formatPValue(pValue, cutoff)),
    column('Rank', 'number', 10, ({ rankInterval }) => rankInterval && [...new Set(rankInterval)].join(' to ')),
    column('Beaten by', 'names', 1, (model) => winners(model).map(label)),
    column('Same as', 'names', 3, ({ duplicateOf }) => duplicateOf !== null && label(duplicateOf)),
  ];
  return columns.filter(({ cell }) => shown.some((model) => cell(model).length > 0));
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
    result.zeroOne && 'Gaps are in points, and a point is 0.01.',
    hasGeometricMean(result) &&
      `Geo. mean is the geometric mean of the ${result.options.transform === 'log' ? 'values' : 'ratios to the baseline'}.`,
    result.models.some(({ pValue }) => pValue !== null) &&
      `A model is ruled out at a p-value of ${cutoff} or less${adjusted}; it is not the chance of being best.`,
    result.models.some(({ rankInterval }) => rankInterval) &&
      'Rank is the range of plausible places, 1 being the best.',
  ];
  return notes.filter(Boolean).join(' ');
}
