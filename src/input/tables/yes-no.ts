import { everyText, hasNumbers } from './profile.js';
import { type Column, textOf } from './table.js';

/** Words for 1, and words for 0. All but the first two also say that 1 is better. */
const VOCABULARIES = [
  ['yes', 'no'],
  ['y', 'n'],
  ['pass passed', 'fail failed'],
  ['success successful', 'failure fail failed'],
  ['correct right', 'incorrect wrong'],
  ['resolved', 'unresolved'],
  ['solved', 'unsolved'],
  ['✓ ✔ ✅', '✗ ✘ ❌'],
].map((sides) => new Map(sides.flatMap((words, side) => words.split(' ').map((word) => [word, 1 - side]))));

const NEUTRAL = 2;

/** A lone "failed" may be a run that crashed, so only a column of such words alone is one of verdicts. */
function vocabularyOf(column: Column): number {
  const { words } = column;
  if (!words || hasNumbers(column)) return -1;
  const first = textOf(column, words.indexOf(1)).toLowerCase();
  const fits = (vocabulary: Map<string, number>): boolean =>
    vocabulary.has(first) && words.every((word, row) => !word || vocabulary.has(textOf(column, row).toLowerCase()));
  const found = VOCABULARIES.findIndex(fits);
  return found >= 0 && everyText(column, (text) => /^(failed|failure|)$/i.test(text)) ? -1 : found;
}

/** Whether a column holds yes and no, pass and fail, or the like. */
export function isYesNo(column: Column): boolean {
  return vocabularyOf(column) >= 0;
}

export function isPassFail(column: Column): boolean {
  return vocabularyOf(column) >= NEUTRAL;
}

/** Such a column as 1 and 0, and any other as it is. */
export function asNumbers(column: Column): Column {
  const vocabulary = VOCABULARIES[vocabularyOf(column)];
  if (!vocabulary) return column;
  const numbers = column.numbers.map((_, row) => vocabulary.get(textOf(column, row).toLowerCase()) ?? Number.NaN);
  return { ...column, numbers, words: undefined };
}
