import { quote } from '../../../wording.js';
import { doubt, type FileContext } from '../../context.js';
import { LONGEST_NUMBER, numberOf } from '../../tables/cells.js';
import { describeFile } from '../../tables/table.js';
import { ask } from '../../unsettled.js';

export type DecimalMark = 'point' | 'comma';

const WRITTEN = {
  point: /^[+\-−]?([1-9]\d{0,2}([,'’\u00a0\u202f ]\d{3})+|\d*)(\.\d*)?(e[+-]?\d+)?\s?%?$/i,
  // Points between thousands count only where a decimal point could not be meant: not in a lone "1.234".
  comma: /^[+\-−]?(?!\d+\.\d{3}(?![.,]))([1-9]\d{0,2}([.'’\u00a0\u202f ]\d{3})+|\d*)(,\d*)?(e[+-]?\d+)?\s?%?$/i,
};
const THOUSANDS = { point: /[,'’\u00a0\u202f ]/g, comma: /[.'’\u00a0\u202f ]/g };
const EITHER_WAY = /^[+\-−]?[1-9]\d{0,2}[.,]\d{3}\s?%?$/;

/** As `numberOf`, for text that may have separators between thousands and either decimal mark. */
export function localNumberOf(text: string, mark: DecimalMark): number | undefined {
  if (text.length > LONGEST_NUMBER || !/\d/.test(text)) return numberOf(text);
  return WRITTEN[mark].test(text) ? numberOf(text.replace(THOUSANDS[mark], '').replace(',', '.')) : undefined;
}

/** The number that a text spells with one mark or the other. Good enough to tell data from names. */
export function roughNumberOf(text: string): number | undefined {
  // Either mark only ever helps a text that starts as a number does.
  if (/^[a-z]/i.test(text)) return numberOf(text);
  return numberOf(text) ?? localNumberOf(text, 'comma') ?? localNumberOf(text, 'point');
}

/** Neither a number nor a missing value. */
export function isWord(text = ''): boolean {
  return roughNumberOf(text) === undefined;
}

export function isNumber(text = ''): boolean {
  return !Number.isNaN(roughNumberOf(text) ?? Number.NaN);
}

/** Whether a text is a number that shows, or raises the question, which mark is in use. */
export function hasComma(text: string): boolean {
  return text.includes(',') && roughNumberOf(text) !== undefined;
}

/** The mark that most of these cells can only be read with. `usual` is the one that the delimiter suggests. */
export function chooseMark(cells: string[], usual: DecimalMark | undefined, context: FileContext): DecimalMark {
  const marked = cells.filter((text) => /[.,]\d/.test(text) && text.length <= LONGEST_NUMBER);
  const clear = marked.filter((text) => !EITHER_WAY.test(text));
  const [points, commas] = [WRITTEN.point, WRITTEN.comma].map((form) => clear.filter((t) => form.test(t)).length);
  if (commas > points) return 'comma';
  const doubtful = marked.find((text) => text.includes(',') && EITHER_WAY.test(text));
  if (doubtful === undefined) return 'point';
  const mark = points > 0 ? 'point' : usual;
  const cause = `${describeFile(context.file)} has ${quote(doubtful)}, whose comma may mark decimals or thousands.`;
  if (!mark || mark !== (usual ?? mark)) {
    const detail = `${cause} Set decimalMark=comma for decimals, or decimalMark=point for thousands.`;
    throw ask('ambiguous-number', detail, 'decimalMark', ['point', 'comma']);
  }
  const message = `${cause} It was read with decimalMark=${mark}.`;
  doubt(context, 'guessed-decimal-mark', message, [
    { decimalMark: mark },
    { decimalMark: mark === 'point' ? 'comma' : 'point' },
  ]);
  return mark;
}
