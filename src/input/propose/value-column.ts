import { quote, quoteSome } from '../../wording.js';
import { ask, doubt } from '../context.js';
import { modelAt, type Part } from '../plan.js';
import { hasFractions, hasNumbers, isConstant, isEmpty, isZeroOne } from '../tables/profile.js';
import { type Column, describeFile, namesOf, requireColumn, type Table } from '../tables/table.js';
import { asNumbers, isYesNo } from '../tables/yes-no.js';
import { askForTruth, isLabelByName } from './model-columns.js';
import {
  areRepeatNames,
  isCostName,
  isMetricName,
  isPlainValueName,
  isPredictionName,
  isQuantityName,
  isValueName,
  normalize,
  roleOf,
} from './names.js';
import { type Scope, settle } from './scope.js';

type Naming = Pick<Part, 'table' | 'model' | 'names'>;

const MOST_ROWS_COMPARED = 200_000;

/** Named like the values, but not so surely as to be taken beside a name that is. */
function mayBeValueName(name: string): boolean {
  return (isQuantityName(name) && !isCostName(name)) || /^(value|result|metric)_/.test(normalize(name));
}

/** The columns of numbers or verdicts that are not labels. */
function measurements(table: Table, taken: Column[], { setAside }: Scope): Column[] {
  return table.columns.filter(
    (column) =>
      !setAside.has(column.name) &&
      !taken.includes(column) &&
      (hasNumbers(column) || isYesNo(column)) &&
      !isLabelByName(column, table) &&
      roleOf(column.name) !== 'truth',
  );
}

/** The columns that could hold the values: those named like it, or else all that have numbers, or else verdicts. */
export function valueCandidates(table: Table, taken: Column[], scope: Scope): Column[] {
  const free = table.columns.filter(
    (column) => !scope.setAside.has(column.name) && !taken.includes(column) && !column.isLabel,
  );
  const predictions = free.filter(({ name }) => isPredictionName(name));
  if (scope.options.truthColumn !== undefined && predictions.length > 0) return predictions;
  const named = free.filter(({ name }) => isValueName(name));
  // A column "error" may be the messages of failed runs.
  const plain = named.filter((column) => isPlainValueName(column.name) && column.name !== 'error' && !isEmpty(column));
  const found = [named.filter(hasNumbers), plain].find(({ length }) => length > 0);
  if (found) return found;
  const others = measurements(table, taken, scope);
  return others.some(hasNumbers) ? others.filter(hasNumbers) : others;
}

/** Whether the models' totals differ in a column. One that describes the samples has the same for all. */
function tellsModelsApart(column: Column, naming: Naming): boolean {
  if (naming.model.length === 0 || naming.table.rows > MOST_ROWS_COMPARED) return !isConstant([column]);
  const totals = new Map<string, [sum: number, count: number]>();
  for (const [row, value] of asNumbers(column).numbers.entries()) {
    const model = modelAt(naming, row);
    const [sum, count] = totals.get(model) ?? [0, 0];
    if (!Number.isNaN(value)) totals.set(model, [sum + value, count + 1]);
  }
  const means = [...totals.values()].map(([sum, count]) => sum / count);
  return totals.size < 2 || means.some((mean) => Math.abs(mean - means[0]) > 1e-9 * Math.abs(means[0]));
}

/** A column "error" of true and false may say that a run failed, and not that its answer was wrong. */
function isErrorFlag(column: Column): boolean {
  return /^((is|has)_)?(errors?|err|errored)$/.test(normalize(column.name)) && isZeroOne(column);
}

/** The other columns that are as likely to hold the values as this one. */
function rivalsOf(column: Column, naming: Naming, scope: Scope): Column[] {
  const { name } = column;
  const isSure = isMetricName(name) || isPredictionName(name);
  if (isSure && !isErrorFlag(column)) return [];
  const others = measurements(naming.table, [...naming.model, column], scope);
  const isRival = (other: Column): boolean =>
    mayBeValueName(other.name) || (isYesNo(other) && (!isValueName(name) || isErrorFlag(column)));
  return others.filter((other) => isRival(other) && tellsModelsApart(other, naming));
}

/** The likeliest first. What is the same for every model, and a rank, are no candidates. */
function byLikelihood(columns: Column[], naming: Naming): Column[] {
  const merit = (column: Column): number => {
    const normal = normalize(column.name);
    if (
      isCostName(normal) ||
      isErrorFlag(column) ||
      /(^|_)(rank|relative|std|sd|se|n|num|count|len|length)(_|$)/.test(normal)
    )
      return 0;
    if (isQuantityName(normal) || mayBeValueName(normal)) return isPlainValueName(normal) ? 4 : 3;
    return hasFractions(column) || isZeroOne(asNumbers(column)) ? 2 : 1;
  };
  const merits = new Map(columns.map((column) => [column, merit(column)]));
  const ranked = columns.toSorted((a, b) => Number(merits.get(b)) - Number(merits.get(a)));
  return ranked.slice(0, 12).filter((column) => tellsModelsApart(column, naming));
}

function askWhich(found: Column[], naming: Naming): never {
  const { table, model } = naming;
  const names = namesOf(
    table.columns.filter((column) => (found.length > 0 ? found.includes(column) : !model.includes(column))),
  );
  const has = found.length > 0 ? 'several columns that could hold the values:' : 'no column of numbers, only';
  const detail = `${describeFile(table.file)} has ${has} ${quoteSome(names, 8)}. Name one in valueColumn. If each is a model, set layout=wide.`;
  const mends = byLikelihood(found, naming).map(({ name }) => ({ valueColumn: name }));
  throw ask('value-column-needed', detail, 'valueColumn', names, mends);
}

/** The column of a long table that holds the values, or several that are numbered runs. */
export function chooseValueColumns(naming: Naming, scope: Scope): Column[] {
  const { table, model } = naming;
  const { valueColumn, truthColumn, loss } = scope.options;
  settle(scope, 'valueColumn', table.value ? 'declared' : (scope.sources.valueColumn ?? 'named'));
  if (table.value) return [table.value];
  const isGiven = valueColumn !== undefined;
  const found = isGiven ? [requireColumn(table, valueColumn, 'valueColumn')] : valueCandidates(table, model, scope);
  const truth = table.columns.find(
    (column) => roleOf(column.name) === 'truth' && !scope.setAside.has(column.name) && !isEmpty(column),
  );
  const mayPredict = ({ name }: Column): boolean =>
    isPredictionName(name) ||
    (normalize(name) === 'value'
      ? !isGiven || loss !== undefined
      : !isGiven && !isValueName(name) && !mayBeValueName(name));
  if (truth && truthColumn === undefined && found.every(mayPredict)) throw askForTruth(truth, scope);
  if (isGiven || (scope.options.layout === 'long' && areRepeatNames(namesOf(found)))) return found;
  const rivals = found.flatMap((column, at) => (at === 0 ? rivalsOf(column, naming, scope) : []));
  const likely = [...new Set([...found, ...rivals])];
  if (likely.length !== 1)
    askWhich(
      found.length > 1
        ? [...new Set([...likely, ...measurements(table, model, scope).filter(({ name }) => mayBeValueName(name))])]
        : likely,
      naming,
    );
  const [column] = likely;
  const isNamed = isQuantityName(column.name) || mayBeValueName(column.name) || isPredictionName(column.name);
  const others = isErrorFlag(column) ? byLikelihood(measurements(table, [...model, column], scope), naming) : [];
  const isDoubtful = !isNamed || isCostName(column.name) || others.some(({ name }) => !isCostName(name));
  if (isDoubtful && scope.sources.valueColumn !== 'assumed') {
    const message = `Column ${quote(column.name)} was taken to hold the results. If another does, name it in valueColumn.`;
    doubt(
      scope,
      'guessed-value-column',
      message,
      [column, ...others].map(({ name }) => ({ valueColumn: name })),
    );
    scope.sources.valueColumn = 'assumed';
  }
  return likely;
}
