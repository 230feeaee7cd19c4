import { columnOf, type LossMatrix } from '../../engine/matrix.js';
import { quote } from '../../wording.js';
import { baseName } from '../files/names.js';
import { ask, type Context, type Table } from '../tables/table.js';
import { isMeritName } from './names.js';

const SAMPLES_SEEN = { least: 10, most: 500 };

/** Minimizing a score would crown the worst model, so a name that suggests one needs `objective`. */
export function checkDirection(scoreName: string | undefined, tables: Table[], { options }: Context): void {
  if (options.objective || options.loss) return;
  const titles = tables.map(({ file = '', sheet = '' }) => [sheet, baseName(file)].find(isMeritName));
  const name = scoreName ?? (titles.every(Boolean) ? titles[0] : undefined);
  if (name === undefined) return;
  const detail = `The name ${quote(name)} suggests a score. Set objective=max if higher is better, or objective=min if lower is.`;
  throw ask('objective-needed', detail, 'objective', ['max', 'min']);
}

function straddlesZero(values: Float64Array): boolean {
  let negative = 0;
  let sum = 0;
  let squares = 0;
  for (let at = 0; at < values.length; at++) {
    negative += Number(values[at] < 0);
    sum += values[at];
    squares += values[at] * values[at];
  }
  const share = negative / values.length;
  // Centred: the mean accounts for under a third of the mean square.
  return share >= 0.2 && share <= 0.8 && 3 * sum * sum < squares * values.length;
}

/** The lowest mean of signed errors belongs to the most biased model, not the most accurate. */
export function warnOfSignedErrors(matrix: LossMatrix, { options, warnings }: Context): void {
  if (options.loss || matrix.samples < SAMPLES_SEEN.least) return;
  if (!matrix.models.every((_, model) => straddlesZero(columnOf(matrix, model).subarray(0, SAMPLES_SEEN.most)))) return;
  warnings.push({
    code: 'signed-errors',
    message:
      "Every model's values lie on both sides of zero. If they are signed errors, set loss=squared or loss=absolute.",
  });
}
