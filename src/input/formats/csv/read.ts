import { unknownFormat } from '../../../errors.js';
import type { FileContext } from '../../context.js';
import { unnamed } from '../../tables/builder.js';
import { LONGEST_NUMBER, PLAIN_WORD } from '../../tables/cells.js';
import { type Column, describeFile, inFile, type Table, textOf } from '../../tables/table.js';
import { cellsOf } from '../../tables/thrift.js';
import { lineAt } from '../shared/encoding.js';
import { NumberScanner } from '../shared/number-scanner.js';
import { allocateColumns, matrixOf } from './columns.js';
import { chooseMark, type DecimalMark, hasComma, localNumberOf, roughNumberOf } from './decimal-mark.js';
import { chooseDelimiter, givenDelimiter } from './delimiter.js';
import { findHeading } from './header.js';
import type { Line } from './lines.js';
import { findRows, firstLines } from './rows.js';
import { BLANKS, CsvScanner, NO_DELIMITER } from './scanner.js';

const [TAB, SEMICOLON, COMMA, POINT, ZERO] = Buffer.from('\t;,.0');

const bytesOf = (kind: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(kind.test(String.fromCharCode(byte))));
const [LETTERS, WORD_STARTS, DIGITS] = [/[a-z]/i, PLAIN_WORD, /\d/].map(bytesOf);

/** Only NA, true, false, inf and their like start with a letter and are no words, and none of those ends in a digit. */
function isPlainlyWord({ bytes, start, end }: CsvScanner): boolean {
  return end - start > LONGEST_NUMBER || (DIGITS[bytes[end - 1]] ? LETTERS : WORD_STARTS)[bytes[start]] === 1;
}

/** Fills the columns. Stops at a number with a comma that the mark was chosen without, and returns its text. */
function readCells(
  scanner: CsvScanner,
  starts: Uint32Array,
  columns: Column[],
  mark?: DecimalMark,
): string | undefined {
  const [{ bytes }, rows] = [scanner, starts.length];
  const numbers = new NumberScanner(bytes, mark === 'comma' ? COMMA : POINT);
  const matrix = matrixOf(columns);
  for (let row = 0; row < rows; row++) {
    scanner.at = starts[row];
    for (let position = 0; position < columns.length; position++) {
      let at = scanner.at;
      const last = position + scanner.skipDigits(columns.length - 1 - position);
      if (matrix) for (; position < last; position++, at += 2) matrix[position * rows + row] = bytes[at] - ZERO;
      else for (; position < last; position++, at += 2) columns[position].numbers[row] = bytes[at] - ZERO;
      const column = columns[position];
      scanner.next();
      const { start, end } = scanner;
      let number: number | undefined = start === end ? Number.NaN : numbers.read(start);
      if (start < end && (numbers.end !== end || Number.isNaN(number))) {
        const text = isPlainlyWord(scanner) ? undefined : scanner.text();
        if (text && !mark && hasComma(text)) return text;
        number = text === undefined ? undefined : localNumberOf(text, mark ?? 'point');
      }
      column.numbers[row] = number ?? Number.NaN;
      if (number !== undefined) continue;
      column.words ??= cellsOf(Uint8Array, rows);
      column.words[row] = 1;
    }
  }
  return undefined;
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

/** Separators at the ends of lines leave columns with no name and no cells. */
function withoutPadding(columns: Column[], hasHeader: boolean): Column[] {
  const isEmpty = (column: Column): boolean => column.numbers.every((_, row) => textOf(column, row) === '');
  const isNameless = ({ name }: Column, at: number): boolean =>
    hasHeader ? name === unnamed(at) : at === columns.length - 1;
  const isPadding = (column: Column, at: number): boolean => isNameless(column, at) && isEmpty(column);
  return columns.some(isPadding) ? columns.filter((column, at) => !isPadding(column, at)) : columns;
}

function checkIsTable(lines: Line[], delimiter: number, file: string | undefined): void {
  if (delimiter !== NO_DELIMITER && delimiter !== BLANKS) return;
  if (lines.some(({ cells }) => cells.some((cell) => roughNumberOf(cell) !== undefined))) return;
  throw unknownFormat('unknown-format', `${describeFile(file)} is text with no table of numbers in it.`, inFile(file));
}

function locator(text: Buffer, starts: Uint32Array): Table['locate'] {
  return (row, { name }) => ({ row: lineAt(text, starts[row]), column: name });
}

/** Reads delimited text. The delimiter is worked out unless given. */
export function readCsv(text: Buffer, context: FileContext, known?: { delimiter: number; format: string }): Table {
  // Excel obeys a first line such as "sep=;".
  const hint = /^"?sep=([^\r\n])"?[\r\n]/i.exec(text.toString('latin1', 0, 8));
  const given = context.options.delimiter === undefined ? undefined : givenDelimiter(context.options.delimiter);
  const delimiter = known?.delimiter ?? given ?? hint?.[1].charCodeAt(0) ?? chooseDelimiter(text);
  const scanner = new CsvScanner(text, delimiter);
  scanner.at = hint?.[0].length ?? 0;
  const lines = firstLines(scanner, context);
  checkIsTable(lines, delimiter, context.file);
  const { names: header, title, width, first } = findHeading(lines, context);
  const body = lines.slice(first);
  const names = header ? alignNames(header, body, width) : Array.from({ length: width }, (_, at) => String(at));
  scanner.isGuarded = /^sample,model,(score|loss)(,|$)/.test(names.join());
  scanner.at = body[0]?.start ?? scanner.at;
  const starts = findRows(scanner, { names, body }, context);
  const columns = allocateColumns(scanner, starts, names);

  const comma = readCells(scanner, starts, columns, context.options.decimalMark);
  if (comma !== undefined) {
    const cells = [comma, ...body.flatMap((line) => line.cells)];
    for (const column of columns) column.words = undefined;
    readCells(scanner, starts, columns, chooseMark(cells, delimiter === SEMICOLON ? 'comma' : undefined, context));
  }
  return {
    file: context.file,
    format: known?.format ?? (delimiter === TAB ? 'tsv' : 'csv'),
    title,
    rows: starts.length,
    columns: withoutPadding(columns, header !== undefined),
    locate: locator(text, starts),
  };
}
