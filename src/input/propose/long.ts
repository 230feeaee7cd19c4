import { checkSize } from '../../engine/question/limits.js';
import { badRequest } from '../../errors.js';
import { count, quote, quoteSome } from '../../wording.js';
import { toLosses } from '../build/losses.js';
import { pivot, type Series } from '../build/pivot.js';
import { modelsOfFiles } from '../files/names.js';
import { distinctNames, type Layout, type Reading, warnOfFolds } from '../plan.js';
import { Dictionary } from '../tables/dictionary.js';
import { hasFractions, isConstant, isMostlyText, isRunning } from '../tables/profile.js';
import { ask, type Column, requireColumn, type Table, textOf } from '../tables/table.js';
import { isScoreName, isValueName, normalize, roleOf } from './names.js';
import { chooseKeys, encodeRows } from './sample-key.js';
import { chooseModelColumns, chooseValueColumn } from './value-column.js';

/** A long table with its columns sorted out, and its values made losses. */
interface Part {
  table: Table;
  modelColumns: Column[];
  column: Column;
  labels: Column[];
}

function sortOut(table: Table, layout: Layout, alone: boolean): Part {
  const { truthColumn, loss } = layout.options;
  const modelColumns = chooseModelColumns(table, layout, alone);
  const column = table.value ?? chooseValueColumn(table, modelColumns, layout);
  const truth = truthColumn === undefined ? undefined : requireColumn(table, truthColumn, 'truthColumn');
  const used = [...modelColumns, column, truth];
  if (used.indexOf(column) !== used.lastIndexOf(column)) {
    const detail = `Column ${quote(column.name)} cannot hold the values and be the model or the truth as well.`;
    throw badRequest('conflicting-options', detail, { option: 'valueColumn' });
  }
  toLosses(table, [column], truth, loss);
  return { table, modelColumns, column, labels: table.columns.filter((other) => !used.includes(other)) };
}

function checkSameValues(parts: Part[]): void {
  const names = [...new Set(parts.map(({ column }) => normalize(column.name)))];
  if (names.length < 2 || parts[0].table.value || !names.every(isValueName)) return;
  const detail = `The files hold different quantities: ${quoteSome(names)}. Give them one column to compare, and name it in valueColumn.`;
  throw ask('value-column-needed', detail, 'valueColumn', []);
}

function encodeModels(parts: Part[], { budget }: Layout): { models: string[]; codes: Series['model'][] } {
  const known = new Dictionary();
  const byFile = parts.some(({ modelColumns }) => modelColumns.length === 0);
  const files = byFile ? modelsOfFiles(parts.map(({ table }) => table.file)) : [];
  const codes = parts.map(({ table, modelColumns }, at) =>
    modelColumns.length > 0 ? encodeRows(table, modelColumns, known, 'model') : known.codeOf(files[at]),
  );
  checkSize(0, known.size, budget.limits);
  return { models: Array.from({ length: known.size }, (_, model) => known.textOf(model)), codes };
}

/** The labels that could pair rows. A number that runs on through several models' rows cannot. */
function keyCandidates({ labels, modelColumns }: Part, { ignored }: Layout): Column[] {
  const runsOn = (column: Column): boolean => isRunning(column) && modelColumns.some((model) => !isConstant([model]));
  return labels.filter((column) => !ignored.has(column) && !runsOn(column));
}

/** When no name is known: the one column that could be an id, or none if none could. */
function guessKeys(candidates: Column[][], { warnings }: Layout): Column[][] {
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
    warnings.push({ code: 'guessed-id-column', message });
  }
  return left;
}

/** A row number or a seed pairs rows only when nothing else could. */
function findKeys(parts: Part[], layout: Layout): Column[][] {
  const candidates = parts.map((part) => keyCandidates(part, layout));
  const tables = parts.map(({ table }) => table);
  const named = chooseKeys(tables, candidates, layout).map(({ columns }) => columns);
  const isWeak = ({ name, words }: Column): boolean =>
    roleOf(name) === 'repeat' || (roleOf(name) === 'index' && !words);
  if (layout.options.sampleColumn || !named[0].every(isWeak)) return named;
  const guessed = guessKeys(candidates, layout);
  return guessed[0].length > 0 ? guessed : named;
}

/** With no ids, each model's first row is sample one. That holds only if none has a row more than another. */
function numberInOrder(parts: Part[], codes: Series['model'][], models: string[], { warnings }: Layout): Uint32Array[] {
  const counts = new Uint32Array(models.length);
  const samples = codes.map((code, at) =>
    new Uint32Array(parts[at].table.rows).map((_, row) => counts[typeof code === 'number' ? code : code[row]]++),
  );
  const odd = counts.findIndex((rows) => rows !== counts[0]);
  const mend = 'add a column of sample ids and name it in sampleColumn';
  if (odd >= 0) {
    const rows =
      `Model ${quote(models[0])} has ${count(counts[0], 'row')} and ${quote(models[odd])} has ` + `${counts[odd]}.`;
    throw ask('sample-column-needed', `${rows} To say which belong together, ${mend}.`, 'sampleColumn', []);
  }
  const message = `There is no sample id, so each model's rows were paired by their order. If that may differ, ${mend}.`;
  warnings.push({ code: 'paired-by-order', message });
  return samples;
}

/** What the values are called: by a column such as "metric", if there is one, or else by their own. */
function valueNames({ column, labels, table }: Part): string[] {
  const kinds = table.rows === 0 ? [] : labels.filter(({ name }) => roleOf(name) === 'kind');
  const named = kinds.map((kind) => textOf(kind, 0)).filter(isValueName);
  return named.length > 0 ? named : [column.name];
}

/** Tables with a row for each value. A column names the model, or else the file does. */
export function readLong(tables: Table[], layout: Layout): Reading {
  if (layout.options.columns) {
    const detail = 'columns is for wide tables. To keep some models of a long one, set where=model=NAME for each.';
    throw badRequest('unused-option', detail, { option: 'columns' });
  }
  const parts = tables.map((table) => sortOut(table, layout, tables.length === 1));
  checkSameValues(parts);
  const { models, codes } = encodeModels(parts, layout);
  const keys = findKeys(parts, layout);
  const ids = keys[0].length > 0 ? new Dictionary() : undefined;
  const samples = ids
    ? tables.map((table, at) => encodeRows(table, keys[at], ids, 'sample'))
    : numberInOrder(parts, codes, models, layout);
  const rows = tables.reduce((sum, table) => sum + table.rows, 0);
  const series = parts.map((part, at): Series => ({ ...part, model: codes[at], samples: samples[at], key: keys[at] }));
  if (keys[0].some(({ name }) => roleOf(name) === 'fold')) warnOfFolds(layout);
  const sampleColumns = distinctNames(keys.flat());
  const labels = distinctNames(parts.flatMap((part) => part.labels));
  return {
    ...pivot(series, { models, ids, samples: ids?.size ?? rows / Math.max(models.length, 1) }, layout),
    scoreName: parts.flatMap(valueNames).find(isScoreName),
    input: {
      layout: 'long',
      ignoredColumns: labels.filter((name) => !sampleColumns.includes(name)),
      modelColumns: distinctNames(parts.flatMap(({ modelColumns }) => modelColumns)),
      sampleColumns,
      valueColumns: distinctNames(parts.map(({ column }) => column)),
    },
  };
}
