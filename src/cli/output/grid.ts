import { printable } from '../../report/text/names.js';

/** East Asian letters and emoji take two cells of a terminal, and accents none. */
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;
const INVISIBLE = /[\p{Mn}\p{Cf}]/gu;

function widthOf(text: string): number {
  return [...text.replace(INVISIBLE, '').replace(WIDE, '..')].length;
}

export interface GridColumn {
  /** The title first. */
  texts: string[];
  isNumber?: boolean;
}

/** Columns of text, aligned for a terminal. */
export function grid(columns: GridColumn[]): string {
  const padded = columns.map(({ texts, isNumber }) => {
    const shown = texts.map(printable);
    const width = shown.reduce((most, text) => Math.max(most, widthOf(text)), 0);
    return shown.map((text) => {
      const padding = ' '.repeat(width - widthOf(text));
      return isNumber ? padding + text : text + padding;
    });
  });
  return padded[0]
    .map((_, line) =>
      padded
        .map((texts) => texts[line])
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
