// Signs that a column of numbers is no model.
import {
  areMostlyWhole,
  isBinary,
  isFlat,
  isWhole,
  look,
  median,
  movesWith,
  type Seen,
  sum,
  type Values,
} from './glance.js';
import { isCostName, isSpreadName, isSummaryName, normalize } from './names.js';

export interface Unlike {
  name: string;
  /** Completes "Column X ...". */
  reason: string;
  /** `plain` when its name says so too, and `open` when a true model could well look the same. */
  evidence: 'plain' | 'likely' | 'open';
}

const LEAST_ROWS = 5;
const MANY_ROWS = 20;
/** Up to here, a total is also looked for with one other column left out, which may be a second total. */
const FEW_COLUMNS = 16;
const OTHER_SCALE = 4;
/** Sizes and costs grow with a sample's difficulty too, so moving with the models does not excuse this. */
const FAR_SCALE = 30;

/** `n_tokens` is a count, and N-BEATS is a model. */
const isCountName = (name: string): boolean =>
  /^n_(?!beats|hits|linear)[a-z]/.test(name) ||
  /^(num|number)_[a-z]|(^|_)(len|length|count|ratio|size|weight|difficulty|rank)$/.test(normalize(name));

const isDerivedName = (name: string): boolean => isSummaryName(name) || /^(best|oracle|any|all|min|max)$/i.test(name);

/** Whether a column has a rival's size, moves with it, and now beats it and now does not. Then its name is not enough. */
function vies(column: Values, rival: Values): boolean {
  const [{ values: own }, { values: other }] = look([column, rival]);
  const [size, otherSize] = [own, other].map((values) => sum(values.map(Math.abs)));
  const crosses = own.some((value, row) => value < other[row]) && own.some((value, row) => value > other[row]);
  return crosses && size < 2 * otherSize && otherSize < 2 * size && movesWith(own, other);
}

/** Costs, and the bounds and spreads that are named after another column. */
export function unlikeByName(columns: Values[]): Unlike[] {
  const names = new Map(columns.map((column) => [normalize(column.name), column]));
  const noCost = columns.find(({ name }) => !isCostName(name));
  const allCounts = columns.every(({ name }) => isCountName(name));
  return columns.flatMap((column): Unlike[] => {
    const { name } = column;
    const beside = (rival: Values, reason: string): Unlike[] => [
      { name, reason, evidence: vies(column, rival) ? 'likely' : 'plain' },
    ];
    if (isCostName(name)) return noCost ? beside(noCost, 'is named like a cost') : [];
    if (isCountName(name) && !allCounts)
      return [{ name, reason: 'is named like a count or a size', evidence: 'likely' }];
    const words = normalize(name).split('_');
    for (let cut = Math.max(1, words.length - 4); cut < words.length; cut++) {
      const [owner, rest] = [names.get(words.slice(0, cut).join('_')), words.slice(cut).join('_')];
      if (owner === undefined || !(isSpreadName(rest) || isCostName(rest))) continue;
      // "o3-high" is a model beside "o3", and "net-hi-90" is not.
      if (/^(lo|hi|low|high|se|q\d*|\d*ms|calls|tokens?)$/.test(rest)) continue;
      return beside(owner, `is named like a bound, spread or cost of ${JSON.stringify(owner.name)}`);
    }
    return [];
  });
}

/** Whether a column is the sum, mean, least or greatest of the others in a group, as far as rounding shows. */
function derivations(group: Seen[]): Map<Seen, string> {
  const rows = group[0].values.map((_, row) => group.map(({ values }) => values[row]).sort((a, b) => a - b));
  const totals = rows.map(sum);
  const usualRange = median(rows.map((row) => row[row.length - 1] - row[0]));
  const found = new Map<Seen, string>();
  for (const column of group.length < 3 ? [] : group) {
    const { values } = column;
    // A column that hardly moves is near anything else that hardly does.
    const mostSlack = Math.min(0.05 * usualRange, 0.1 * (Math.max(...values) - Math.min(...values)));
    const near = (wanted: (row: number) => number, roundings: number): boolean => {
      const slack = Math.min(column.step * roundings, mostSlack);
      return values.every((value, row) => Math.abs(value - wanted(row)) <= slack + 1e-6 * Math.abs(value));
    };
    const ties = (end: number, next: number): boolean =>
      values.every((value, row) => value === rows[row].at(end) && value === rows[row].at(next)) &&
      !group.some((other) => other !== column && other.values.every((value, row) => value === values[row]));
    // Among few yes-or-no answers, the best model often is right wherever another is.
    const isTelling = !isBinary(column) || values.length >= MANY_ROWS || isDerivedName(column.name);
    if (isFlat(column)) continue;
    if (near((row) => totals[row] - values[row], group.length) && isTelling) found.set(column, 'sum');
    else if (near((row) => totals[row] / group.length, 1) && !isBinary(column)) found.set(column, 'mean');
    else if (ties(0, 1) && isTelling) found.set(column, 'least');
    else if (ties(-1, -2) && isTelling) found.set(column, 'greatest');
  }
  // Near copies of one column are all close to their mean.
  const means = [...found].filter(([, kind]) => kind === 'mean');
  for (const [column] of means.length > 2 ? means : []) found.delete(column);
  return found;
}

export function derivedColumns(columns: Values[]): Unlike[] {
  const seen = columns.length < 3 ? [] : look(columns);
  if (seen.length === 0 || seen[0].values.length < LEAST_ROWS) return [];
  const partial = seen.length > FEW_COLUMNS ? [] : seen.map((out) => seen.filter((column) => column !== out));
  const found = new Map([...partial, seen].flatMap((group) => [...derivations(group)]));
  // A few small whole numbers add up, or tie, by chance.
  const isCoarse = areMostlyWhole(seen) && !seen.some(isBinary);
  return [...found].map(([column, kind]) => ({
    name: column.name,
    reason: `is the ${kind} of others`,
    evidence: isDerivedName(column.name) ? 'plain' : isCoarse || isBinary(column) ? 'open' : 'likely',
  }));
}

/** Constants, and columns that neither share the others' scale nor move with them. */
export function strayColumns(columns: Values[]): Unlike[] {
  const seen = columns.length < 3 ? [] : look(columns);
  const rows = seen[0]?.values.length ?? 0;
  if (rows < LEAST_ROWS) return [];
  const sizes = seen.map(({ values }) => sum(values.map(Math.abs)) / rows);
  const typicals = seen.map(({ values }) => median(values.map(Math.abs)));
  const [usual, usualTypical] = [median(sizes), median(typicals)];
  const mostlyBinary = 2 * seen.filter(isBinary).length >= seen.length;
  const ordinary = seen.filter((_, at) => sizes[at] < OTHER_SCALE * usual && usual < OTHER_SCALE * sizes[at]);
  const totals = seen[0].values.map((_, row) => sum(ordinary.map(({ values }) => values[row])));
  return seen.flatMap((column, at) => {
    const { name, values } = column;
    const stray = (reason: string, evidence: Unlike['evidence'] = 'likely'): Unlike[] => [{ name, reason, evidence }];
    if (isFlat(column)) {
      const isConstant = columns[at].numbers.every((value) => value === values[0]);
      const mayBeModel = mostlyBinary ? isBinary(column) : isWhole(column) && areMostlyWhole(seen);
      return isConstant && (rows >= MANY_ROWS || !mayBeModel)
        ? stray(`is always ${values[0]}`, mayBeModel ? 'open' : 'likely')
        : [];
    }
    if (mostlyBinary) return isBinary(column) ? [] : stray('has other values than 0 and 1, unlike the rest');
    if (isBinary(column) && rows >= MANY_ROWS) return stray('has only 0 and 1, unlike the rest');
    const typical = typicals[at];
    if (typical > FAR_SCALE * usual) return stray('is on quite another scale than the rest');
    // One huge error makes a true model's mean stand out, but not its median.
    const hasOutliers = sizes[at] > usual && typical < OTHER_SCALE * usualTypical;
    if (ordinary.includes(column) || hasOutliers || movesWith(values, totals)) return [];
    return stray('is on another scale than the rest, and does not move with them');
  });
}

/** Whether columns are of one kind and size, as those of several models are. */
export function areAlike(columns: Values[]): boolean {
  const seen = look(columns);
  if (seen.every(isBinary)) return true;
  const sizes = seen.map(({ values }) => sum(values.map(Math.abs)));
  const kinds = new Set(seen.map(isWhole));
  return kinds.size === 1 && !seen.some(isFlat) && Math.max(...sizes) < OTHER_SCALE * Math.min(...sizes);
}
