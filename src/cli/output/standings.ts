// The table of verdicts, fitted to a terminal.
import type { ModelResult, Result } from '../../../schemas/result.js';
import { type Column, columnsOf } from '../../report/verdict-table.js';
import { type GridColumn, grid, narrowed, widthOfGrid } from './grid.js';
import { COLOURS, type Colour, type Screen } from './terminal.js';

const LONGEST_LIST = 30;
/** A name is cut to the first before any column goes, and to the second when none is left to go. */
const NAME_WIDTHS = [28, 8];

const COLOUR_OF: Record<string, Colour> = {
  ...Object.fromEntries(['could be best', 'yes', 'better', 'within margin'].map((word) => [word, COLOURS.good])),
  ...Object.fromEntries(['ruled out', 'no', 'worse'].map((word) => [word, COLOURS.bad])),
  unknown: COLOURS.open,
};

/** Three long names would leave no room for the rest. */
function listed(texts: string[]): string {
  const all = texts.join(', ');
  return texts.length > 1 && all.length > LONGEST_LIST ? `${texts[0]} +${texts.length - 1}` : all;
}

/** With the titles of the columns that had no room. */
export function standings(result: Result, shown: ModelResult[], screen?: Screen): { table: string; unfit: string[] } {
  const gridOf = ({ title, kind, cell }: Column): GridColumn => ({
    texts: [title, ...shown.map((model) => listed(cell(model)))],
    isNumber: kind === 'number',
    isName: kind === 'names',
    ...(screen?.hasColour && (kind === 'verdict' || kind === 'word') && { colourOf: (text) => COLOUR_OF[text] }),
  });
  const all = columnsOf(result, shown).map((column) => ({ ...column, grid: gridOf(column) }));
  if (!screen) return { table: grid(all.map((column) => column.grid)), unfit: [] };
  const spare = all.filter(({ need }) => need < Infinity).sort((a, b) => a.need - b.need);
  const without = (gone: number, nameWidth: number): GridColumn[] => {
    const kept = all.filter((column) => !spare.slice(0, gone).includes(column)).map((column) => column.grid);
    return narrowed(kept, screen.width, nameWidth);
  };
  let gone = 0;
  while (gone < spare.length && widthOfGrid(without(gone, NAME_WIDTHS[0])) > screen.width) gone++;
  const unfit = all.filter((column) => spare.slice(0, gone).includes(column)).map(({ title }) => title);
  return { table: grid(without(gone, NAME_WIDTHS[1])), unfit };
}
