import { quoteSome } from '../../wording.js';
import { askForTruth } from '../build/losses.js';
import type { Layout } from '../plan.js';
import { hasNumbers, isMostlyText } from '../tables/profile.js';
import { ask, type Column, describeFile, namesOf, requireColumn, type Table } from '../tables/table.js';
import { isLabelByName } from './model-columns.js';
import { isPlainValueName, isPredictionName, isValueName, normalize, roleOf } from './names.js';

/** The columns that are named like one that names the model of each row, and whose cells could. */
export function modelNameColumns({ columns }: Table, { ignored }: Layout): Column[] {
  const free = columns.filter((column) => !ignored.has(column));
  // Numbers under "model" are names beside a column "loss", and losses beside a column "baseline".
  const hasValues = free.some(({ name }) => isPlainValueName(name) || isPredictionName(name));
  const named = free.filter((column) => roleOf(column.name) === 'model' && (hasValues || isMostlyText(column)));
  const plain = named.find(({ name }) => /^model(_?name)?$/.test(normalize(name)));
  if (named.length > 0 || !hasValues) return plain ? [plain] : named;
  // What pandas' melt and R's pivot_longer call it.
  const isMelted = free.some(({ name }) => normalize(name) === 'value');
  return free.filter(({ name }) => normalize(name) === 'variable' || (isMelted && normalize(name) === 'name'));
}

/** The columns that name the model of each row. None when the file's name does. */
export function chooseModelColumns(table: Table, layout: Layout, alone: boolean): Column[] {
  const { modelColumn } = layout.options;
  if (modelColumn) return modelColumn.map((name) => requireColumn(table, name, 'modelColumn'));
  const found = modelNameColumns(table, layout);
  if (found.length === 1 || (found.length === 0 && !alone)) return found;
  const names = namesOf(found.length > 0 ? found : table.columns.filter((column) => !layout.setAside.has(column)));
  const detail = `Which of ${quoteSome(names)} names the model of each row? Name one or more in modelColumn.`;
  throw ask('model-column-needed', detail, 'modelColumn', names);
}

/** The columns that could hold the values: those named like it, or else all that have numbers. */
export function valueCandidates(table: Table, taken: Column[], { options, setAside }: Layout): Column[] {
  const free = table.columns.filter((column) => !setAside.has(column) && !taken.includes(column));
  const predictions = free.filter(({ name }) => isPredictionName(name));
  if (options.truthColumn !== undefined && predictions.length > 0) return predictions;
  // fev's summaries have every metric, and repeat under this name the one that the task is judged by.
  const judged = free.filter(({ name }) => name === 'test_error');
  if (judged.length > 0 && table.columns.some(({ name }) => name === 'eval_metric')) return judged;
  const named = free.filter(({ name }) => isValueName(name));
  // A column "error" may be the messages of failed runs, and is the last resort.
  const choices = [named.filter(hasNumbers), named.filter(({ name }) => isPlainValueName(name) && name !== 'error')];
  const isOther = (column: Column): boolean =>
    hasNumbers(column) && !isLabelByName(column, table) && roleOf(column.name) !== 'truth';
  return choices.find(({ length }) => length > 0) ?? free.filter(isOther);
}

export function chooseValueColumn(table: Table, models: Column[], layout: Layout): Column {
  const { valueColumn, truthColumn, loss } = layout.options;
  const isGiven = valueColumn !== undefined;
  const found = isGiven ? [requireColumn(table, valueColumn, 'valueColumn')] : valueCandidates(table, models, layout);
  const truth = table.columns.find((column) => roleOf(column.name) === 'truth' && !layout.setAside.has(column));
  const mayPredict = ({ name }: Column): boolean =>
    isPredictionName(name) ||
    (normalize(name) === 'value' ? !isGiven || loss !== undefined : !isGiven && !isValueName(name));
  if (truth && truthColumn === undefined && found.every(mayPredict)) throw askForTruth(truth);
  if (found.length === 1) return found[0];
  const names = namesOf(found.length > 0 ? found : table.columns.filter((column) => !models.includes(column)));
  const has = found.length > 0 ? 'several columns that could hold the values:' : 'no column of numbers, only';
  const detail = `${describeFile(table.file)} has ${has} ${quoteSome(names, 8)}. Name one in valueColumn. If each is a model, set layout=wide.`;
  throw ask('value-column-needed', detail, 'valueColumn', names);
}
