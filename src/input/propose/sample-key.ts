import { quoteSome } from '../../wording.js';
import { hasFractions, isConstant, isRunning } from '../tables/profile.js';
import { type Column, distinctNames, requireColumn, type Table } from '../tables/table.js';
import { ask } from '../unsettled.js';
import { isSeriesId, normalize, type Role, rankOfId, roleOf } from './names.js';
import type { Scope } from './scope.js';

export interface SampleKey {
  /** None when nothing identifies a sample. */
  columns: Column[];
  /** The columns may be mere categories, so that equal values need not mean one sample. */
  loose: boolean;
}

function keyAmong(labels: Column[], namesRows: (column: Column) => boolean): SampleKey {
  const named = (role: Role): Column[] =>
    labels.filter(({ name }) => roleOf(name) === role).sort((a, b) => (normalize(a.name) < normalize(b.name) ? -1 : 1));
  const groups = named('group');
  const dates = named('date').filter((column) => !hasFractions(column));
  const [id] = named('id').sort((a, b) => rankOfId(a.name) - rankOfId(b.name));
  if (id) return { columns: [...groups, id, ...(isSeriesId(id.name) ? dates : [])], loose: false };
  if (dates.length > 0) return { columns: [...groups, ...dates], loose: false };
  const indexes = labels.filter((column) => namesRows(column) || roleOf(column.name) === 'index');
  if (indexes.some(({ words }) => words)) {
    return { columns: [...groups, ...indexes.filter((column) => !isRunning(column))], loose: false };
  }
  // Of a dataset, a fold and a seed, the first is the sample and the others tell its repeats apart.
  const [first, second] = [groups, named('fold'), named('repeat')].filter(({ length }) => length > 0);
  return first ? { columns: first, loose: !second } : { columns: indexes, loose: false };
}

/** For each name that could be part of a key, how many tables have it. What never varies identifies nothing. */
function countNames(labels: Column[], namesRows: (column: Column) => boolean): Map<string, number> {
  const namesakes = new Map<string, Column[]>();
  for (const column of labels.filter((label) => namesRows(label) || roleOf(label.name))) {
    const name = normalize(column.name);
    (namesakes.get(name) ?? namesakes.set(name, []).get(name))?.push(column);
  }
  const isOfUse = ([first, ...rest]: Column[]): boolean =>
    ['group', 'date', 'fold', 'repeat'].includes(roleOf(first.name) ?? '') ? !isConstant([first, ...rest]) : true;
  return new Map([...namesakes].map(([name, columns]) => [name, isOfUse(columns) ? columns.length : 0]));
}

/** The columns that identify a sample in each table, chosen among `labels` unless sampleColumn names them. */
export function chooseKeys(
  tables: Table[],
  labels: Column[][],
  { options }: Scope,
  numberings: Column[] = [],
): SampleKey[] {
  const { sampleColumn } = options;
  if (sampleColumn) {
    const keyOf = (table: Table): Column[] => sampleColumn.map((name) => requireColumn(table, name, 'sampleColumn'));
    return tables.map((table) => ({ columns: keyOf(table), loose: false }));
  }
  const namesRows = (column: Column): boolean => column.namesRows || numberings.includes(column);
  const counts = countNames(labels.flat(), namesRows);
  const [shared, own] = [tables.length, 1].map((least) =>
    labels.map((columns) =>
      keyAmong(
        columns.filter(({ name }) => (counts.get(normalize(name)) ?? 0) >= least),
        namesRows,
      ),
    ),
  );
  // Columns that every file has come first, but no row number stands in for an id that some file has.
  const hasId = ({ columns }: SampleKey): boolean => columns.some(({ name }) => roleOf(name) === 'id');
  const keys = shared[0].columns.length === 0 || (own.some(hasId) && !hasId(shared[0])) ? own : shared;
  const isAlike = (key: SampleKey): boolean =>
    key.columns.length === keys[0].columns.length && hasId(key) === hasId(keys[0]);
  if (keys.every(isAlike)) return keys;
  const names = distinctNames(keys.flatMap(({ columns }) => columns));
  const detail = `Not all of the files have ${quoteSome(names)}, so their samples cannot be paired. Give all the same id column, and name it in sampleColumn.`;
  throw ask('sample-column-needed', detail, 'sampleColumn', names);
}
