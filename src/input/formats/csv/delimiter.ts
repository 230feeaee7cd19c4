import { badRequest } from '../../../errors.js';
import { quote } from '../../../wording.js';
import { lineAt } from '../shared/encoding.js';
import { roughNumberOf } from './decimal-mark.js';
import { BLANKS, CsvScanner, NO_DELIMITER } from './scanner.js';

/** In the order that settles a tie: "0,5;0,3" has two fields either way. */
const DELIMITERS = [...Buffer.from('\t;|,'), BLANKS, NO_DELIMITER];
const SNIFFED = { rows: 40, bytes: 1 << 22, fields: 12 };

/** The most common value. A tie goes to the one seen first. */
export function mostCommon(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [0, 0])[0];
}

interface Split {
  width: number;
  numbers: number;
  words: number;
  /** More than one where a quoted cell has line breaks. */
  lines: number;
}

function splitRow(scanner: CsvScanner): Split {
  const split = { width: 0, numbers: 0, words: 0, lines: 1 };
  for (let more = true; more; split.width++) {
    more = scanner.next();
    if (scanner.quoted && !scanner.unclosed)
      split.lines += lineAt(scanner.bytes.subarray(scanner.start), scanner.end - scanner.start) - 1;
    if (scanner.start === scanner.end || split.numbers >= SNIFFED.fields || split.width > 1000) continue;
    if (roughNumberOf(scanner.text()) === undefined) split.words++;
    else split.numbers++;
  }
  return split;
}

/** How well a delimiter splits the first rows: how many lines are in rows of the same width, then how many numbers come out. */
function merit(bytes: Buffer, delimiter: number): number[] {
  const scanner = new CsvScanner(bytes, delimiter);
  const rows: Split[] = [];
  while (!scanner.done && rows.length < SNIFFED.rows) {
    const row = splitRow(scanner);
    if (row.numbers + row.words > 0) rows.push(row);
  }
  const split = rows.filter((row) => row.width > 1 || delimiter === NO_DELIMITER);
  const width = mostCommon(split.map((row) => row.width));
  const alike = split.filter((row) => row.width === width);
  const total = (of: (row: Split) => number): number => alike.reduce((sum, row) => sum + of(row), 0);
  const withNumbers = total((row) => Math.sign(row.numbers));
  // Any text at all is one column, so that reading needs numbers to speak for it, and a first line that is one field.
  const isOneColumn = (): boolean =>
    2 * withNumbers >= rows.length && !/^\s*[^\r\n]*,/.test(bytes.toString('latin1', 0, 256));
  if (delimiter === NO_DELIMITER && !isOneColumn()) return [0.5, 0, 0];
  // To a delimiter that misses the quotes, each line of a long answer is a row.
  const lines = total((row) => (width > 1 ? row.lines : 1) * (1 + Math.sign(row.numbers)));
  return [lines, total((row) => row.numbers), -total((row) => row.words)];
}

function isBetter(merits: number[], than: number[]): boolean {
  const differs = merits.findIndex((value, position) => value !== than[position]);
  return differs >= 0 && merits[differs] > than[differs];
}

export function chooseDelimiter(bytes: Buffer): number {
  const start = bytes.subarray(0, SNIFFED.bytes);
  const present = DELIMITERS.filter((delimiter) => delimiter === NO_DELIMITER || start.includes(delimiter));
  const merits = present.map((delimiter) => merit(start, delimiter));
  return present[merits.reduce((best, next, position) => (isBetter(next, merits[best]) ? position : best), 0)];
}

const SPELLED = new Map(Object.entries({ tab: '\t', '\\t': '\t', space: ' ', comma: ',', semicolon: ';' }));

/** That of the option. A space stands for any run of blanks. */
export function givenDelimiter(given: string): number {
  const mark = SPELLED.get(given.toLowerCase()) ?? given;
  if (/^[^\p{L}\d"\r\n\0]$/u.test(mark) && mark.charCodeAt(0) < 0x80) return mark.charCodeAt(0);
  const detail = `delimiter must be tab, space, or one ASCII character that is no letter, digit or quote, not ${quote(given)}.`;
  throw badRequest('invalid-option', detail, { option: 'delimiter' });
}
