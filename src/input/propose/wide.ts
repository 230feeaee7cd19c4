import { checkSize } from '../../engine/question/limits.js';
import { count, quoteSome } from '../../wording.js';
import { join, type Sheet } from '../build/index.js';
import { toLosses } from '../build/losses.js';
import { distinctNames, type Layout, type Reading, warnOfFolds } from '../plan.js';
import { hasRepeats, isConstant, isText } from '../tables/profile.js';
import { ask, type Column, describeFile, namesOf, requireColumn, type Table } from '../tables/table.js';
import { modelColumnsOf } from './model-columns.js';
import { isScoreName, roleOf } from './names.js';
import { chooseKeys, type SampleKey } from './sample-key.js';
import { dropSummaryRows, warnOfTotalRow } from './summary-rows.js';

function refuseTooFew({ table, models, labels }: Sheet): never {
  const texts = labels.filter(isText);
  const detail =
    `${describeFile(table.file)} has ${count(models.length, 'model')}, and a comparison needs at least 2. ` +
    `Not read as models: ${quoteSome(namesOf(labels))}. If any is one, list the models in columns. ` +
    'If a column names the model of each row, name it in modelColumn.';
  if (texts.length > 0) throw ask('too-few-models', detail, 'modelColumn', namesOf(texts));
  throw ask('too-few-models', detail, 'columns', namesOf(table.columns));
}

/** `least` is the number of models without which the table is of no use. */
function sortOut(table: Table, layout: Layout, least: number): Sheet {
  const { truthColumn, loss } = layout.options;
  if (!table.explicit) dropSummaryRows(table, layout);
  const truth = truthColumn === undefined ? undefined : requireColumn(table, truthColumn, 'truthColumn');
  const models = modelColumnsOf(table, layout, truth, least);
  checkSize(table.rows, models.length, layout.budget.limits);
  if (!table.explicit) warnOfTotalRow(models, layout);
  toLosses(table, models, truth, loss);
  const used = new Set([...models, truth]);
  const sheet = { table, models, labels: table.columns.filter((column) => !used.has(column)) };
  const isGuessed = !table.explicit && !layout.options.columns;
  if (isGuessed && models.length < least && sheet.labels.length > 0 && table.rows > 1) refuseTooFew(sheet);
  return sheet;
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

/** Tables with a column for each model. Several are joined on their sample ids. */
export function readWide(tables: Table[], layout: Layout): Reading {
  const sheets = tables.map((table) => sortOut(table, layout, tables.length === 1 ? 2 : 1));
  const candidates = sheets.map(({ labels }) => labels.filter((column) => !layout.ignored.has(column)));
  const named = chooseKeys(tables, candidates, layout);
  const keys = layout.options.sampleColumn ? named : withTextKeys(named, candidates);
  const cells = join(sheets, keys, layout);
  if (isByFold(keys[0])) warnOfFolds(layout);
  const scoreNames = cells.matrix.models.filter(isScoreName);
  const sampleColumns = tables.length > 1 ? distinctNames(keys.flatMap(({ columns }) => columns)) : [];
  return {
    ...cells,
    scoreName: 2 * scoreNames.length > cells.matrix.models.length ? scoreNames[0] : undefined,
    input: {
      layout: tables[0].turned ? 'transposed' : 'wide',
      ignoredColumns: distinctNames(sheets.flatMap(({ labels }) => labels)),
      ...(sampleColumns.length > 0 && { sampleColumns }),
    },
  };
}
