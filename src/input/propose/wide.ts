import { traitsOf } from '../../engine/methods/index.js';
import { count, quoteSome } from '../../wording.js';
import { doubt } from '../context.js';
import { FILE_COLUMNS } from '../files/file-columns.js';
import type { Part, Plan } from '../plan.js';
import { hasRepeats, isConstant, isText } from '../tables/profile.js';
import { type Column, describeFile, distinctNames, namesOf, requireColumn, type Table } from '../tables/table.js';
import { ask } from '../unsettled.js';
import { completeKeys } from './marks.js';
import { modelColumnsOf } from './model-columns.js';
import { areRepeatNames, isCostName, isQuantityName, lastPart, roleOf } from './names.js';
import { checkOneFamily } from './quantities.js';
import { chooseKeys, type SampleKey } from './sample-key.js';
import { type Arrangement, labelsOf, type Scope, settle, warnOfFolds } from './scope.js';
import { warnOfTotalRow, withoutSummaries } from './summary-rows.js';

function refuseTooFew({ table, values }: Part): never {
  const labels = table.columns.filter((column) => !values.includes(column));
  const texts = labels.filter(isText);
  const detail =
    `${describeFile(table.file)} has ${count(values.length, 'model')}, and a comparison needs at least 2. ` +
    `Not read as models: ${quoteSome(namesOf(labels))}. If any is one, list the models in columns. ` +
    'If a column names the model of each row, name it in modelColumn.';
  if (texts.length > 0) throw ask('too-few-models', detail, 'modelColumn', namesOf(texts));
  throw ask('too-few-models', detail, 'columns', namesOf(table.columns), []);
}

/** `least` is the number of models without which the table is of no use. */
function sortOut(whole: Table, scope: Scope, least: number): { part: Part; numberings: Column[] } {
  const { truthColumn, columns } = scope.options;
  const table = whole.explicit ? whole : withoutSummaries(whole, scope);
  const truth = truthColumn === undefined ? undefined : requireColumn(table, truthColumn, 'truthColumn');
  const { models, numberings } = modelColumnsOf(table, scope, truth, least);
  const part = { table, model: [], sample: [], values: models, truth, ...labelsOf(table, [...models, truth]) };
  if (!table.explicit) warnOfTotalRow(models, scope);
  if (table.explicit || columns) return { part, numberings };
  if (models.length < least && part.labels.length > 0 && table.rows > 1) refuseTooFew(part);
  if (!table.listed) checkOneFamily(models, scope);
  return { part, numberings };
}

/** Text that names the rows is a better key than order, a row number or a seed, whatever it is called. */
function withTextKeys(keys: SampleKey[], candidates: Column[][]): SampleKey[] {
  const { columns } = keys[0];
  const byRepeat = columns.some(({ name }) => roleOf(name) === 'repeat');
  const byPosition = keys.length > 1 && columns.every(({ name, words }) => roleOf(name) === 'index' && !words);
  if (!byRepeat && !byPosition) return keys;
  const isName = (column: Column): boolean =>
    isText(column) && (byRepeat ? !isConstant([column]) : !hasRepeats(column));
  const texts = candidates.flatMap((labels) => labels.find(isName) ?? []);
  return texts.length === keys.length ? texts.map((column) => ({ columns: [column], loose: false })) : keys;
}

/** Rows that say which fold they were in are not folds themselves. */
function isByFold({ columns, loose }: SampleKey): boolean {
  return columns.some((column) => roleOf(column.name) === 'fold' && !(loose && hasRepeats(column)));
}

export function haveSameColumns(parts: Part[]): boolean {
  return new Set(parts.map(({ values }) => JSON.stringify(namesOf(values).sort()))).size === 1;
}

/** Files with no ids go one after another if they have the same models, and else side by side. */
function pairWithoutIds(parts: Part[], scope: Scope): Plan['pairing'] {
  if (haveSameColumns(parts)) {
    if (scope.options.layout === 'wide') return 'none';
    const detail =
      'The files have the same columns and no ids. If each has more samples of the same models, set layout=wide; ' +
      'if each is one model, set layout=long.';
    throw ask('ambiguous-layout', detail, 'layout', ['wide', 'long'], [{ layout: 'long' }]);
  }
  const all = parts.flatMap(({ values }) => values);
  const mend = 'give the files an id column and name it in sampleColumn';
  const areUneven =
    traitsOf(scope.options).needsCompleteRows && parts.some(({ table }) => table.rows !== parts[0].table.rows);
  if (distinctNames(all).length < all.length || areUneven) {
    const shapes = parts
      .slice(0, 5)
      .map(({ table, values }) => `${count(table.rows, 'row')} of ${count(values.length, 'model')}`);
    const detail = `The files (${shapes.join('; ')}) cannot be paired. Send one at a time, or ${mend}.`;
    throw ask('sample-column-needed', detail, 'sampleColumn', []);
  }
  doubt(scope, 'paired-by-order', `Rows were paired by their order. If that may differ, ${mend}.`, []);
  scope.sources.sampleColumn = 'assumed';
  return 'order';
}

/** An average over files, or a key that tells them apart, compares their columns. That is wrong if the files are the models. */
function checkFilesAreNoModels(parts: Part[], scope: Scope): void {
  const averages = scope.options.repeats === 'mean';
  const isByPlace = parts[0].sample.some(({ name, isLabel }) => isLabel && FILE_COLUMNS.includes(name));
  const names = namesOf(parts[0].values);
  const rows = parts.reduce((sum, { table }) => sum + table.rows, 0);
  const hasId = scope.options.sampleColumn ?? parts[0].sample.some(({ name }) => roleOf(name) === 'id');
  const isOdd = !hasId && (names.length > rows || names.some((name) => isCostName(lastPart(name))));
  if (!(averages || isByPlace || isOdd) || scope.sources.layout !== 'named' || !haveSameColumns(parts)) return;
  const message =
    `The columns ${quoteSome(names, 3)} were read as the models, and the files as ${averages ? 'repeats' : 'more samples'}. ` +
    'If each file is a model, set layout=long; if not, layout=wide.';
  if ((averages || isByPlace) && 2 * names.filter(isQuantityName).length > names.length) {
    scope.objections.push(ask('ambiguous-layout', message, 'layout', ['long', 'wide'], [{ layout: 'long' }]));
    return;
  }
  doubt(
    scope,
    'guessed-layout',
    message,
    areRepeatNames(names) ? [{ layout: 'long' }, { layout: 'wide' }] : [{ layout: 'wide' }],
  );
  scope.sources.layout = 'assumed';
}

/** Tables with a column for each model. Several are joined on their sample ids. */
export function arrangeWide(tables: Table[], scope: Scope): Arrangement {
  const sorted = tables.map((table) => sortOut(table, scope, tables.length === 1 ? 2 : 1));
  const candidates = sorted.map(({ part: { table, labels } }) =>
    labels.length === 0
      ? []
      : table.columns.filter((column) => labels.includes(column) && !scope.ignored.has(column.name)),
  );
  Object.assign(scope.draft, { layout: 'wide', parts: sorted.map(({ part }) => part) });
  const narrowed = sorted.map(({ part }) => part.table);
  const named = chooseKeys(
    narrowed,
    candidates,
    scope,
    sorted.flatMap(({ numberings }) => numberings),
  );
  const chosen = scope.options.sampleColumn ? named : withTextKeys(named, candidates);
  const keys = completeKeys(
    sorted.map(({ part }) => part),
    chosen.map(({ columns }) => columns),
    scope.options,
  );
  const parts = sorted.map(({ part }, at) => ({ ...part, sample: keys[at] }));
  const key = { ...chosen[0], columns: keys[0] };
  if (isByFold(key)) warnOfFolds(scope);
  if (key.columns.length > 0) settle(scope, 'sampleColumn', 'named');
  if (parts.length === 1) return { parts, pairing: key.loose || key.columns.length === 0 ? 'none' : 'key' };
  if (key.columns.length === 0) return { parts, pairing: pairWithoutIds(parts, scope) };
  checkFilesAreNoModels(parts, scope);
  return { parts, pairing: 'key' };
}
