import { quoteSome } from '../../wording.js';
import { ask, describeFile, type Source } from '../table.js';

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
  const even = monotone && (hasEvenSteps(first) || hasEvenSteps(first.map(Math.log)));
  const round = first.every((value) => digitsOf(value) <= 2);
  const fine = usualDigits(body) >= (first.length > 2 ? 3 : 4);
  const apart = first.length > 2 && first.some((value) => value < 2 * least - most || value > 2 * most - least);
  if (monotone && (even || round) && (fine || apart)) return true;
  const unlikeRest = monotone && 2 * rows.filter(isMonotone).length < rows.length;
  const suspect =
    (round && fine && usualDigits(body) >= 4) || (unlikeRest && (first.length >= 7 || (even && first.length >= 4)));
  return suspect ? undefined : false;
}

/** Decides whether a first row of numbers is a header, and says so; or asks. */
export function isNumericHeader(texts: string[], first: number[], rows: number[][], source: Source): boolean {
  const verdict = namesColumns(first, rows);
  const start = `${describeFile(source.file)} starts with ${quoteSome(texts)}`;
  if (verdict === undefined) {
    const detail = `${start}, which could be names or values. Set header=true for names, or header=false for values.`;
    throw ask('ambiguous-header', detail, 'header', ['true', 'false']);
  }
  const reading = verdict ? 'the names of the columns' : 'values, so the columns are called "0", "1", ...';
  source.warnings.push({
    code: 'guessed-header',
    message: `${start}. They were read as ${reading}; header=${!verdict} reads them the other way.`,
  });
  return verdict;
}
