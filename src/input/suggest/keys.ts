// Finds the columns that identify a sample from their values: those under which every model has every sample once.
import { FILE_COLUMNS, fileColumns } from '../files/file-columns.js';
import { modelAt, type Part, type Plan } from '../plan.js';
import { isCostName, isQuantityName, roleOf } from '../propose/names.js';
import { idOf } from '../tables/keys.js';
import { hasFractions, isEmpty, isMostlyText } from '../tables/profile.js';
import { type Column, distinctNames, namesOf } from '../tables/table.js';

export interface Key {
  names: string[];
  /** The share of rows that are the first of their model and sample, and the share of the matrix that they fill. */
  unique: number;
  fill: number;
}

/** A column's values, or several columns' together, as numbers from 0. */
interface Codes {
  names: string[];
  codes: Uint32Array;
  size: number;
}

const MOST = { models: 6, rows: 60_000, columns: 14, length: 4, steps: 1e7 };

function encode<Value>(names: string[], length: number, valueAt: (row: number) => Value): Codes {
  const known = new Map<Value, number>();
  const codes = new Uint32Array(length).map((_, row) => {
    const value = valueAt(row);
    return known.get(value) ?? known.set(value, known.size).size - 1;
  });
  return { names, codes, size: known.size };
}

function combine(first: Codes, second: Codes): Codes {
  return encode(
    [...first.names, ...second.names],
    first.codes.length,
    (row) => first.codes[row] * second.size + second.codes[row],
  );
}

/** All the rows of the first few models. Wide files of the same columns count as one model. */
function someRows(layout: Plan['layout'], parts: Part[]): { part: number; row: number; model: string }[] {
  const models = new Map<string, { part: number; row: number; model: string }[]>();
  for (const [at, part] of parts.entries()) {
    const columns = namesOf(part.values).sort().join();
    for (let row = 0; row < part.table.rows; row++) {
      const model = layout === 'wide' ? columns : modelAt(part, row);
      const rows = models.get(model) ?? (models.size < MOST.models ? [] : undefined);
      if (rows && rows.length < MOST.rows) models.set(model, rows).get(model)?.push({ part: at, row, model });
    }
  }
  const all = [...models.values()];
  return all.slice(0, Math.max(2, Math.floor(MOST.rows / (all[0]?.length ?? 1)))).flat();
}

/** Ids first, and then other words. Runs and seeds are repeats, and measurements identify nothing. */
function merit(column: Column): number {
  const role = roleOf(column.name);
  if (isEmpty(column) || ['repeat', 'kind'].includes(role ?? '') || (hasFractions(column) && !isMostlyText(column)))
    return 0;
  if (role === 'id' || role === 'group' || role === 'date') return 4;
  if (role === 'index' || role === 'model' || role === 'truth') return 1;
  if (isQuantityName(column.name) || isCostName(column.name)) return column.words ? 1 : 0;
  return column.words ? 3 : 2;
}

function candidatesOf(parts: Part[], ignored: string[]): Column[][] {
  const tables = parts.map(({ table }) => table);
  const shared = distinctNames(parts[0].labels)
    .filter((name) => !ignored.includes(name))
    .map((name) =>
      parts.flatMap(({ labels, quantity }) => labels.find((label) => label.name === name && label !== quantity) ?? []),
    );
  const places = tables.length > 1 ? FILE_COLUMNS.map((name) => fileColumns(name, tables)) : [];
  const position = (columns: Column[]): number => tables[0].columns.indexOf(columns[0]);
  const usable = shared.filter((columns) => columns.length === parts.length && merit(columns[0]) > 0);
  return [
    ...usable.sort((a, b) => merit(b[0]) - merit(a[0]) || position(a) - position(b)),
    ...places.filter(({ length }) => length > 0),
  ];
}

/** The best keys: those that tell all rows apart first, and of them the ones that leave the fewest gaps. */
export function findKeys(layout: Plan['layout'], parts: Part[], ignored: string[]): Key[] {
  const rows = someRows(layout, parts);
  const models = encode([], rows.length, (at) => rows[at].model);
  const measure = (key: Codes): Key => {
    const pairs = combine(key, models).size;
    return { names: key.names, unique: pairs / rows.length, fill: pairs / (key.size * models.size) };
  };
  // Where no two models share a value, the fill is 1 / models.
  const leastFill = models.size === 1 ? 0 : 1.2 / models.size;
  const columns = candidatesOf(parts, ignored)
    .slice(0, 4 * MOST.columns)
    .map((twins) => encode([twins[0].name], rows.length, (at) => idOf(twins[rows[at].part], rows[at].row)))
    .filter(
      (column) => column.size > 1 && combine(column, models).size > models.size && measure(column).fill > leastFill,
    )
    .slice(0, MOST.columns);

  const keys: Key[] = [];
  let level = columns.map((column, last) => ({ key: column, last }));
  for (let steps = 0; level.length > 0; ) {
    const next: typeof level = [];
    for (const { key, last } of level) {
      const found = measure(key);
      if (found.fill <= leastFill) continue;
      keys.push(found);
      if (found.unique === 1 || key.names.length === MOST.length) continue;
      for (let at = last + 1; at < columns.length && steps < MOST.steps; at++, steps += 3 * rows.length) {
        const longer = combine(key, columns[at]);
        if (longer.size > Math.max(key.size, columns[at].size)) next.push({ key: longer, last: at });
      }
    }
    level = next;
  }
  const isExact = ({ unique, fill }: Key): number => Number(unique === 1 && fill > 0.4);
  const worth = ({ unique, fill }: Key): number => Math.round(100 * unique * fill * fill);
  return keys.sort((a, b) => isExact(b) - isExact(a) || worth(b) - worth(a));
}
