import { quote, quoteSome } from '../../wording.js';
import { Dictionary } from '../tables/dictionary.js';
import { hasFractions, hasRepeats, isConstant, isText, isZeroOne, spreadRows } from '../tables/profile.js';
import { type Column, namesOf, type Table, textOf } from '../tables/table.js';
import { ask } from '../unsettled.js';
import { isPlainValueName, isValueName, roleOf } from './names.js';
import type { Scope } from './scope.js';

/** A table with more columns of words and whole numbers is a matrix of counts or verdicts. */
const MOST_LABELS = 10;
const ROWS_SEEN = 1000;
/** Below this many rows, two columns of small whole numbers may cross by chance. */
const SURE_ROWS = 12;

/** Whether a column has a few values, each about as often as the others, as one that names models does. */
function takesTurns(column: Column): boolean {
  const rows = spreadRows(column.numbers.length, ROWS_SEEN);
  const counts = new Map<string, number>();
  // A step from each of the evenly spread rows, or they could all fall on one model.
  for (const [at, row] of rows.entries()) {
    const text = textOf(column, row + ((at * 7919) % ((rows[at + 1] ?? row + 1) - row)));
    counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  return counts.size >= 2 && 3 * counts.size <= rows.length;
}

/** How often each pair of two columns' values comes, if nearly all pairs do and equally often; else 0. */
function crossings(first: Uint32Array, second: Uint32Array): number {
  const [across, down] = [first, second].map((codes) => codes.reduce((most, code) => Math.max(most, code), 0) + 1);
  if (across < 2 || down < 3 || across * down > 1.25 * first.length) return 0;
  const counts = new Uint32Array(across * down);
  for (let row = 0; row < first.length; row++) counts[first[row] * down + second[row]]++;
  const usual = counts.find((count) => count > 0) ?? 0;
  return counts.every((count) => count === usual || (count === 0 && usual === 1)) ? usual : 0;
}

interface Crossing {
  models: Column;
  samples: Column;
  isExact: boolean;
}

function findCrossings(labels: Column[]): Crossing[] {
  const namers = labels.filter((column) => !roleOf(column.name) && takesTurns(column));
  if (namers.length === 0 || labels.length < 2) return [];
  const codes = new Map(
    labels.map((column) => {
      const known = new Dictionary();
      return [column, new Uint32Array(column.numbers.length).map((_, row) => known.codeOf(textOf(column, row)))];
    }),
  );
  return namers.flatMap((models) =>
    labels.flatMap((samples) => {
      const times =
        samples === models ? 0 : crossings(codes.get(models) as Uint32Array, codes.get(samples) as Uint32Array);
      return times > 0 ? [{ models, samples, isExact: times === 1 }] : [];
    }),
  );
}

/**
 * A long table under unknown names has columns whose values keep coming back. Asks where that is plain, and else gives
 * the suspicion, if any, in words. `names` are the table's numeric columns.
 */
export function checkNotLong(table: Table, names: string[], { setAside }: Scope): string | undefined {
  const free = table.columns.filter(({ name }) => !setAside.has(name) && !isValueName(name));
  const others = new Set(free.filter((column) => !isZeroOne(column)));
  const labels = free.filter((column) => !others.has(column) || !hasFractions(column));
  const notZeroOne = labels.filter((column) => others.has(column));
  const found =
    labels.filter(isText).length + notZeroOne.length > 2 * MOST_LABELS
      ? []
      : findCrossings(labels.length > MOST_LABELS ? notZeroOne : labels);
  const hasValues = names.some(isPlainValueName);
  const couldName = (column: Column): boolean => others.has(column) && hasRepeats(column) && !isConstant([column]);
  const isPlain = ({ models, samples, isExact }: Crossing): boolean =>
    isExact &&
    ((isText(models) && names.length <= 4) ||
      (table.rows >= SURE_ROWS && [models, samples].some(({ name }) => names.includes(name))));
  const crossing = found.filter(isPlain).flatMap(({ models, samples }) => [models, samples]);
  const repeating =
    hasValues || crossing.length > 0 ? free.filter((column) => crossing.includes(column) || couldName(column)) : [];
  if (repeating.length > 0) {
    const choices = namesOf(repeating.sort((a, b) => Number(!roleOf(b.name)) - Number(!roleOf(a.name))));
    const detail =
      `This looks like a long table. Which of ${quoteSome(choices)} names the model? Name it in modelColumn, ` +
      'or set layout=wide if each column is a model.';
    throw ask('model-column-needed', detail, 'modelColumn', choices);
  }
  const [first] = found;
  return (
    first &&
    `The columns were read as the models, but ${quote(first.models.name)} and ${quote(first.samples.name)} cross as the ` +
      'model and the sample of a long table do. If they are, set modelColumn.'
  );
}
