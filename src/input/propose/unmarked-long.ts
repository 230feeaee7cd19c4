import { quoteSome } from '../../wording.js';
import type { Layout } from '../plan.js';
import { hasFractions, hasRepeats, isConstant, isText, isZeroOne } from '../tables/profile.js';
import { ask, type Column, namesOf, type Table, textOf } from '../tables/table.js';
import { isPlainValueName, isValueName, roleOf } from './names.js';

/** Whether the two columns cross, with a row for nearly every pair of their values and never two. */
function isCrossed(models: Column, samples: Column): boolean {
  const rows = Math.min(models.numbers.length, 20_000);
  const textsOf = (column: Column): string[] => Array.from({ length: rows }, (_, row) => textOf(column, row));
  const [first, second] = [textsOf(models), textsOf(samples)];
  const [across, down] = [new Set(first).size, new Set(second).size];
  const pairs = new Set(first.map((text, row) => `${text}\n${second[row]}`)).size;
  return down >= 3 && pairs === rows && across * down <= 1.25 * rows;
}

/** A long table under unknown names has columns whose values keep coming back. `names` are its numeric ones. */
export function checkNotLong(table: Table, names: string[], { setAside }: Layout): void {
  const hasValues = names.some(isPlainValueName);
  if (!hasValues && (names.length > 4 || !table.columns.some(isText))) return;
  const couldName = (column: Column): boolean =>
    !setAside.has(column) &&
    !isValueName(column.name) &&
    !isZeroOne(column) &&
    hasRepeats(column) &&
    !isConstant([column]);
  const repeating = table.columns.filter(couldName);
  const crosses = (models: Column): boolean =>
    isText(models) &&
    !roleOf(models.name) &&
    repeating.some((other) => !hasFractions(other) && isCrossed(models, other));
  if (hasValues ? repeating.length === 0 : !repeating.some(crosses)) return;
  const choices = namesOf(repeating.sort((a, b) => Number(!roleOf(b.name)) - Number(!roleOf(a.name))));
  const detail =
    `This looks like a long table. Which of ${quoteSome(choices)} names the model? Name it in modelColumn, ` +
    'or set layout=wide if each column is a model.';
  throw ask('model-column-needed', detail, 'modelColumn', choices);
}
