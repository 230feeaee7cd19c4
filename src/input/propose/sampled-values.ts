// A few rows of some columns, and simple facts about them.
import { spreadRows } from '../tables/profile.js';
import type { Column } from '../tables/table.js';

export type Values = Pick<Column, 'name' | 'numbers'>;

/** A column's values on the rows that are looked at. */
export interface Seen {
  name: string;
  values: number[];
}

/** Fewer rows show nothing, and it takes many to judge 0s and 1s. */
export const ROWS = { least: 5, many: 20 };
const ROWS_SEEN = 200;
const CELLS_SEEN = 20_000;
const SCALES = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
export const isBinary = ({ values }: Seen): boolean => values.every((value) => value === 0 || value === 1);
export const isWhole = ({ values }: Seen): boolean => values.every(Number.isInteger);
export const areMostlyWhole = (seen: Seen[]): boolean => 2 * seen.filter(isWhole).length > seen.length;
export const isFlat = ({ values }: Seen): boolean => values.every((value) => value === values[0]);

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function correlation(first: number[], second: number[]): number {
  const [x, y] = [first, second].map((values) => {
    const mean = sum(values) / values.length;
    return values.map((value) => value - mean);
  });
  const dot = (a: number[], b: number[]): number => a.reduce((total, value, at) => total + value * b[at], 0);
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y)) || 0;
}

export function look(columns: Values[]): Seen[] {
  const most = Math.max(20, Math.min(ROWS_SEEN, Math.floor(CELLS_SEEN / columns.length)));
  const rows = spreadRows(columns[0].numbers.length, most).filter((row) =>
    columns.every(({ numbers }) => Number.isFinite(numbers[row])),
  );
  return columns.map(({ name, numbers }) => ({ name, values: rows.map((row) => numbers[row]) }));
}

/** What the values seem to be rounded to. */
export function stepOf({ values }: Seen): number {
  const scale = SCALES.find((one) => values.every((value) => Math.abs(value * one - Math.round(value * one)) < 1e-6));
  return scale ? 1 / scale : 0;
}

export const sizeOf = ({ values }: Seen): number =>
  values.reduce((total, value) => total + Math.abs(value), 0) / values.length;

export const movesWith = (first: number[], second: number[]): boolean =>
  correlation(first, second) > Math.min(0.9, 3 / Math.sqrt(first.length));
