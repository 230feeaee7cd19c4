import type { ModelResult, Result } from '../../schemas/result.js';
import { termsOf } from './terms.js';
import { printable } from './text/names.js';
import { hasGeometricMean } from './verdict-table.js';

type Cell = string | number | boolean | null | undefined;

/** What a spreadsheet would run, full-width forms included. Such a cell gets an apostrophe in front. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;

/** The same columns for every method, so that a script can rely on them. */
const COLUMNS: Record<string, (model: ModelResult) => Cell> = {
  name: ({ name }) => name,
  included: ({ included }) => included,
  mean: ({ mean }) => mean,
  standardError: ({ standardError }) => standardError,
  gap: ({ gap }) => gap,
  gapStandardError: ({ gapStandardError }) => gapStandardError,
  statistic: ({ statistic }) => statistic,
  pValue: ({ pValue }) => pValue,
  lambda: ({ lambda }) => lambda,
  bestRank: ({ rankInterval }) => rankInterval?.[0],
  worstRank: ({ rankInterval }) => rankInterval?.[1],
  duplicateOf: ({ duplicateOf }) => duplicateOf,
  rival1: ({ rivals }) => rivals[0]?.name,
  rival2: ({ rivals }) => rivals[1]?.name,
  rival3: ({ rivals }) => rivals[2]?.name,
};

type Section = Pick<Result, 'detectableGap' | 'samplesNeeded' | 'recommendation'> & {
  name?: string;
  models?: ModelResult[];
};
type Readers = Record<string, (model: ModelResult, section: Section) => Cell>;

const BASELINE_COLUMNS: Readers = {
  baselineDifference: ({ versusBaseline }) => versusBaseline?.difference,
  baselineAtLeast: ({ versusBaseline }) => versusBaseline?.atLeast,
  baselineAtMost: ({ versusBaseline }) => versusBaseline?.atMost,
  baselineVerdict: ({ versusBaseline }) => versusBaseline?.verdict,
};

/** A new column goes at the end. */
function columnsFor(result: Result): Readers {
  const { groups, options, models } = result;
  const { title } = termsOf(result);
  return {
    ...COLUMNS,
    ...(hasGeometricMean(result) && { geometricMean: ({ mean }) => Math.exp(mean) }),
    ...(groups && { group: (_model, { name }) => name }),
    gapAtLeast: ({ gapAtLeast }) => gapAtLeast,
    gapAtMost: ({ gapAtMost }) => gapAtMost,
    detectableGap: (_model, { detectableGap }) => detectableGap,
    ...(options.margin !== undefined && {
      withinMargin: ({ withinMargin }) => withinMargin,
      samplesNeeded: (_model, { samplesNeeded }) => samplesNeeded,
    }),
    ...(options.baseline !== undefined && BASELINE_COLUMNS),
    ...(result.race && { excludedAt: ({ excludedAt }) => excludedAt }),
    ...((options.metric || models[0]?.samples !== undefined) && { measure: () => title }),
    ...(models[0]?.samples !== undefined && { samples: ({ samples }) => samples }),
    ...(models[0]?.cost !== undefined && { cost: ({ cost }) => cost }),
    ...(result.recommendation !== undefined && {
      recommended: ({ name }, { recommendation }) => name === recommendation?.model,
    }),
  };
}

/** Text is always quoted: where the separator is a semicolon, a bare "a;=1+1" would split into a formula. */
function written(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = printable(cell);
  return `"${FORMULA.test(text) ? "'" : ''}${text.replaceAll('"', '""')}"`;
}

/** A line for each model, in input order, with every digit; and then the same for each group. */
export function renderCsv(result: Result): string {
  const columns = columnsFor(result);
  const readers = Object.values(columns);
  const sections: Section[] = [result, ...(result.groups ?? [])];
  const lines = sections.flatMap((section) =>
    (section.models ?? []).map((model) => readers.map((read) => written(read(model, section))).join()),
  );
  return `${Object.keys(columns)}\r\n${lines.join('\r\n')}\r\n`;
}
