// What read-excel-file leaves undone in a sheet's XML.
import type { Budget } from '../../budget.js';

const ROW_OR_CELL = /<((?:\w+:)?(row|c))(?=[\s/>])([^<>]*)>/g;
const WITHOUT_ADDRESS = /<(?:\w+:)?(?:row|c)(?=[\s/>])(?![^<>]*\sr\s*=)/;
const MERGED = /<(?:\w+:)?mergeCell\s[^<>]*?ref\s*=\s*["']([A-Z]+)(\d+):[A-Z]+(\d+)/g;

/** A is 1, and AA is 27. */
export function columnNumber(letters: string): number {
  return [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
}

function columnLetters(number: number): string {
  return number === 0
    ? ''
    : columnLetters(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + ((number - 1) % 26));
}

function attribute(tag: string, name: string): string | undefined {
  return new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(tag)?.[1];
}

/** A row or a cell may leave out its address, and then follows the one before. */
export function withAddresses(xml: Buffer, budget: Budget): Buffer {
  const text = xml.includes('sheetData') ? xml.toString('latin1') : '';
  if (!WITHOUT_ADDRESS.test(text)) return xml;
  let [row, column] = [0, 0];
  const addressed = text.replace(ROW_OR_CELL, (tag, element: string, kind: string, rest: string) => {
    const given = attribute(rest, 'r');
    if (kind === 'row') [row, column] = [given ? Number(given) : row + 1, 0];
    else column = given ? columnNumber(given.replace(/\d+$/, '').slice(0, 4)) : column + 1;
    if (given) return tag;
    const address = ` r="${columnLetters(column)}${row}"`;
    budget.spendBytes(address.length);
    return `<${element}${address}${rest}>`;
  });
  return Buffer.from(addressed, 'latin1');
}

/** The XML of the sheet at this position in the workbook. */
export function sheetXml(parts: Map<string, Buffer>, position: number): string {
  const tagsOf = (part: string, element: string): string[] =>
    parts
      .get(part)
      ?.toString()
      .match(new RegExp(`<(\\w+:)?${element}\\s[^<>]*>`, 'g')) ?? [];
  const id = attribute(tagsOf('xl/workbook.xml', 'sheet')[position] ?? '', '\\w+:id');
  const link = tagsOf('xl/_rels/workbook.xml.rels', 'Relationship').find((tag) => attribute(tag, 'Id') === id);
  const target = attribute(link ?? '', 'Target') ?? '';
  const xml = parts.get(target.startsWith('/') ? target.slice(1) : `xl/${target}`);
  return xml?.toString('latin1', Math.max(0, xml.lastIndexOf('sheetData'))) ?? '';
}

/** A cell that is merged downwards holds for each row that it spans. One merged sideways is left to the header. */
export function fillMergedCells(data: unknown[][], xml: string): void {
  // Ranges may not overlap, so a sound sheet needs no more steps than it has cells.
  let steps = data.length * (data[0]?.length ?? 0);
  for (const [, letters, first, last] of xml.matchAll(MERGED)) {
    const column = columnNumber(letters) - 1;
    const value = data[Number(first) - 1]?.[column] ?? null;
    for (let row = Number(first); value !== null && row < Math.min(Number(last), data.length) && steps-- > 0; row++) {
      if (data[row].some((cell) => cell !== null)) data[row][column] ??= value;
    }
  }
}
