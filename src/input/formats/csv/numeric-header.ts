import type { ArgminError } from '../../../errors.js';
import { quoteSome } from '../../../wording.js';
import { doubt, type FileContext } from '../../context.js';
import { describeFile } from '../../tables/table.js';
import { ask } from '../../unsettled.js';

/** The usual number of significant digits. */
function usualDigits(values: number[]): number {
  const digits = values.filter((value) => value !== 0).map(digitsOf);
  return digits.sort((a, b) => a - b)[digits.length >> 1] ?? 0;
}

function digitsOf(value: number): number {
  return Math.abs(value)
    .toExponential()
    .replace(/\.|e.*/g, '').length;
}

function isMonotone(values: number[]): boolean {
  const direction = Math.sign(values[1] - values[0]);
  return direction !== 0 && values.slice(1).every((value, at) => Math.sign(value - values[at]) === direction);
}

function hasEvenSteps(values: number[]): boolean {
  const step = values[1] - values[0];
  // Few values are evenly spaced by chance unless the spacing is all but exact.
  const tolerance = (values.length < 5 ? 1e-6 : 0.02) * Math.abs(step);
  return values.length > 2 && values.slice(1).every((value, at) => Math.abs(value - values[at] - step) <= tolerance);
}

/** Whether a first row of numbers names the columns, as pandas' 0,1,2 or a grid of penalties. Undefined in doubt. */
function namesColumns(first: number[], rows: number[][]): boolean | undefined {
  const body = rows.flat().filter(Number.isFinite);
  if (first.length < 2 || body.length === 0 || new Set(first).size < first.length) return false;
  if (!first.every(Number.isFinite)) return false;
  const [least, most] = [Math.min, Math.max].map((pick) => body.reduce((a, b) => pick(a, b)));
  if ((first[0] === 0 || first[0] === 1) && first.every((value, at) => value === first[0] + at)) {
    return first.length >= 5 || !body.every(Number.isInteger) || first.length - 1 + first[0] > most || undefined;
  }
  const monotone = isMonotone(first);
  const geometric = hasEvenSteps(first.map(Math.log));
  const even = monotone && (geometric || hasEvenSteps(first));
  const [digits, usual] = [first.reduce((longest, value) => Math.max(longest, digitsOf(value)), 0), usualDigits(body)];
  const outside = first.filter((value) => value < 2 * least - most || value > 2 * most - least).length;
  const several = first.length > 2;
  // Each of these would be rare in a row of the same losses as the rest.
  const isRounder = digits < usual && usual >= 4 && (several || digits <= 2);
  const isApart = several && (2 * outside > first.length || (outside > 0 && (even || digits <= 2) && monotone));
  const isFiner = body.every(Number.isInteger) && body.length >= 10 && !first.every(Number.isInteger);
  if (isRounder || isApart || isFiner) return monotone || undefined;
  if (even && usual >= 3) return true;
  const isAloneInOrder = monotone && 2 * rows.filter(isMonotone).length < rows.length;
  return isAloneInOrder && first.length >= (geometric ? 3 : even ? 4 : 7) ? undefined : false;
}

/** Whether the numbers in a first row with a stray word are more like losses than like names such as "0.1". */
export function areLikeLosses(numbers: number[]): boolean {
  return numbers.length > 1 && numbers.every((value) => !Number.isInteger(value) && digitsOf(value) >= 3);
}

export function askForHeader(texts: string[], { file }: FileContext): ArgminError {
  const detail =
    `${describeFile(file)} starts with ${quoteSome(texts)}, which could be names or values. ` +
    'Set header=true for names, or header=false for values.';
  return ask('ambiguous-header', detail, 'header', ['true', 'false']);
}

/** Decides whether a first row of numbers is a header, and says so; or asks. */
export function isNumericHeader(texts: string[], first: number[], rows: number[][], context: FileContext): boolean {
  const verdict = namesColumns(first, rows);
  if (verdict === undefined) throw askForHeader(texts, context);
  const start = `${describeFile(context.file)} starts with ${quoteSome(texts)}`;
  const reading = verdict ? 'the names of the columns' : 'values, so the columns are called "0", "1", ...';
  const message = `${start}. They were read as ${reading}; header=${!verdict} reads them the other way.`;
  doubt(context, 'guessed-header', message, [{ header: verdict }, { header: !verdict }]);
  return verdict;
}
