import { type ArgminError, badData } from '../../../errors.js';
import { count } from '../../../wording.js';
import type { FileContext } from '../../context.js';
import { raggedRow } from '../../request.js';
import { describeFile, describePlace, inFile } from '../../tables/table.js';
import { cellsOf } from '../../tables/thrift.js';
import { lineAt } from '../shared/encoding.js';
import { isComment, type Line, measureRow } from './lines.js';
import type { CsvScanner } from './scanner.js';
import { findEnd, type Shape } from './table-end.js';

const [HASH, SPACE] = Buffer.from('# ');
const FIRST = { lines: 80, cells: 200_000 };

/** The first rows that are not empty, enough to find the header by. */
export function firstLines(scanner: CsvScanner, { file, budget }: FileContext): Line[] {
  const lines: Line[] = [];
  const row = { width: 0, filled: 0 };
  for (let cells = 0, afterBlank = false; !scanner.done && lines.length < FIRST.lines; afterBlank = row.filled === 0) {
    if (cells > FIRST.cells && lines.length > 5) break;
    const start = scanner.at;
    measureRow(scanner, row);
    if (scanner.unclosed) throw unclosedQuote(scanner, file);
    budget.checkWidth(row.width);
    if (row.filled === 0) continue;
    scanner.at = start;
    lines.push({ cells: scanner.row(row.width), start, afterBlank });
    cells += row.width;
  }
  return lines;
}

function unclosedQuote({ bytes, start }: CsvScanner, file: string | undefined): ArgminError {
  const place = { ...inFile(file), row: lineAt(bytes, start) };
  return badData('unclosed-quote', `A quote opens in ${describePlace(place)} and never closes.`, place);
}

/** Where each row of data starts, from the scanner's position on. Refuses a ragged or oversized table unread. */
export function findRows(scanner: CsvScanner, shape: Shape, context: FileContext): Uint32Array {
  const { file, budget, warnings } = context;
  const width = Math.max(shape.names.length, 1);
  const most = Math.floor(Math.min(budget.cellsLeft / width, scanner.bytes.length / width + 1));
  // Pages that are never written take no memory.
  const starts = cellsOf(Uint32Array, most);
  const row = { width: 0, filled: 0 };
  let rows = 0;
  let commentedOut = 0;
  let end: number | undefined;
  while (scanner.at < (end ?? scanner.bytes.length) && rows <= most) {
    const start = scanner.at;
    measureRow(scanner, row);
    if (scanner.unclosed) throw unclosedQuote(scanner, file);
    if (row.filled === 0) {
      end ??= findEnd(scanner, rows, shape, context);
      continue;
    }
    const fits = row.width >= width && row.filled <= width;
    if (scanner.bytes[start] === HASH && scanner.bytes[start + 1] === SPACE) commentedOut += Number(fits && width > 1);
    else if (fits) starts[rows++] = start;
    else if (row.filled > 1 || !isComment(scanner.bytes.toString('utf8', start, start + 3))) {
      throw raggedRow(file, lineAt(scanner.bytes, start), count(row.width, 'field'), `the table has ${width}`);
    }
  }
  if (commentedOut > 0) {
    const message = `${describeFile(file)} has ${count(commentedOut, 'row')} starting with "# ", left out as comments.`;
    warnings.push({ code: 'skipped-lines', message });
  }
  budget.spendCells(rows * width);
  return starts.subarray(0, rows);
}
