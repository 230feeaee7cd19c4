import { printable } from '../../report/text/names.js';
import { whole } from '../../wording.js';

const LINE_WIDTH = 100;
const BAR_WIDTH = 30;

/** Breaks a paragraph into printable lines. */
export function wrap(text: string, indent = ''): string {
  const width = Math.min(process.stdout.columns || LINE_WIDTH, LINE_WIDTH) - indent.length;
  const lines: string[] = [];
  for (const word of printable(text).split(' ')) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < width) lines[last] += ` ${word}`;
    else lines.push(word);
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
