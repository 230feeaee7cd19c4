// Headers of several rows, as pandas' pivot_table and merged cells in a spreadsheet give.
import { isNumber, isWord } from './decimal-mark.js';
import type { Line } from './lines.js';

export interface Stack {
  names: string[];
  /** What one of the rows calls all the values. */
  title?: string;
  /** The lines that the header takes. */
  from: number;
  to: number;
}

const MOST_LEVELS = 3;
const ROWS_SEEN = 30;

/** A blank to the right of a name is the rest of a merged cell. */
function spread(cells: string[], columns: number[]): string[] {
  let last = '';
  return columns.map((at) => {
    last = cells[at] || last;
    return last;
  });
}

/** The header of several rows that takes in line `start`, if there is one. One row that names each column apart is enough. */
export function findStack(lines: Line[], start: number, width: number): Stack | undefined {
  const body = lines.slice(start + MOST_LEVELS + 1, start + MOST_LEVELS + 1 + ROWS_SEEN);
  const seen = body.length > 0 ? body : lines.slice(start + 1).slice(-1);
  const all = Array.from({ length: width }, (_, at) => at);
  const numeric = all.filter((at) => seen.some(({ cells }) => isNumber(cells[at])));
  if (numeric.length < 2 || start === lines.length) return undefined;
  // Below the levels, pandas writes the names of the index in a row of their own.
  const isIndexRow = (line?: Line): boolean =>
    line !== undefined &&
    isWord(line.cells[0]) &&
    line.cells.slice(Math.max(1, line.cells.indexOf(''))).every((text) => text === '') &&
    line.cells.slice(0, width).includes('') &&
    line.cells.length >= width;
  const indexAt = [1, 2, 3].map((step) => start + step).find((at) => isIndexRow(lines[at]));
  const labels = indexAt === undefined ? 0 : lines[indexAt].cells.indexOf('');
  const columns = numeric.filter((at) => at >= labels && (at > 0 || lines[start].cells[0] !== ''));
  const isLevel = (line?: Line): boolean =>
    line !== undefined &&
    !columns.some((at) => isNumber(line.cells[at])) &&
    columns.some((at) => isWord(line.cells[at]));
  const areApart = (rows: Line[]): boolean => {
    const levels = rows.map(({ cells }) => spread(cells, columns));
    return new Set(columns.map((_, at) => levels.map((names) => names[at]).join('\n'))).size === columns.length;
  };
  if (columns.length < 2 || !isLevel(lines[start])) return undefined;
  let [from, to] = [start, start + 1];
  const isComplete = (): boolean => areApart(lines.slice(from, to));
  while (!isComplete() && to - from < MOST_LEVELS && (isLevel(lines[to]) || (indexAt !== undefined && to < indexAt)))
    to++;
  const continues = (): boolean =>
    from > 0 && !lines[from].afterBlank && isLevel(lines[from - 1]) && lines[from - 1].cells.length >= width;
  while (to - from < MOST_LEVELS && continues() && (!isComplete() || (indexAt === to && from === start))) from--;
  if (to - from < 2 || !isComplete()) return undefined;

  const rows = lines.slice(from, to);
  const levels = rows.map(({ cells }) => spread(cells, columns));
  const varying = levels.filter((names) => new Set(names).size > 1);
  const index = indexAt === to ? lines[indexAt].cells : undefined;
  const names = all.map((column) => {
    const at = columns.indexOf(column);
    if (at < 0) return index?.[column] ?? rows.findLast(({ cells }) => cells[column])?.cells[column] ?? '';
    return [...new Set(varying.map((level) => level[at]))].filter(Boolean).join('_');
  });
  return { names, title: levels.find((level) => !varying.includes(level))?.[0], from, to: index ? to + 1 : to };
}
