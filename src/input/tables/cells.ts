const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/;
/** No text that starts so is spelled below. */
export const PLAIN_WORD = /^[a-eghj-lo-su-z]/i;
const MISSING = ['', 'na', 'n/a', '#n/a', '<na>', 'nan', '-nan', 'nat', 'null', 'none', 'missing', '-', '.'];
const SPELLED = new Map<string, number>([
  ...MISSING.map((text): [string, number] => [text, Number.NaN]),
  ...['inf', 'infinity', '∞'].flatMap((text): [string, number][] => [
    [text, Number.POSITIVE_INFINITY],
    [`+${text}`, Number.POSITIVE_INFINITY],
    [`-${text}`, Number.NEGATIVE_INFINITY],
  ]),
  ['true', 1],
  ['false', 0],
]);

/** What pandas and R write for a missing label. "None" and "-" may be real ones. */
export const NO_LABEL = /^(|NA|NaN|nan|<NA>|#N\/A)$/;

/** Whether a text that marks a missing number could be a class, as "none" could. */
export function mayBeClass(text: string): boolean {
  return !NO_LABEL.test(text) && text !== 'null';
}

/** Room for the largest double written out in full. */
export const LONGEST_NUMBER = 400;

/** The number that a text spells: NaN when it marks a missing value, and undefined for a word. */
export function numberOf(written: string): number | undefined {
  if (written.length > LONGEST_NUMBER) return undefined;
  if (DECIMAL.test(written)) return Number(written);
  if (PLAIN_WORD.test(written)) return undefined;
  const text = written.trim().toLowerCase().replace('−', '-');
  if (DECIMAL.test(text)) return Number(text);
  if (!text.endsWith('%')) return SPELLED.get(text);
  const percent = text.slice(0, -1).trimEnd();
  if (!DECIMAL.test(percent)) return undefined;
  // Moving the point gives the very double that 0.123 is; dividing 12.3 by 100 does not.
  const [digits, exponent = '0'] = percent.split('e');
  return Number(`${digits}e${Number(exponent) - 2}`);
}
