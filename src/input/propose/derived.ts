// Columns that were worked out from the others in their row.

import { isSummaryName } from './names.js';
import type { NotModel } from './not-models.js';
import { areMostlyWhole, isBinary, isFlat, median, ROWS, type Seen, stepOf } from './sampled-values.js';

/** Up to here, a total is also looked for with one other column left out, which may be a second total. */
const FEW_COLUMNS = 16;

const isDerivedName = (name: string): boolean => isSummaryName(name) || /^(best|oracle|any|all|min|max)$/i.test(name);

interface Row {
  total: number;
  least: number;
  greatest: number;
}

/** A group's rows, each summed up when it is first asked for. Most columns are cleared by the first. */
function rowsOf(group: Seen[]): (at: number) => Row {
  const rows: Row[] = [];
  return (at) => {
    if (rows[at]) return rows[at];
    const row = { total: 0, least: Number.POSITIVE_INFINITY, greatest: Number.NEGATIVE_INFINITY };
    for (const { values } of group) {
      row.total += values[at];
      row.least = Math.min(row.least, values[at]);
      row.greatest = Math.max(row.greatest, values[at]);
    }
    rows[at] = row;
    return row;
  };
}

/** Whether a column is the sum, mean, least or greatest of the others in its group, as far as rounding shows. */
function derivationOf(column: Seen, step: number, group: Seen[], rowAt: (at: number) => Row): string | undefined {
  const { values } = column;
  function isNear(wanted: (at: number) => number, slack: number): boolean {
    const isWithin = (most: number): boolean =>
      values.every((value, at) => Math.abs(value - wanted(at)) <= most + 1e-6 * Math.abs(value));
    // A column that hardly moves is near anything else that hardly does.
    if (!isWithin(Math.min(slack, 0.1 * (Math.max(...values) - Math.min(...values))))) return false;
    const usualRange = median(values.map((_, at) => rowAt(at).greatest - rowAt(at).least));
    return isWithin(0.05 * usualRange);
  }
  const isAlways = (end: 'least' | 'greatest'): boolean =>
    values.every((value, at) => value === rowAt(at)[end]) &&
    values.every((value, at) => group.some((other) => other !== column && other.values[at] === value)) &&
    !group.some((other) => other !== column && other.values.every((value, at) => value === values[at]));
  // Among few yes-or-no answers, the best model often is right wherever another is.
  if (isFlat(column) || (values.length < ROWS.many && isBinary(column) && !isDerivedName(column.name)))
    return undefined;
  if (isNear((at) => rowAt(at).total - values[at], step * group.length)) return 'sum';
  if (!isBinary(column) && isNear((at) => rowAt(at).total / group.length, step)) return 'mean';
  return (['least', 'greatest'] as const).find(isAlways);
}

export function derivedColumns(seen: Seen[]): NotModel[] {
  if (seen.length < 3 || seen[0].values.length < ROWS.least) return [];
  const steps = new Map(seen.map((column) => [column, stepOf(column)]));
  const derivations = (group: Seen[]): [Seen, string][] => {
    const rowAt = rowsOf(group);
    const found: [Seen, string][] = [];
    for (const column of group.length < 3 ? [] : group) {
      const kind = derivationOf(column, steps.get(column) as number, group, rowAt);
      if (kind) found.push([column, kind]);
    }
    // Near copies of one column are all close to their mean.
    const others = found.filter(([, kind]) => kind !== 'mean');
    return found.length - others.length > 2 ? others : found;
  };
  const partial = seen.length > FEW_COLUMNS ? [] : seen.map((out) => seen.filter((column) => column !== out));
  // A few small whole numbers add up, or tie, by chance.
  const isCoarse = areMostlyWhole(seen) && !seen.some(isBinary);
  return [...new Map([...partial, seen].flatMap(derivations))].map(([column, kind]) => ({
    name: column.name,
    reason: `is the ${kind} of others`,
    evidence: isDerivedName(column.name) ? 'plain' : isCoarse || isBinary(column) ? 'open' : 'likely',
  }));
}
