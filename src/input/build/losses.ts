import type { InputOptions } from '../../../schemas/options.js';
import { badData } from '../../errors.js';
import { quote, quoteSome } from '../../wording.js';
import type { Part, Plan } from '../plan.js';
import { hasFractions, isFraction, someTexts } from '../tables/profile.js';
import { type Column, inFile, type Table, textOf } from '../tables/table.js';
import { asNumbers } from '../tables/yes-no.js';
import { badCell, checkMapped, notANumber } from './bad-cells.js';

type Loss = NonNullable<InputOptions['loss']>;

const FORMULAS: Record<Loss, (value: number, truth: number) => number> = {
  squared: (value, truth) => (value - truth) ** 2,
  absolute: (value, truth) => Math.abs(value - truth),
  'zero-one': (value, truth) => Number(value !== truth),
  log: (value, truth) => 0 - Math.log(truth === 1 ? value : 1 - value),
};

export const LOSSES = Object.keys(FORMULAS);

/** Refuses words and infinities. Missing values are left for the policy that deals with them. */
function checkCells(table: Table, column: Column, mayIgnore: boolean): void {
  if (column.words) throw notANumber(table, column, mayIgnore);
  const { numbers } = column;
  for (let row = 0; row < numbers.length; row++) {
    if (Math.abs(numbers[row]) === Number.POSITIVE_INFINITY) {
      throw badCell('value-out-of-range', table, row, column, 'but losses must be finite. Cap it, or leave it out.');
    }
  }
}

export function isMissing({ numbers, words }: Column, row: number): boolean {
  return Number.isNaN(numbers[row]) && !words?.[row];
}

/** Class labels may be words. */
function compareLabels(table: Table, column: Column, truth: Column): Column {
  const { numbers } = column;
  const fraction = hasFractions(truth) ? -1 : numbers.findIndex(isFraction);
  if (fraction >= 0) {
    const fault = 'which is no class. Send predicted classes for loss=zero-one, or set loss=log for probabilities.';
    throw badCell('invalid-prediction', table, fraction, column, fault, {
      option: 'loss',
      choices: ['log', 'squared'],
    });
  }
  if (!truth.words) checkCells(table, column, true);
  if (!column.words) checkCells(table, truth, false);
  const losses = numbers.map((number, row) => {
    const same = column.words?.[row] ? textOf(column, row) === textOf(truth, row) : number === truth.numbers[row];
    return isMissing(column, row) || isMissing(truth, row) ? Number.NaN : Number(!same);
  });
  return { name: column.name, numbers: losses };
}

/** Generated text beside a letter would tie every model at a loss of 1. */
export function checkSomeRight(parts: Part[], loss: Loss | undefined): void {
  const [{ table, values, truth }] = parts;
  if (loss !== 'zero-one' || !truth || table.rows === 0 || values.length === 0) return;
  const isEverRight = (part: Part): boolean =>
    part.values.some((column) => compareLabels(part.table, column, part.truth as Column).numbers.includes(0));
  if (parts.some(isEverRight)) return;
  const [said, wanted] = [values[0], truth].map((column) => quoteSome(someTexts([column], 3)));
  const detail =
    `No model's prediction ever equals the truth: ${quote(values[0].name)} has ${said}, and ${quote(truth.name)} has ` +
    `${wanted}. Classes must be spelled alike. Take the answer out of the text first, or send each sample's score.`;
  throw badData('invalid-prediction', detail, { ...inFile(table.file), column: values[0].name });
}

function checkProbabilities(table: Table, column: Column, truth: Column): void {
  for (const [row, value] of column.numbers.entries()) {
    const label = truth.numbers[row];
    if (label !== 0 && label !== 1 && !Number.isNaN(label)) {
      throw badCell('invalid-truth', table, row, truth, 'but loss=log needs a truth of 0 or 1.');
    }
    if (value < 0 || value > 1) {
      throw badCell('invalid-prediction', table, row, column, 'but loss=log needs probabilities from 0 to 1.');
    }
    if (value === 1 - label) {
      const fault = `and the truth is ${label}, so its log loss is infinite. Clip the probabilities, or set loss=squared.`;
      throw badCell('invalid-prediction', table, row, column, fault, { option: 'loss', choices: ['squared'] });
    }
  }
}

/** Checks a table's values and, given a loss, makes losses of their predictions or errors. */
export function toLosses({ table, values: own, truth: written }: Part, { loss, valueMap }: Plan): Column[] {
  const values = valueMap ? own.map((column) => checkMapped(table, valueMap.withAll(column))) : own;
  if (written && loss === 'zero-one') return values.map((column) => compareLabels(table, column, written));
  const truth = written && asNumbers(written);
  if (truth) checkCells(table, truth, false);
  return values.map((cells) => {
    const column = table.explicit ? cells : asNumbers(cells);
    checkCells(table, column, values.length > 2 && !table.explicit);
    if (!loss) return column;
    if (truth && loss === 'log') checkProbabilities(table, column, truth);
    const losses = new Float64Array(table.rows);
    for (let row = 0; row < losses.length; row++) {
      const [value, actual] = [column.numbers[row], truth?.numbers[row] ?? 0];
      losses[row] = Number.isNaN(value + actual) ? Number.NaN : FORMULAS[loss](value, actual);
    }
    return { name: column.name, numbers: losses };
  });
}
