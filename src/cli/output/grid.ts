import { printable } from '../../report/text/names.js';
import { type Colour, fitting, widthOf } from './terminal.js';

const GUTTER = '  ';

export interface GridColumn {
  /** The title first. */
  texts: string[];
  isNumber?: boolean;
  /** Its texts may lose their middles. */
  isName?: boolean;
  colourOf?(text: string): Colour | undefined;
}

function widthOfColumn({ texts }: GridColumn): number {
  return texts.reduce((most, text) => Math.max(most, widthOf(printable(text))), 0);
}

export function widthOfGrid(columns: GridColumn[]): number {
  return columns.reduce((sum, column) => sum + widthOfColumn(column) + GUTTER.length, -GUTTER.length);
}

/** Long names mostly differ at one end. */
function shortened(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const start = fitting([...text], (width - 1) >> 1).join('');
  return `${start}…${fitting([...text].reverse(), width - 1 - widthOf(start))
    .reverse()
    .join('')}`;
}

/** The columns with their longest names cut until all fit, but to no less than `least`. */
export function narrowed(columns: GridColumn[], width: number, least: number): GridColumn[] {
  const widths = columns.filter(({ isName }) => isName).map(widthOfColumn);
  const excess = widthOfGrid(columns) - width;
  let most = Math.max(least, ...widths);
  while (most > least && widths.reduce((saved, own) => saved + Math.max(0, own - most), 0) < excess) most--;
  return columns.map((column) =>
    column.isName ? { ...column, texts: column.texts.map((text) => shortened(printable(text), most)) } : column,
  );
}

/** Columns of text, aligned for a terminal. */
export function grid(columns: GridColumn[]): string {
  const padded = columns.map((column) => {
    const width = widthOfColumn(column);
    return column.texts.map(printable).map((text) => {
      const [padding, colour] = [' '.repeat(width - widthOf(text)), column.colourOf?.(text)];
      const shown = colour ? `\x1b[${colour}m${text}\x1b[39m` : text;
      return column.isNumber ? padding + shown : shown + padding;
    });
  });
  return padded[0]
    .map((_, line) =>
      padded
        .map((texts) => texts[line])
        .join(GUTTER)
        .trimEnd(),
    )
    .join('\n');
}
