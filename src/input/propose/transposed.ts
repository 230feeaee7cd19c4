import { checkSize } from '../../engine/question/limits.js';
import { badRequest } from '../../errors.js';
import { modelAt, type Part } from '../plan.js';
import { isMostlyText } from '../tables/profile.js';
import { type Column, namesOf, requireColumn, type Table, textOf } from '../tables/table.js';
import { isYesNo } from '../tables/yes-no.js';
import { namedMarks } from './marks.js';
import { modelNameColumns, valueColumnsOf } from './model-columns.js';
import { isSummaryName, roleOf, stemOf } from './names.js';
import { checkOneFamily } from './quantities.js';
import { type Arrangement, labelsOf, type Scope, settle, warnOfFolds } from './scope.js';

/** The column that names the rows of a table, if one does. */
export function rowNameColumn(table: Table, scope: Scope): Column | undefined {
  const free = table.columns.filter(({ name }) => !scope.ignored.has(name));
  const isIndex = ({ name, namesRows }: Column): boolean =>
    namesRows || ['model', 'index'].includes(roleOf(name) ?? '');
  return (
    modelNameColumns(table, scope)[0] ??
    free.find((column) => isMostlyText(column) && !isYesNo(column)) ??
    free.find(isIndex)
  );
}

export function isSummaryColumn({ name }: Column): boolean {
  return isSummaryName(name) || /^rank$/i.test(name);
}

function nameRows(table: Table, scope: Scope): { columns: Column[]; names: string[] } {
  const given = scope.options.modelColumn?.map((name) => requireColumn(table, name, 'modelColumn'));
  settle(scope, 'modelColumn', table.rowNames ? 'declared' : 'named');
  if (table.rowNames && !given) return table.rowNames;
  const model = given ?? [rowNameColumn(table, scope) ?? []].flat();
  return {
    columns: model,
    names: Array.from({ length: table.rows }, (_, row) => modelAt({ model }, row) || String(row)),
  };
}

/** The truth's row as a column, if it has words. Columns of those words are then samples. */
function classesIn({ columns }: Table, model: Column[], row: number): Column | undefined {
  const worded = columns.filter((column) => !model.includes(column) && column.words?.[row]);
  if (worded.length < 2) return undefined;
  const [numbers, words] = [new Float64Array(worded.length).fill(Number.NaN), new Uint8Array(worded.length).fill(1)];
  return { name: '', numbers, words, written: (at) => textOf(worded[at], row) };
}

function sortOut(table: Table, scope: Scope): Part {
  checkSize(0, table.rows, scope.budget.limits);
  const { columns: model, names } = nameRows(table, scope);
  const setAside = new Set([...scope.setAside, ...namesOf(model)]);
  const found = valueColumnsOf(
    table,
    { ...scope, setAside },
    classesIn(table, model, names.indexOf(scope.options.truthColumn ?? '')),
  );
  const values = scope.options.columns ? found : found.filter((column) => !isSummaryColumn(column));
  if (scope.sources.columns === 'named') checkOneFamily(values, scope);
  return { table, model, names, sample: [], values, ...labelsOf(table, [...model, ...values]) };
}

/** Tables with a row for each model and a column for each sample. */
export function arrangeTransposed(tables: Table[], scope: Scope): Arrangement {
  const parts = tables.map((table) => sortOut(table, scope));
  if (/(^|_)(fold|split|cv)(_|$)/.test(stemOf(namesOf(parts[0].values)) ?? '')) warnOfFolds(scope);
  if (tables.some(({ marks }) => marks)) {
    const detail =
      'Lists of clusters, weights or groups go with a matrix, or with records that are samples. Name a row instead.';
    throw badRequest('conflicting-options', detail, { option: 'layout' });
  }
  return {
    parts,
    pairing: 'key',
    truthRow: scope.options.truthColumn,
    markRows: Object.fromEntries(namedMarks(scope.options)),
  };
}
