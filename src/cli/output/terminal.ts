import { printable } from '../../report/text/names.js';
import { whole } from '../../wording.js';

const LINE_WIDTH = 100;
const BAR_WIDTH = 30;

/** East Asian letters and emoji take two cells of a terminal, and accents none. */
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;
const INVISIBLE = /[\p{Mn}\p{Cf}]/gu;

/** A terminal's own green, red and yellow. */
export const COLOURS = { good: 32, bad: 31, open: 33 } as const;
export type Colour = (typeof COLOURS)[keyof typeof COLOURS];

export interface Screen {
  width: number;
  hasColour: boolean;
}

/** Nothing where the output is a pipe or a file. */
export function screenOf({ stdout, env } = process): Screen | undefined {
  const hasColour = !env.NO_COLOR && env.TERM !== 'dumb';
  return stdout.isTTY ? { width: stdout.columns || LINE_WIDTH, hasColour } : undefined;
}

export function widthOf(text: string): number {
  // Compiling those patterns takes longer than a small table does.
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(INVISIBLE, '').replace(WIDE, '..')].length;
}

/** The leading letters that fit. */
export function fitting(letters: string[], width: number): string[] {
  let [used, length] = [0, 0];
  for (; length < letters.length && used + widthOf(letters[length]) <= width; length++)
    used += widthOf(letters[length]);
  return letters.slice(0, length);
}

/** Breaks a paragraph into printable lines. On a screen, a word that is longer than a line is broken too. */
export function wrap(text: string, indent = '', screen = screenOf(), most = LINE_WIDTH): string {
  const width = Math.max(2, Math.min(screen?.width ?? most, most) - indent.length);
  const lines: string[] = [];
  for (let word of printable(text).split(' ')) {
    const last = lines.length - 1;
    if (last >= 0 && widthOf(lines[last]) + widthOf(word) < width) {
      lines[last] += ` ${word}`;
      continue;
    }
    while (screen && widthOf(word) > width) {
      lines.push(fitting([...word], width).join(''));
      word = word.slice(lines[lines.length - 1].length);
    }
    lines.push(word);
  }
  return lines.map((line) => indent + line).join('\n');
}

/** Runs some work with a progress bar on standard error, if that is a terminal. */
export async function withProgressBar<Value>(
  work: (onProgress: (done: number, total: number, what?: string) => void) => Promise<Value>,
): Promise<Value> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return work(() => {});
  const draw = (line: string): boolean => stderr.write(`\r${line.slice(0, (stderr.columns || LINE_WIDTH) - 1)}\x1b[K`);
  try {
    return await work((done, total, what = 'tested') => {
      const filled = '█'.repeat(Math.floor((BAR_WIDTH * done) / Math.max(total, 1)));
      draw(`${filled.padEnd(BAR_WIDTH, '░')} ${whole(done)} of ${whole(total)} ${what}`);
    });
  } finally {
    draw('');
  }
}
