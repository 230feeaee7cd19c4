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
