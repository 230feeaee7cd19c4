// A table ends where an empty row is followed by blocks of another shape, such as totals and notes.
import { count, quote } from '../../../wording.js';
import type { FileContext } from '../../context.js';
import { describeFile } from '../../tables/table.js';
import { lineAt } from '../shared/encoding.js';
import { isNumber, isWord } from './decimal-mark.js';
import { isComment, type Line, measureRow } from './lines.js';
import { CsvScanner } from './scanner.js';

/** A table's names, and its first rows. */
export interface Shape {
  names: string[];
  body: Line[];
}

/** Rows with no empty one between them. */
interface Block {
  start: number;
  rows: number;
}

const ROWS_SEEN = 20;

function blocksFrom(scanner: CsvScanner): Block[] {
  const blocks: Block[] = [];
  const row = { width: 0, filled: 0 };
  for (let afterBlank = true; !scanner.done; afterBlank = row.filled === 0) {
    const start = scanner.at;
    measureRow(scanner, row);
    if (row.filled === 0) continue;
    if (afterBlank) blocks.push({ start, rows: 0 });
    blocks[blocks.length - 1].rows++;
    // A quote that never closes may have swallowed rows of the table.
    if (scanner.unclosed) return [];
  }
  return blocks;
}

function rowsOf({ start, rows }: Block, scanner: CsvScanner): string[][] {
  scanner.at = start;
  return Array.from({ length: Math.min(rows, ROWS_SEEN) }, () => scanner.row(Number.POSITIVE_INFINITY));
}

function hasShape(rows: string[][], names: string[], numeric: number[]): boolean {
  const [first] = rows;
  if (names.every((name, at) => name === first[at])) return true;
  if (numeric.length > 0 && numeric.every((at) => isWord(first[at]))) return false;
  const fits = (cells: string[]): boolean => {
    const filled = cells.findLastIndex((text) => text !== '') + 1;
    if (cells.length < names.length || filled > names.length) return false;
    if (numeric.length === 0) return 2 * filled > names.length;
    const hasWord = numeric.some((at) => isWord(cells[at]));
    return numeric.some((at) => isNumber(cells[at])) && !(hasWord && filled < names.length);
  };
  return 2 * rows.filter(fits).length >= rows.length;
}

/**
 * Where the table ends, asked at its first empty row, after so many rows. Only blocks after which it never resumes are
 * left out: any other may be damaged data, and is refused as that.
 */
export function findEnd(
  { bytes, delimiter, at }: CsvScanner,
  rows: number,
  shape: Shape,
  context: FileContext,
): number {
  // Where every row has an empty one after it, those part nothing.
  if (rows < 2) return bytes.length;
  const scanner = Object.assign(new CsvScanner(bytes, delimiter), { at });
  const blocks = blocksFrom(scanner);
  const body = shape.body.slice(0, rows);
  const numeric = [...shape.names.keys()].filter(
    (column) => 2 * body.filter(({ cells }) => isNumber(cells[column])).length > body.length,
  );
  const last = blocks.findLastIndex((block) => hasShape(rowsOf(block, scanner), shape.names, numeric));
  const isCommentsOnly = (block: Block): boolean =>
    block.rows <= ROWS_SEEN && rowsOf(block, scanner).every(([first]) => isComment(first));
  const others = blocks.slice(last + 1);
  if (others.every(isCommentsOnly)) return bytes.length;
  const [{ start }] = others;
  const text = rowsOf(others[0], scanner)[0].join(' ').trim();
  const lines = others.reduce((sum, block) => sum + block.rows, 0);
  const message =
    `${describeFile(context.file)} has ${count(lines, 'line')} of another shape below the table, from ${quote(text)} ` +
    `on line ${lineAt(bytes, start)}. None was used.`;
  context.warnings.push({ code: 'skipped-lines', message });
  return start;
}
