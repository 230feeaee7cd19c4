import { count, quote } from '../../../wording.js';
import type { FileContext } from '../../context.js';
import { roleOf } from '../../propose/names.js';
import { describeFile } from '../../tables/table.js';
import { isNumber, isWord, roughNumberOf } from './decimal-mark.js';
import { mostCommon } from './delimiter.js';
import { isComment, type Line } from './lines.js';
import { areLikeLosses, askForHeader, isNumericHeader } from './numeric-header.js';
import { findStack } from './stacked-header.js';

export interface Heading {
  /** Absent when the file has no header. */
  names?: string[];
  title?: string;
  /** The fields in a row of data. */
  width: number;
  /** The first line of data, which is `lines.length` when there is none. */
  first: number;
}

const COMPARED_ROWS = 30;
const LEAST_ROWS = 3;

function filledWidth(cells: string[]): number {
  return cells.findLastIndex((text) => text !== '') + 1;
}

function filledCount(cells: string[]): number {
  return cells.filter((text) => text !== '').length;
}

/** How many columns a line could name. The corner above row names is often left empty. */
function reachOf({ cells }: Line, width: number): number {
  if (isComment(cells[0]) || cells.some(isNumber) || !cells.some(isWord) || filledWidth(cells) > width) return 0;
  return filledCount(cells) + Number(cells[0] === '');
}

/** A title, a comment, a row of names, or a note such as "Rows, 200". */
function mayLead({ cells }: Line): boolean {
  return isComment(cells[0]) || (!isNumber(cells[0]) && (filledCount(cells) <= 2 || !cells.some(isNumber)));
}

/** The first line of the table itself: the widest row of names, or else the first that is no title or comment. */
function findStart(lines: Line[], width: number): number {
  let start = -1;
  let best = Math.max(width - 2, Math.min(width - 1, 1));
  let afterNumbers = false;
  for (const [at, line] of lines.entries()) {
    if (!mayLead(line)) break;
    const reach = reachOf(line, width);
    // Only an empty line shows that what came before, however like a table, was a note.
    const startsAfresh = line.afterBlank && lines[at + 1]?.cells.some(isNumber);
    if (startsAfresh ? reach >= best && reach > 0 : reach > best && !afterNumbers) [start, best] = [at, reach];
    afterNumbers ||= !isComment(line.cells[0]) && line.cells.some(isNumber);
  }
  if (start >= 0) return start;
  const isTitle = ({ cells }: Line, next = cells): boolean =>
    filledWidth(cells) === 1 && isWord(cells[0]) && width > 1 && (width > 2 || !(isWord(next[0]) || next[0] === '1'));
  const first = lines.findIndex((line, at) => !isComment(line.cells[0]) && !isTitle(line, lines[at + 1]?.cells));
  return first < 0 ? lines.length : first;
}

/** Whether the first row of the table names its columns. */
function isHeader(cells: string[], body: string[][], context: FileContext): boolean {
  const positions = cells.map((_, at) => at);
  const isNumeric = (at: number): boolean => 2 * body.filter((row) => isNumber(row[at] ?? '')).length > body.length;
  const named = (at: number): boolean => isWord(cells[at]) && isNumeric(at);
  // The usual case is settled without a look at every column.
  if (positions.find(named) !== positions.findLast(named)) return true;
  const numeric = positions.filter(isNumeric);
  if (numeric.length === 0) return body.length > 0 || cells.some(isWord);
  const words = numeric.filter((at) => isWord(cells[at])).length;
  if (
    words === 1 &&
    isNumber(cells[0]) &&
    areLikeLosses(cells.filter(isNumber).map((text) => roughNumberOf(text) as number))
  ) {
    throw askForHeader(cells, context);
  }
  if (words > 0) return true;
  const labels = positions.filter((at) => !numeric.includes(at));
  const isLabelName = (at: number): boolean =>
    roleOf(cells[at]) !== undefined && body.every((row) => row[at] !== cells[at]);
  if (labels.some((at) => cells[at] !== '' && isWord(cells[at]) && isLabelName(at))) return true;
  // pandas and R leave the corner above the row names empty.
  const corner = body.map((row) => row[0]);
  const isIndex = new Set(corner).size === corner.length && corner.every((text) => /^\d+$/.test(text) || isWord(text));
  if (cells[0] === '' && isIndex) return true;
  const valuesOf = (row: string[]): number[] => numeric.map((at) => roughNumberOf(row[at] ?? '') ?? Number.NaN);
  return isNumericHeader(
    numeric.map((at) => cells[at]),
    valuesOf(cells),
    body.map(valuesOf),
    context,
  );
}

/** numpy writes its header as a comment: "# a,b,c". */
function namesInComment(line: Line | undefined, width: number): string[] | undefined {
  if (!line?.cells[0].startsWith('#')) return undefined;
  const [first, ...rest] = line.cells;
  const names = first === '#' && line.cells.length > width ? rest : [first.replace(/^#+\s*(?=\S)/, ''), ...rest];
  return names.length >= width && filledWidth(names) <= width && width > 1 ? names : undefined;
}

function reportSkipped(skipped: Line[], { file, warnings }: FileContext): void {
  const titles = skipped.filter(({ cells }) => !isComment(cells[0]));
  if (titles.length === 0) return;
  const text = quote(titles[0].cells.join(' ').trim());
  const message = `${describeFile(file)} has ${count(titles.length, 'line')} above the table, from ${text}. None was used.`;
  warnings.push({ code: 'skipped-lines', message });
}

/** The lines before the first empty one that follows rows of data. What comes after it may be of another shape. */
function firstBlock(lines: Line[]): Line[] {
  const endsData = (at: number): boolean => at >= LEAST_ROWS && !lines.slice(at - LEAST_ROWS, at).some(mayLead);
  const end = lines.findIndex(({ afterBlank }, at) => afterBlank && endsData(at));
  return end < 0 ? lines : lines.slice(0, end);
}

/** Finds the header and the first row of data among the first lines of a file. */
export function findHeading(lines: Line[], context: FileContext): Heading {
  const plain = firstBlock(lines).filter(({ cells }) => !isComment(cells[0]));
  const rows = plain.filter(({ cells }) => cells.some(isNumber));
  const width = mostCommon((rows.length > 0 ? rows : plain).map(({ cells }) => cells.length));
  const filled = Math.max(
    1,
    ...plain.filter(({ cells }) => cells.length === width).map(({ cells }) => filledWidth(cells)),
  );
  const start = findStart(lines, filled);
  const stack = context.options.header === false ? undefined : findStack(lines, start, filled);
  reportSkipped(lines.slice(0, stack?.from ?? start), context);
  if (stack) return { names: stack.names, title: stack.title, width, first: stack.to };
  if (start === lines.length) return { width, first: start };

  const { cells } = lines[start];
  const commented = namesInComment(lines[start - 1], filled);
  if (commented && context.options.header !== false && cells.some(isNumber)) {
    return { names: commented, width, first: start };
  }
  const body = lines.slice(start + 1, start + 1 + COMPARED_ROWS).map((line) => line.cells);
  const oneShort = cells.length === filled - 1 && (cells.every(isWord) || body.every(([name]) => isWord(name)));
  const named = context.options.header ?? (oneShort || isHeader(cells, body, context));
  return named ? { names: cells, width, first: start + 1 } : { width, first: start };
}
