import { type ArgminError, badData, unknownFormat } from '../../errors.js';
import { count } from '../../wording.js';
import { LONGEST_NUMBER } from '../cells.js';
import { raggedRow } from '../request.js';
import { type Column, describeFile, describePlace, inFile, type Source, type Table, textOf } from '../table.js';
import { unnamed } from '../table-builder.js';
import { CsvScanner, NO_DELIMITER } from './csv-scanner.js';
import { chooseMark, type DecimalMark, hasComma, localNumberOf, roughNumberOf } from './decimal-mark.js';
import { chooseDelimiter } from './delimiter.js';
import { lineAt } from './encoding.js';
import { findHeading, isComment, type Line } from './header.js';
import { NumberScanner } from './number-scanner.js';

const [TAB, SEMICOLON, COMMA, POINT] = Buffer.from('\t;,.');
const FIRST = { lines: 80, cells: 200_000 };

/** A cell that starts with any other letter than those of NA, true, false, inf and missing is a word. */
const STARTS_WORD = Uint8Array.from({ length: 256 }, (_, byte) => +/[a-eghj-lo-su-z]/i.test(String.fromCharCode(byte)));

/** Steps over a row. Gives its width, and its width without the empty fields at its end. */
function measureRow(scanner: CsvScanner, row: { width: number; filled: number }): void {
  let width = 0;
  let filled = 0;
  for (let more = true; more; ) {
    more = scanner.next();
    width++;
    // A lone "" is how pandas writes a missing value in a file of one column.
    if (scanner.end > scanner.start || (scanner.quoted && width === 1 && !more)) filled = width;
  }
  row.width = width;
  row.filled = filled;
}

function firstLines(scanner: CsvScanner, { budget }: Source): Line[] {
  const lines: Line[] = [];
  const row = { width: 0, filled: 0 };
  for (let cells = 0, afterBlank = false; !scanner.done && lines.length < FIRST.lines; afterBlank = row.filled === 0) {
    if (cells > FIRST.cells && lines.length > 5) break;
    const start = scanner.at;
    measureRow(scanner, row);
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
function findRows(scanner: CsvScanner, width: number, { file, budget }: Source): Uint32Array {
  const most = Math.floor(Math.min(budget.cellsLeft / width, scanner.bytes.length / width + 1));
  // Pages that are never written take no memory.
  const starts = new Uint32Array(most);
  const row = { width: 0, filled: 0 };
  let rows = 0;
  while (!scanner.done && rows <= most) {
    const start = scanner.at;
    measureRow(scanner, row);
    if (scanner.unclosed) throw unclosedQuote(scanner, file);
    if (row.filled === 0) continue;
    if (row.width >= width && row.filled <= width) starts[rows++] = start;
    else if (!isComment(scanner.bytes.toString('utf8', start, start + 20).split(/[,;\s]/)[0])) {
      throw raggedRow(file, lineAt(scanner.bytes, start), count(row.width, 'field'), `the table has ${width}`);
    }
  }
  budget.spendCells(rows * width);
  return starts.subarray(0, rows);
}

/** Fills the columns. Stops at a number with a comma that the mark was chosen without, and returns its text. */
function readCells(
  scanner: CsvScanner,
  starts: Uint32Array,
  columns: Column[],
  mark?: DecimalMark,
): string | undefined {
  const numbers = new NumberScanner(scanner.bytes, mark === 'comma' ? COMMA : POINT);
  for (let row = 0; row < starts.length; row++) {
    scanner.at = starts[row];
    for (const column of columns) {
      scanner.next();
      const { start, end } = scanner;
      let number: number | undefined = start === end ? Number.NaN : numbers.read(start);
      if (start < end && (numbers.end !== end || Number.isNaN(number))) {
        const text = STARTS_WORD[scanner.bytes[start]] || end - start > LONGEST_NUMBER ? undefined : scanner.text();
        if (text && !mark && hasComma(text)) return text;
        number = text === undefined ? undefined : localNumberOf(text, mark ?? 'point');
      }
      column.numbers[row] = number ?? Number.NaN;
      if (number !== undefined) continue;
      column.words ??= new Uint8Array(starts.length);
      column.words[row] = 1;
    }
  }
  return undefined;
}

function allocateColumns(scanner: CsvScanner, starts: Uint32Array, names: string[]): Column[] {
  const rows = starts.length;
  const values = new Float64Array(rows * names.length);
  return names.map((name, position) => ({
    name,
    numbers: values.subarray(position * rows, (position + 1) * rows),
    // Few cells are ever wanted as text, so each is read again when it is.
    written(row) {
      scanner.at = starts[row];
      for (let field = 0; field <= position; field++) scanner.next();
      return scanner.text();
    },
  }));
}

/** R leaves out the name of its column of row names, which are distinct and are not measurements. */
function hasRowNames(rows: Line[]): boolean {
  const names = rows.map(({ cells }) => cells[0]);
  const isName = (text: string): boolean => /^\d+(\.\d)?$/.test(text) || roughNumberOf(text) === undefined;
  return new Set(names).size === names.length && names.every(isName) && !names.some((text) => /^0\./.test(text));
}

/** A name for each field of a row, once separators at the ends of lines and R's row names are allowed for. */
function alignNames(header: string[], rows: Line[], width: number): string[] {
  const oneShort = header.length === width - 1 && rows.some(({ cells }) => cells[width - 1]) && hasRowNames(rows);
  const names = oneShort ? ['', ...header] : header;
  const kept = Math.max(names.findLastIndex((name) => name !== '') + 1, Math.min(names.length, width));
  return names.slice(0, kept).map((name, position) => name || unnamed(position));
}

/** Reads delimited text. The delimiter is worked out unless given. */
export function readCsv(text: Buffer, source: Source, known?: { delimiter: number; format: string }): Table {
  const hint = /^"?sep=([^\r\n])"?[\r\n]/i.exec(text.toString('latin1', 0, 8));
  const skipped = hint?.[0].length ?? 0;
  const delimiter = known?.delimiter ?? hint?.[1].charCodeAt(0) ?? chooseDelimiter(text);
  const scanner = new CsvScanner(text, delimiter);
  scanner.at = skipped;
  const lines = firstLines(scanner, source);
  if (scanner.unclosed) throw unclosedQuote(scanner, source.file);
  const isProse = delimiter === NO_DELIMITER || delimiter === 0x20;
  if (isProse && lines.every(({ cells }) => cells.every((cell) => roughNumberOf(cell) === undefined))) {
    throw unknownFormat('unknown-format', `${describeFile(source.file)} is text with no table of numbers in it.`);
  }
  const { names: header, width, first } = findHeading(lines, source);
  const body = lines.slice(first);
  const names = header ? alignNames(header, body, width) : Array.from({ length: width }, (_, at) => String(at));
  scanner.at = body[0]?.start ?? scanner.at;
  const starts = findRows(scanner, Math.max(names.length, 1), source);
  const columns = allocateColumns(scanner, starts, names);

  const comma = readCells(scanner, starts, columns, source.options.decimalMark);
  if (comma !== undefined) {
    const cells = [comma, ...body.flatMap((line) => line.cells)];
    for (const column of columns) column.words = undefined;
    readCells(scanner, starts, columns, chooseMark(cells, delimiter === SEMICOLON ? 'comma' : undefined, source));
  }
  const isPadding = (column: Column, position: number): boolean =>
    !header?.[position] &&
    (!header || column.name === unnamed(position)) &&
    !column.words &&
    (header !== undefined || position === width - 1) &&
    starts.every((_, row) => textOf(column, row) === '');
  return {
    file: source.file,
    format: known?.format ?? (delimiter === TAB ? 'tsv' : 'csv'),
    rows: starts.length,
    columns: columns.filter((column, position) => !isPadding(column, position)),
    locate: (row, { name }) => ({ row: lineAt(text, starts[row]), column: name }),
  };
}
