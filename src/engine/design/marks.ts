// What a benchmark says of its samples, beside their losses.
import { type LossMatrix, sharedDoubles } from '../matrix.js';

export const MARK_KINDS = ['cluster', 'weight', 'group'] as const;
export type MarkKind = (typeof MARK_KINDS)[number];

/** A number for each sample, in memory that threads share. Clusters and groups are numbered from 0. */
export type Marks = Partial<Record<MarkKind, Float64Array>>;

export interface Marked {
  matrix: LossMatrix;
  marks?: Marks;
  groupNames?: string[];
  /** Under missing=adjust: some values are NaN. */
  hasHoles?: boolean;
}

/** The samples of each group, in their order. */
export function rowsByGroup(groups: Float64Array, count: number): Uint32Array[] {
  const next = new Uint32Array(count + 1);
  for (const group of groups) next[group + 1]++;
  for (let group = 0; group < count; group++) next[group + 1] += next[group];
  const rows = new Uint32Array(groups.length);
  const lists = Array.from({ length: count }, (_, group) => rows.subarray(next[group], next[group + 1]));
  for (let row = 0; row < groups.length; row++) rows[next[groups[row]]++] = row;
  return lists;
}

export function allRows(samples: number): Uint32Array {
  return new Uint32Array(samples).map((_, row) => row);
}

/** Marks, or any lists with a number for each sample, of these samples alone. */
export function marksAt<Lists extends Partial<Record<string, Float64Array>> | undefined>(
  lists: Lists,
  rows: Uint32Array,
): Lists {
  const pick = (all?: Float64Array): Float64Array => {
    const some = sharedDoubles(rows.length);
    for (let at = 0; all && at < rows.length; at++) some[at] = all[rows[at]];
    return some;
  };
  return lists && (Object.fromEntries(Object.entries(lists).map(([kind, all]) => [kind, pick(all)])) as Lists);
}
