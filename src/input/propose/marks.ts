// The columns that say which cluster and group a sample is in, and how much it counts.
import type { CheckedOptions } from '../../../schemas/options.js';
import { MARK_KINDS, type MarkKind } from '../../engine/design/marks.js';
import { badRequest } from '../../errors.js';
import { quote } from '../../wording.js';
import { modelAt, type Part } from '../plan.js';
import { Dictionary } from '../tables/dictionary.js';
import { idOf } from '../tables/keys.js';
import { type Column, findColumn, findInSome, type MarkColumns, type Table, withAside } from '../tables/table.js';

export function namedMarks(options: CheckedOptions): [kind: MarkKind, name: string][] {
  return MARK_KINDS.flatMap((kind) => {
    const name = options[`${kind}Column`];
    return name === undefined ? [] : [[kind, name]];
  });
}

export function markNames(options: CheckedOptions): string[] {
  return namedMarks(options).map(([, name]) => name);
}

export function findMark(table: Table, name: string): Column | undefined {
  return findColumn(withAside(table), name) ?? findColumn(withAside(table), `metadata.${name}`);
}

export function marksIn(table: Table, options: CheckedOptions): MarkColumns {
  const marks = { ...table.marks };
  for (const [kind, name] of namedMarks(options)) {
    const option = `${kind}Column`;
    if (marks[kind]) throw badRequest('conflicting-options', `Give ${kind}s or ${option}, not both.`, { option });
    const column = findMark(table, name);
    if (column) marks[kind] = column;
  }
  return marks;
}

/** The names, as the tables spell them, of the columns that options name. Each must be in some table. */
export function findMarkNames(tables: Table[], options: CheckedOptions): string[] {
  return namedMarks(options).flatMap(([kind, name]) => spellingsOf(tables, name, `${kind}Column`));
}

export function spellingsOf(tables: Table[], name: string, option: keyof CheckedOptions): string[] {
  const found = tables.flatMap((table) => findMark(table, name) ?? []);
  return (found.length > 0 ? found : findInSome(tables.map(withAside), name, option)).map((column) => column.name);
}

/** The part with its marks, none of which may have another job but that of a key. */
export function withMarks(part: Part, options: CheckedOptions): Part {
  const marks = marksIn(part.table, options);
  for (const [kind, column] of Object.entries(marks)) {
    if (!part.values.includes(column) && !part.model.includes(column)) continue;
    const detail = `Column ${quote(column.name)} cannot give each sample's ${kind} and hold the models or their values as well.`;
    throw badRequest('conflicting-options', detail, { option: `${kind}Column` });
  }
  return Object.keys(marks).length > 0 ? { ...part, marks } : part;
}

/** How many of the rows these columns tell apart, within each model. */
function distinctRows(parts: Part[], keys: Column[][]): number {
  const seen = new Dictionary();
  for (const [at, part] of parts.entries()) {
    for (let row = 0; row < part.table.rows; row++) {
      const model = modelAt(part, row) || part.values[0]?.name;
      seen.codeOf([model, ...keys[at].map((column) => idOf(column, row))].join('\n'));
    }
  }
  return seen.size;
}

/**
 * Keys are chosen without the clusters and groups, so that one that differs between models is seen to. They join a key
 * whose ids start again in each, and stand in for a missing one if they tell all rows apart.
 */
export function completeKeys(parts: Part[], keys: Column[][], options: CheckedOptions): Column[][] {
  if (options.sampleColumn || (options.groupColumn ?? options.clusterColumn) === undefined) return keys;
  const marks = parts.map(({ table }) => {
    const { group, cluster } = marksIn(table, options);
    return [...new Set([group, cluster])].filter((column) => column !== undefined);
  });
  if (marks.some(({ length }) => length !== marks[0].length)) return keys;
  const fuller = keys.map((key, at) => [...marks[at], ...key]);
  const rows = parts.reduce((sum, { table }) => sum + table.rows, 0);
  const least = keys[0].length === 0 ? rows : distinctRows(parts, keys) + 1;
  return least <= rows && distinctRows(parts, fuller) >= least ? fuller : keys;
}
