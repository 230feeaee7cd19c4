// Signs that a column of numbers is no model.

import { isCostName, isSpreadName, normalize } from './names.js';
import {
  areMostlyWhole,
  isBinary,
  isFlat,
  isWhole,
  look,
  median,
  movesWith,
  ROWS,
  type Seen,
  sizeOf,
  sum,
  type Values,
} from './sampled-values.js';

export interface NotModel {
  name: string;
  /** Completes "Column X ...". */
  reason: string;
  /** `plain` when its name says so too, and `open` when a true model could well look the same. */
  evidence: 'plain' | 'likely' | 'open';
}

const OTHER_SCALE = 4;
/** Sizes and costs grow with a sample's difficulty too, so moving with the models does not excuse this. */
const FAR_SCALE = 30;

/** `n_tokens` is a count, and N-BEATS is a model. */
export const isCountName = (name: string): boolean =>
  /^n_(?!beats|hits|linear)[a-z]/.test(name) ||
  /^(num|number)_[a-z]|(^|_)(len|length|count|ratio|size|weight|difficulty|rank)$/.test(normalize(name));

/** Whether a column has a rival's size, moves with it, and now beats it and now does not. Then its name is not enough. */
function vies(column: Values, rival: Values): boolean {
  const pair = look([column, rival]);
  const [[own, other], [size, otherSize]] = [pair.map(({ values }) => values), pair.map(sizeOf)];
  const crosses = own.some((value, row) => value < other[row]) && own.some((value, row) => value > other[row]);
  return crosses && size < 2 * otherSize && otherSize < 2 * size && movesWith(own, other);
}

/** Costs, and the bounds and spreads that are named after another column. */
export function notModelsByName(columns: Values[]): NotModel[] {
  const names = new Map(columns.map((column) => [normalize(column.name), column]));
  const noCost = columns.find(({ name }) => !isCostName(name));
  const allCounts = columns.every(({ name }) => isCountName(name));
  return columns.flatMap((column): NotModel[] => {
    const { name } = column;
    const beside = (rival: Values, reason: string): NotModel[] => [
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

const typicalOf = ({ values }: Seen): number => median(values.map(Math.abs));

/** Constants, and columns that neither share the others' scale nor move with them. */
export function strayColumns(columns: Values[], seen: Seen[]): NotModel[] {
  const rows = seen[0].values.length;
  if (seen.length < 3 || rows < ROWS.least) return [];
  const sizes = seen.map(sizeOf);
  const usual = median(sizes);
  const mostlyBinary = 2 * seen.filter(isBinary).length >= seen.length;
  const isOrdinary = (at: number): boolean => sizes[at] < OTHER_SCALE * usual && usual < OTHER_SCALE * sizes[at];
  const ordinary = seen.filter((_, at) => isOrdinary(at));
  let rest: { totals: number[]; typical: number } | undefined;
  return seen.flatMap((column, at) => {
    const { name, values } = column;
    const stray = (reason: string, evidence: NotModel['evidence'] = 'likely'): NotModel[] => [
      { name, reason, evidence },
    ];
    if (isFlat(column)) {
      const isConstant = columns[at].numbers.every((value) => value === values[0]);
      const mayBeModel = mostlyBinary ? isBinary(column) : isWhole(column) && areMostlyWhole(seen);
      return isConstant && (rows >= ROWS.many || !mayBeModel)
        ? stray(`is always ${values[0]}`, mayBeModel ? 'open' : 'likely')
        : [];
    }
    if (mostlyBinary) return isBinary(column) ? [] : stray('has other values than 0 and 1, unlike the rest');
    if (isBinary(column) && rows >= ROWS.many) return stray('has only 0 and 1, unlike the rest');
    if (isOrdinary(at)) return [];
    const typical = typicalOf(column);
    if (typical > FAR_SCALE * usual) return stray('is on quite another scale than the rest');
    rest ??= {
      totals: values.map((_, row) => sum(ordinary.map((other) => other.values[row]))),
      typical: median(seen.map(typicalOf)),
    };
    // One huge error makes a true model's mean stand out, but not its median.
    const hasOutliers = sizes[at] > usual && typical < OTHER_SCALE * rest.typical;
    if (hasOutliers || movesWith(values, rest.totals)) return [];
    return stray('is on another scale than the rest, and does not move with them');
  });
}
