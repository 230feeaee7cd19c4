import { type Column, textOf } from './table.js';

// What the cells of a column suggest. Each test stops at the first cell that settles it.

export function hasNumbers({ numbers }: Column): boolean {
  for (let row = 0; row < numbers.length; row++) if (!Number.isNaN(numbers[row])) return true;
  return false;
}

export function isText(column: Column): boolean {
  return column.words !== undefined && !hasNumbers(column);
}

export function isEmpty(column: Column): boolean {
  return column.words === undefined && !hasNumbers(column);
}

export function isMostlyText({ words }: Column): boolean {
  if (!words) return false;
  let count = 0;
  for (let row = 0; row < words.length; row++) count += words[row];
  return 2 * count > words.length;
}

export function isFraction(value: number): boolean {
  // False for NaN, and for the infinities, which give NaN.
  return value - Math.floor(value) > 0;
}

export function hasFractions({ numbers }: Column): boolean {
  for (let row = 0; row < numbers.length; row++) if (isFraction(numbers[row])) return true;
  return false;
}

export function isZeroOne({ numbers, words }: Column): boolean {
  if (words) return false;
  // One test, which does not branch on the value itself and which NaN passes.
  for (let row = 0; row < numbers.length; row++) if (Math.abs(numbers[row] * (numbers[row] - 1)) > 0) return false;
  return true;
}

export function isRising({ numbers }: Column): boolean {
  return numbers.every((value, row) => row === 0 || value > numbers[row - 1]);
}

/** Goes up by one from row to row. */
export function isRunning({ numbers }: Column): boolean {
  return Number.isInteger(numbers[0]) && numbers.every((value, row) => value === numbers[0] + row);
}

/** Whole numbers that rise, or that are 0 to n - 1 or 1 to n in any order. */
export function isNumbering(column: Column): boolean {
  const { numbers } = column;
  const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;
  if (isRising(column)) return numbers.every(isCount);
  const seen = new Uint8Array(numbers.length + 1);
  return numbers.every((value) => isCount(value) && seen[value]++ === 0) && !(seen[0] && seen[numbers.length]);
}

/** Whether these columns have one value between them. */
export function isConstant(columns: Column[]): boolean {
  return someTexts(columns, 2).length < 2;
}

/** The first few different texts. */
export function someTexts(columns: Column[], most: number): string[] {
  const texts = new Set<string>();
  for (const column of columns) {
    for (let row = 0; row < column.numbers.length && texts.size < most; row++) texts.add(textOf(column, row));
  }
  return [...texts];
}

/** Whether every row's text passes. */
export function everyText(column: Column, passes: (text: string) => boolean): boolean {
  const known = new Set<string>();
  return column.numbers.every((_, row) => {
    const text = textOf(column, row);
    return known.has(text) || (passes(text) && known.add(text));
  });
}

/** At most so many rows, spread evenly over a table. */
export function spreadRows(rows: number, most: number): number[] {
  const length = Math.min(rows, most);
  return Array.from({ length }, (_, at) => Math.floor((at * rows) / length));
}

/** Whether a text comes twice among the first rows. */
export function hasRepeats(column: Column): boolean {
  const rows = Math.min(column.numbers.length, 20_000);
  return new Set(Array.from({ length: rows }, (_, row) => textOf(column, row))).size < rows;
}

/** For each text, whether it came before. */
export function markRepeats(texts: string[]): boolean[] {
  const seen = new Set<string>();
  return texts.map((text) => seen.size === seen.add(text).size);
}

/** The first few different words, without numbers and missing cells. */
export function someWords(column: Column, most: number): string[] {
  const found = new Set<string>();
  const { words = [] } = column;
  for (let row = 0; row < words.length && found.size < most; row++) if (words[row]) found.add(textOf(column, row));
  return [...found];
}
