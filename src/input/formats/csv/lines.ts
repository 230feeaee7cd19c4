import type { CsvScanner } from './scanner.js';

/** One of the first rows of a file that are not empty. */
export interface Line {
  cells: string[];
  start: number;
  afterBlank: boolean;
}

/** "#N/A" is a missing value, "#1" an id, and a lone "#" the name of a column of row numbers. */
export function isComment(firstCell: string): boolean {
  return /^(#($|[^\d])|\/\/|%\s|```)/.test(firstCell) && !/^#(n\/a|\w+(\/0)?[!?])$/i.test(firstCell);
}

/** Steps over a row. Gives its width, and its width without the empty fields at its end. */
export function measureRow(scanner: CsvScanner, row: { width: number; filled: number }): void {
  let width = 0;
  let filled = 0;
  for (let more = true; more; ) {
    const digits = scanner.skipDigits(scanner.bytes.length);
    width += digits;
    if (digits > 0) filled = width;
    more = scanner.next();
    width++;
    // A lone "" is how pandas writes a missing value in a file of one column.
    if (scanner.end > scanner.start || (scanner.quoted && width === 1 && !more)) filled = width;
  }
  row.width = width;
  row.filled = filled;
}
