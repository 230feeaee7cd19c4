// Signs that the values of a table are not all one quantity.
import { quote, quoteSome } from '../../wording.js';
import { type Context, doubt } from '../context.js';
import type { Part } from '../plan.js';
import { hasFractions, isConstant, someTexts, spreadRows } from '../tables/profile.js';
import { type Column, namesOf, textOf } from '../tables/table.js';
import { conditionsFor, isFiltered } from '../tables/where.js';
import { ask, plus } from '../unsettled.js';
import { isCostName, isPlainValueName, isQuantityName, isValueName, normalize, roleOf } from './names.js';

const ROWS_SEEN = 2000;
const MOST_METRICS = 30;

/** Whether a column says which quantity each row holds: by its name, or by having mostly the names of metrics. */
export function isQuantityColumn(column: Column): boolean {
  const role = roleOf(column.name);
  if (role === 'kind') return true;
  if (!column.words || (role !== undefined && role !== 'note')) return false;
  const texts = [...new Set(spreadRows(column.numbers.length, 199).map((row) => textOf(column, row)))];
  // These are also what a column of verdicts says.
  const isMetric = (text: string): boolean =>
    text.length < 40 && isValueName(text) && !/^(correct|error|pass|success|win|loss|solved|resolved)/i.test(text);
  return (
    texts.length <= MOST_METRICS &&
    3 * texts.filter(isMetric).length >= 2 * texts.length &&
    texts.every((text) => !/\s.*\s/.test(text))
  );
}

/** Rows of different metrics are not samples of one, unless an option has said so. */
export function checkOneQuantity(parts: Part[], context: Context): void {
  const { options, objections } = context;
  const columns = parts.flatMap(({ quantity, sample, marks }) =>
    quantity &&
    quantity !== marks?.group &&
    !isFiltered(quantity, options.where) &&
    !(options.sampleColumn && sample.includes(quantity))
      ? quantity
      : [],
  );
  if (isConstant(columns) || options.ignoreColumns?.includes(columns[0].name)) return;
  const [{ name }] = columns;
  const texts = someTexts(columns, 50);
  const message = `Column ${quote(name)} says that the rows hold different quantities: ${quoteSome(texts)}. Keep one with where.`;
  const choices = conditionsFor(columns);
  const mends = choices.map((choice) => plus(options, 'where', choice));
  // A column "filter" or "measure" may also be a category of the samples, and "dice" or "recall" the name of a task.
  const isNamed = roleOf(name) === 'kind' || /metric|scor|measure|stat/i.test(name);
  if (/metric/i.test(name) || (isNamed ? texts.some(isQuantityName) : texts.every(isPlainValueName)))
    objections.push(ask('ambiguous-rows', message, 'where', choices, mends));
  else doubt(context, 'mixed-metrics', message, mends);
}

/** The columns that the values are copied from, if it is one on some rows and another on others. */
function originsOf({ values: [column], labels, table }: Part): Column[] {
  const rows = spreadRows(table.rows, ROWS_SEEN).filter((row) => !Number.isNaN(column.numbers[row]));
  const agrees = ({ numbers }: Column, row: number): boolean =>
    Math.abs(Math.abs(numbers[row]) - Math.abs(column.numbers[row])) <= 1e-9 * Math.abs(numbers[row]);
  const telling = rows.filter((row) => !Number.isInteger(column.numbers[row]));
  const others = labels.filter(hasFractions);
  if (telling.length < 4 || others.some((other) => telling.every((row) => agrees(other, row)))) return [];
  const origins = telling.map((row) => others.filter((other) => agrees(other, row)));
  if (origins.filter(({ length }) => length > 0).length < 0.9 * telling.length) return [];
  return [...new Set(origins.flatMap((found) => (found.length === 1 ? found : [])))];
}

/** Warns of a column of results that holds each task's own metric. */
export function checkOneOrigin(part: Part, context: Context): boolean {
  const origins = namesOf(originsOf(part));
  if (origins.length < 2) return false;
  const message =
    `Column ${quote(part.values[0].name)} equals ${quote(origins[0])} on some rows and ${quote(origins[1])} on others, ` +
    'so it is not one quantity, and may not have one direction. Name one of those in valueColumn.';
  doubt(
    context,
    'mixed-metrics',
    message,
    origins.map((valueColumn) => ({ valueColumn })),
  );
  return true;
}

/** Splits "forest_acc" or "acc_forest" into the model and the quantity. */
function splitName(name: string): [model: string, quantity: string] | undefined {
  const words = normalize(name).split('_');
  const isQuantity = (word: string): boolean => isQuantityName(word) || isCostName(word) || word === 'rank';
  if (words.length < 2) return undefined;
  if (isQuantity(words[words.length - 1])) return [words.slice(0, -1).join('_'), words[words.length - 1]];
  return isQuantity(words[0]) ? [words.slice(1).join('_'), words[0]] : undefined;
}

/** Columns such as a_loss, b_loss, a_acc and b_acc are two tables side by side. */
export function checkOneFamily(columns: Column[], { objections, options }: Context): void {
  const families = new Map<string, Map<string, string>>();
  for (const { name } of columns) {
    const [model, quantity] = splitName(name) ?? [];
    if (model && quantity) families.set(quantity, (families.get(quantity) ?? new Map()).set(model, name));
  }
  const large = [...families.values()].filter(({ size }) => size >= 2).slice(0, 20);
  const overlaps = (family: Map<string, string>): boolean =>
    large.some((other) => other !== family && [...family.keys()].filter((model) => other.has(model)).length >= 2);
  const lists = large.filter(overlaps).map((family) => [...family.values()]);
  if (lists.length < 2) return;
  const examples = lists.map(([name]) => name);
  const detail = `The columns hold different quantities of the same models, such as ${quoteSome(examples, 3)}. Keep those of one, with columns or ignoreColumns.`;
  // Listing the columns to keep would also settle that they are the models, which may be in doubt.
  const mends = lists.map((kept) => plus(options, 'ignoreColumns', ...lists.filter((list) => list !== kept).flat()));
  objections.push(ask('ambiguous-column', detail, 'columns', [], mends));
}
