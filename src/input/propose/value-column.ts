import { quote, quoteSome } from '../../wording.js';
import { doubt } from '../context.js';
import { hasNumbers, isEmpty, isZeroOne } from '../tables/profile.js';
import { type Column, describeFile, namesOf, requireColumn, type Table } from '../tables/table.js';
import { isYesNo } from '../tables/yes-no.js';
import { ask } from '../unsettled.js';
import { askForTruth, isLabelByName } from './model-columns.js';
import { type Naming, tellsModelsApart } from './model-means.js';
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

const MOST_COMPARED = 6;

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

/** A column "error" of true and false may say that a run failed, and not that its answer was wrong. */
function isErrorFlag(column: Column): boolean {
  return /^((is|has)_)?(errors?|err|errored)$/.test(normalize(column.name)) && isZeroOne(column);
}

/** The other columns that are as likely to hold the values as this one. */
function rivalsOf(column: Column, others: Column[], naming: Naming): Column[] {
  const { name } = column;
  const isSure = isMetricName(name) || isPredictionName(name);
  if (isSure && !isErrorFlag(column)) return [];
  const isRival = (other: Column): boolean =>
    mayBeValueName(other.name) || (isYesNo(other) && (!isValueName(name) || isErrorFlag(column)));
  return others.filter((other) => isRival(other) && tellsModelsApart(other.name, naming));
}

/** Those that are named like results, the plainest first. A rank, a spread and what all models share are none. */
function namedAsResults(columns: Column[], naming: Naming): Column[] {
  const isAside = /(^|_)(rank|relative|std|sd|se|n|num|count|len|length)(_|$)/;
  return columns
    .filter((column) => mayBeValueName(column.name) && !isAside.test(normalize(column.name)) && !isErrorFlag(column))
    .sort((a, b) => Number(isPlainValueName(b.name)) - Number(isPlainValueName(a.name)))
    .slice(0, MOST_COMPARED)
    .filter(({ name }) => tellsModelsApart(name, naming));
}

function askWhich(found: Column[], table: Table, naming: Naming): never {
  const names = namesOf(
    table.columns.filter((column) => (found.length > 0 ? found.includes(column) : !naming.model.includes(column.name))),
  );
  const has = found.length > 0 ? 'several columns that could hold the values:' : 'no column of numbers, only';
  const detail = `${describeFile(table.file)} has ${has} ${quoteSome(names, 8)}. Name one in valueColumn. If each is a model, set layout=wide.`;
  const mends = namedAsResults(found, naming).map(({ name }) => ({ valueColumn: name }));
  throw ask('value-column-needed', detail, 'valueColumn', names, mends);
}

/** Asks for the truth if the values look like predictions of a column beside them. */
function checkNotPredictions(found: Column[], table: Table, scope: Scope): void {
  const { valueColumn, truthColumn, loss, metric } = scope.options;
  const truth = table.columns.find(
    (column) => roleOf(column.name) === 'truth' && !scope.setAside.has(column.name) && !isEmpty(column),
  );
  const mayPredict = ({ name }: Column): boolean => {
    if (isPredictionName(name)) return true;
    if (normalize(name) === 'value') return valueColumn === undefined || (loss ?? metric) !== undefined;
    return valueColumn === undefined && !isValueName(name) && !mayBeValueName(name);
  };
  if (truth && truthColumn === undefined && found.every(mayPredict)) throw askForTruth(truth, table, scope);
}

/** Warns if the one candidate has no name that speaks for it, or has a rival that only its name speaks against. */
function checkIsSure(column: Column, others: Column[], naming: Naming, scope: Scope): void {
  const { name } = column;
  const isNamed = (isQuantityName(name) && !isCostName(name)) || mayBeValueName(name) || isPredictionName(name);
  const rivals = isErrorFlag(column)
    ? others.filter((other) => !isCostName(other.name) && tellsModelsApart(other.name, naming))
    : [];
  if ((isNamed && rivals.length === 0) || scope.sources.valueColumn === 'assumed') return;
  const message = `Column ${quote(name)} was taken to hold the results. If another does, name it in valueColumn.`;
  doubt(
    scope,
    'guessed-value-column',
    message,
    namesOf([column, ...rivals]).map((valueColumn) => ({ valueColumn })),
  );
  scope.sources.valueColumn = 'assumed';
}

/** The column of a long table that holds the values, or several that are numbered runs. `tables` are all of the request. */
export function chooseValueColumns(table: Table, model: Column[], tables: Table[], scope: Scope): Column[] {
  const { valueColumn, layout } = scope.options;
  settle(scope, 'valueColumn', table.value ? 'declared' : (scope.sources.valueColumn ?? 'named'));
  if (table.value) return [table.value];
  const found =
    valueColumn === undefined
      ? valueCandidates(table, model, scope)
      : [requireColumn(table, valueColumn, 'valueColumn')];
  checkNotPredictions(found, table, scope);
  if (valueColumn !== undefined || (layout === 'long' && areRepeatNames(namesOf(found)))) return found;
  const naming = { tables, model: namesOf(model) };
  const others = measurements(table, [...model, ...found], scope);
  const rivals =
    found.length === 1 ? rivalsOf(found[0], others, naming) : others.filter(({ name }) => mayBeValueName(name));
  if (found.length !== 1 || rivals.length > 0) askWhich([...found, ...rivals], table, naming);
  checkIsSure(found[0], others, naming, scope);
  return found;
}
