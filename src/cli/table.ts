import type { Result } from '../../schemas/result.js';
import { aboutMethod, absentBest, headline, promise, setting, surprise, WHAT_IT_MEANS } from '../report/reading.js';
import { columnNotes, columnsOf, ranked } from '../report/standings.js';
import { printable } from '../report/text.js';
import { wrap } from './terminal.js';

/** East Asian letters and emoji take two cells of a terminal, and accents none. */
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;
const INVISIBLE = /[\p{Mn}\p{Cf}]/gu;

const LONGEST_LIST = 30;

function widthOf(text: string): number {
  return [...text.replace(INVISIBLE, '').replace(WIDE, '..')].length;
}

/** Three long names would make every line of the table wrap. */
function listed(texts: string[]): string {
  const all = texts.join(', ');
  return texts.length > 1 && all.length > LONGEST_LIST ? `${texts[0]} +${texts.length - 1}` : all;
}

function grid(result: Result): string {
  const order = ranked(result.models);
  const columns = columnsOf(result).map(({ title, kind, cell }) => {
    const texts = [title, ...order.map((model) => printable(listed(cell(model))))];
    const width = texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
    return texts.map((text) => {
      const padding = ' '.repeat(width - widthOf(text));
      return kind === 'number' ? padding + text : text + padding;
    });
  });
  return columns[0]
    .map((_, line) =>
      columns
        .map((texts) => texts[line])
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** The result for a person at a terminal. Warnings come last, where a long table cannot push them out of sight. */
export function renderTable(result: Result): string {
  const notes = [
    absentBest(result),
    columnNotes(result),
    surprise(result),
    `${WHAT_IT_MEANS} ${promise(result)}`,
    aboutMethod(result).assumptions.join(' '),
    ...result.warnings.map(({ message }) => `Warning: ${message}`),
  ];
  const blocks = [
    `${wrap(headline(result))}\n${wrap(setting(result).join(', '))}`,
    grid(result),
    ...notes.flatMap((note) => (note ? [wrap(note)] : [])),
  ];
  return `${blocks.join('\n\n')}\n`;
}
