// Finds the columns that identify a sample from their values: those under which every model has every sample once.
import { FILE_COLUMNS, fileColumns } from '../files/file-columns.js';
import { modelAt, type Part } from '../plan.js';
import { isCostName, isQuantityName, roleOf } from '../propose/names.js';
import { idOf } from '../tables/keys.js';
import { hasFractions, isMostlyText } from '../tables/profile.js';
import type { Column } from '../tables/table.js';

export interface Key {
  names: string[];
  /** Whether no model has a sample twice, and the share of the matrix that is filled. */
  isUnique: boolean;
  fill: number;
}

const MOST = { models: 6, rows: 60_000, columns: 16 };

export function isPlace({ name, words, isRowNumber }: Column): boolean {
  return roleOf(name) === 'index' && !words && !isRowNumber;
}

/** Ids first, and then other words. Runs and seeds are repeats, places in a list no ids, and measurements nothing. */
function merit(column: Column): number {
  const role = roleOf(column.name) ?? '';
  if (role === 'id' || role === 'group' || role === 'date') return 3;
  if (['repeat', 'kind', 'model', 'truth'].includes(role) || isPlace(column)) return 0;
  if (isQuantityName(column.name) || isCostName(column.name)) return 0;
  return isMostlyText(column) ? 2 : Number(!hasFractions(column));
}

/** Each with its twin in every table. */
function candidatesOf(parts: Part[], ignored: string[]): Column[][] {
  const labels = parts[0].labels.filter(
    (one) => one !== parts[0].quantity && !ignored.includes(one.name) && merit(one) > 0,
  );
  const position = (column: Column): number => parts[0].table.columns.indexOf(column);
  const likely = labels.sort((a, b) => merit(b) - merit(a) || position(a) - position(b)).slice(0, MOST.columns);
  const twins = likely.map(({ name }) => parts.flatMap((part) => part.labels.find((one) => one.name === name) ?? []));
  const places = FILE_COLUMNS.map((name) =>
    fileColumns(
      name,
      parts.map(({ table }) => table),
    ),
  );
  return [...twins, ...(parts.length > 1 ? places : [])].filter(({ length }) => length === parts.length);
}

/** The first rows of the first few models. */
function someRows(parts: Part[]): { at: number; row: number; model: string }[] {
  const models = new Map<string, { at: number; row: number; model: string }[]>();
  for (const [at, part] of parts.entries()) {
    for (let row = 0; row < part.table.rows; row++) {
      const model = modelAt(part, row) || part.values[0]?.name;
      const rows = models.get(model) ?? (models.size < MOST.models ? [] : undefined);
      if (rows && rows.length < MOST.rows) models.set(model, rows).get(model)?.push({ at, row, model });
    }
  }
  const all = [...models.values()];
  return all.slice(0, Math.max(2, Math.floor(MOST.rows / (all[0]?.length ?? 1)))).flat();
}

/** Adds each column that tells more rows apart and that the models share, and then drops those that it can do without. */
export function findKey(parts: Part[], ignored: string[]): Key {
  const rows = someRows(parts);
  const models = new Set(rows.map(({ model }) => model)).size;
  const measure = (columns: { ids: string[] }[]): { pairs: number; fill: number } => {
    const keys = rows.map((_, row) => columns.map(({ ids }) => ids[row]).join('\n'));
    const pairs = new Set(keys.map((key, row) => `${rows[row].model}\n${key}`)).size;
    return { pairs, fill: pairs / (new Set(keys).size * models) };
  };
  // Where no two models share a value, the fill is 1 / models.
  const leastFill = models === 1 ? 0 : Math.max(0.4, 1.2 / models);
  let key: { name: string; ids: string[] }[] = [];
  let best = measure(key);
  for (const twins of candidatesOf(parts, ignored)) {
    if (best.pairs === rows.length) break;
    const column = { name: twins[0].name, ids: rows.map(({ at, row }) => idOf(twins[at], row).slice(0, 2000)) };
    const longer = measure([...key, column]);
    if (longer.pairs > best.pairs && longer.fill > leastFill) [key, best] = [[...key, column], longer];
  }
  for (const column of key.toReversed()) {
    const shorter = key.filter((other) => other !== column);
    if (measure(shorter).pairs === best.pairs) key = shorter;
  }
  return { names: key.map(({ name }) => name), isUnique: best.pairs === rows.length, fill: best.fill };
}
