import { badRequest } from '../../errors.js';
import { quote, quoteSome } from '../../wording.js';
import { checkSomeRight } from '../build/losses.js';
import { doubt } from '../context.js';
import { areGrid, modelsOfFiles, warnOfRunFolders } from '../files/names.js';
import { modelAt, type Part } from '../plan.js';
import { hasFractions, isConstant, isEmpty, isMostlyText, isRunning } from '../tables/profile.js';
import { type Column, distinctNames, namesOf, requireColumn, type Table, textOf } from '../tables/table.js';
import { compact } from '../tables/thrift.js';
import { ask } from '../unsettled.js';
import { completeKeys } from './marks.js';
import { modelNameColumns } from './model-columns.js';
import { isValueName, normalize, roleOf } from './names.js';
import { checkOneOrigin } from './quantities.js';
import { chooseKeys } from './sample-key.js';
import { type Arrangement, labelsOf, type Scope, settle, warnOfFolds } from './scope.js';
import { withoutLongSummaries } from './summary-rows.js';
import { chooseValueColumns } from './value-column.js';

/** The columns that name the model of each row. None when the file's name does. */
function chooseModelColumns(table: Table, scope: Scope, alone: boolean): Column[] {
  const { modelColumn } = scope.options;
  if (modelColumn) return modelColumn.map((name) => requireColumn(table, name, 'modelColumn'));
  const found = modelNameColumns(table, scope);
  if (found.length === 1 || (found.length === 0 && !alone)) return found;
  const names = namesOf(found.length > 0 ? found : table.columns.filter(({ name }) => !scope.setAside.has(name)));
  const detail = `Which of ${quoteSome(names)} names the model of each row? Name one or more in modelColumn.`;
  throw ask('model-column-needed', detail, 'modelColumn', names);
}

function sortOut(table: Table, tables: Table[], scope: Scope): Part {
  const { truthColumn } = scope.options;
  const model = chooseModelColumns(table, scope, tables.length === 1);
  const values = chooseValueColumns(table, model, tables, scope);
  const truth = truthColumn === undefined ? undefined : requireColumn(table, truthColumn, 'truthColumn');
  if ([...model, truth].includes(values[0])) {
    const detail = `Column ${quote(values[0].name)} cannot hold the values and be the model or the truth as well.`;
    throw badRequest('conflicting-options', detail, { option: 'valueColumn' });
  }
  const { labels, counters, quantity } = labelsOf(table, [...model, ...values, truth]);
  return { table, model, values: compact(values), truth, sample: [], labels, counters, quantity };
}

function checkSameValues(parts: Part[]): void {
  const names = [...new Set(parts.map(({ values }) => normalize(values[0].name)))];
  if (names.length < 2 || parts[0].table.value || !names.every(isValueName)) return;
  const detail = `The files hold different quantities: ${quoteSome(names)}. Give them one column to compare, and name it in valueColumn.`;
  throw ask('value-column-needed', detail, 'valueColumn', []);
}

function nameAfterFiles(parts: Part[], scope: Scope): void {
  settle(scope, 'modelColumn', 'named');
  if (parts.every(({ model }) => model.length > 0)) return;
  const files = parts.map(({ table }) => table.file);
  const names = modelsOfFiles(files);
  for (const [at, part] of parts.entries()) if (part.model.length === 0) part.names = [names[at]];
  if (!areGrid(files)) {
    warnOfRunFolders(names, scope);
    return;
  }
  const message =
    `Each file was read as a model, such as ${quoteSome(names, 2)}, though the folders have files of the same names. ` +
    'If the folders or the names alone are the models, set modelColumn to folder or file.';
  doubt(
    scope,
    'guessed-layout',
    message,
    [['folder'], ['file'], ['folder', 'file']].map((modelColumn) => ({ modelColumn })),
  );
  scope.sources.modelColumn = 'assumed';
}

/** Whether the column of this name has one value for each model, as a team or a run does. It is then no sample id. */
function belongsToModel(name: string, parts: Part[]): boolean {
  const texts = new Map<string, string>();
  return parts.every((part) => {
    const column = part.labels.find((label) => label.name === name);
    const isUsual = (_: number, row: number): boolean => {
      const [model, text] = [modelAt(part, row), textOf(column as Column, row)];
      return (texts.get(model) ?? texts.set(model, text).get(model)) === text;
    };
    return column === undefined || column.numbers.every(isUsual);
  });
}

/** A record's place in a list pairs rows by their order, which is to be said. */
function isPosition({ isLabel, name }: Column): boolean {
  return isLabel === true && roleOf(name) === 'index';
}

/** The labels that could pair rows. A number that runs on through several models' rows cannot. */
function keyCandidates(parts: Part[], { ignored }: Scope): Column[][] {
  const names = distinctNames(parts.flatMap(({ labels }) => labels));
  const mayBeKey = (name: string): boolean => !['kind', 'truth', 'model'].includes(roleOf(name) ?? '');
  const ofModels = new Set(names.filter((name) => mayBeKey(name) && belongsToModel(name, parts)));
  return parts.map(({ table, labels, model }) => {
    const runsOn = (column: Column): boolean => isRunning(column) && model.some((namer) => !isConstant([namer]));
    const couldBe = (column: Column): boolean =>
      !ignored.has(column.name) &&
      !ofModels.has(column.name) &&
      !isEmpty(column) &&
      !runsOn(column) &&
      !isPosition(column);
    return table.columns.filter((column) => labels.includes(column) && couldBe(column));
  });
}

/** When no name is known: the one column that could be an id, or none if none could. */
function guessKeys(candidates: Column[][], scope: Scope): Column[][] {
  const couldBe = (column: Column): boolean =>
    [undefined, 'note'].includes(roleOf(column.name)) &&
    !isValueName(column.name) &&
    (isMostlyText(column) || !hasFractions(column)) &&
    !isConstant([column]);
  const left = candidates.map((labels) => labels.filter(couldBe));
  const names = distinctNames(left.flat());
  if (names.length > 1 || left.some(({ length }) => length !== names.length)) {
    const detail = `Which of ${quoteSome(names, 8)} identifies a sample? Name one or more in sampleColumn, so that rows can be paired.`;
    throw ask('sample-column-needed', detail, 'sampleColumn', names);
  }
  if (names.length === 1) {
    const message = `Column ${quote(names[0])} was taken to identify the samples. If it does not, set sampleColumn.`;
    doubt(scope, 'guessed-id-column', message, [{ sampleColumn: names }]);
    scope.sources.sampleColumn = 'assumed';
  }
  return left;
}

/** A row number or a seed pairs rows only when nothing else could. */
function findKeys(parts: Part[], scope: Scope): Column[][] {
  settle(scope, 'sampleColumn', 'named');
  const tables = parts.map(({ table }) => table);
  const candidates = scope.options.sampleColumn ? [] : keyCandidates(parts, scope);
  const named = chooseKeys(tables, candidates, scope).map(({ columns }) => columns);
  // The cells of one stacked row are surely of one sample.
  const row = parts.length === 1 && parts[0].labels.find(({ isRowNumber }) => isRowNumber);
  if (
    row &&
    !scope.options.sampleColumn &&
    named[0].every(({ name, isMatched }) => isMatched || roleOf(name) === 'index')
  )
    return [[...named[0].filter(({ name, isMatched }) => isMatched && roleOf(name) !== 'repeat'), row]];
  const isWeak = ({ name, words }: Column): boolean =>
    roleOf(name) === 'repeat' || (roleOf(name) === 'index' && !words);
  if (scope.options.sampleColumn || !named[0].every(isWeak)) return named;
  const guessed = guessKeys(candidates, scope);
  return guessed[0].length > 0 ? guessed : named;
}

/** Tables with a row for each value. A column names the model, or else the file does. */
export function arrangeLong(tables: Table[], scope: Scope): Arrangement {
  if (scope.options.columns) {
    const detail = 'columns is for wide tables. To keep some models of a long one, set where=model=NAME for each.';
    throw badRequest('unused-option', detail, { option: 'columns' });
  }
  const sorted = tables.map((table) => sortOut(table, tables, scope));
  checkSameValues(sorted);
  checkSomeRight(sorted, scope.options.loss);
  nameAfterFiles(sorted, scope);
  const parts = sorted.map((part) => withoutLongSummaries(part, scope));
  Object.assign(scope.draft, { layout: 'long', parts });
  const keys = completeKeys(parts, findKeys(parts, scope), scope.options);
  for (const [at, part] of parts.entries()) part.sample = keys[at];
  const [{ sample }] = parts;
  if (scope.sources.valueColumn !== 'declared') parts.some((part) => checkOneOrigin(part, scope));
  if (sample.some(({ name }) => roleOf(name) === 'fold')) warnOfFolds(scope);
  if (sample.length > 0) return { parts, pairing: 'key' };
  const message =
    "There is no sample id, so each model's rows were paired by their order. If that may differ, add a column of " +
    'sample ids and name it in sampleColumn.';
  doubt(scope, 'paired-by-order', message, []);
  scope.sources.sampleColumn = 'assumed';
  return { parts, pairing: 'order' };
}
