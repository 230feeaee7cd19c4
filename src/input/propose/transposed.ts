import { checkSize } from '../../engine/question/limits.js';
import { baseName } from '../files/names.js';
import { distinctNames, type Layout, type Reading, warnOfFolds } from '../plan.js';
import { isMostlyText } from '../tables/profile.js';
import { type Column, namesOf, requireColumn, type Table, textOf } from '../tables/table.js';
import { chooseSplits, isCvResults, nameCandidates } from '../tools/cv-results.js';
import { valueColumnsOf } from './model-columns.js';
import { isScoreName, isSummaryName, roleOf, stemOf } from './names.js';
import { modelNameColumns } from './value-column.js';
import { readWide } from './wide.js';

/** The parts of a table that has a row for each model. */
interface Plan {
  table: Table;
  samples: Column[];
  modelColumns: Column[];
  names: string[];
}

/** The column that names the rows of a table, if one does. */
export function rowNameColumn(table: Table, layout: Layout): Column | undefined {
  const free = table.columns.filter((column) => !layout.ignored.has(column));
  const isIndex = ({ name, namesRows }: Column): boolean =>
    namesRows || ['model', 'index'].includes(roleOf(name) ?? '');
  return modelNameColumns(table, layout)[0] ?? free.find(isMostlyText) ?? free.find(isIndex);
}

export function isSummaryColumn({ name }: Column): boolean {
  return isSummaryName(name) || /^rank$/i.test(name);
}

function nameRows({ rows }: Table, modelColumns: Column[]): Pick<Plan, 'modelColumns' | 'names'> {
  const nameOf = (row: number): string => modelColumns.map((column) => textOf(column, row)).join(' / ');
  return { modelColumns, names: Array.from({ length: rows }, (_, row) => nameOf(row) || String(row)) };
}

function planFor(table: Table, layout: Layout, alone: boolean): Plan {
  const { options, budget } = layout;
  checkSize(0, table.rows, budget.limits);
  const given = options.modelColumn?.map((name) => requireColumn(table, name, 'modelColumn'));
  if (isCvResults(table)) {
    // Two searches may try the same parameters on different estimators.
    const named = given
      ? nameRows(table, given)
      : nameCandidates(table, alone ? '' : `${baseName(table.file ?? '')}: `);
    return { table, ...named, samples: chooseSplits(table, layout) };
  }
  const named = nameRows(table, given ?? [rowNameColumn(table, layout) ?? []].flat());
  const values = valueColumnsOf(table, { ...layout, setAside: new Set([...layout.setAside, ...named.modelColumns]) });
  return { table, ...named, samples: options.columns ? values : values.filter((column) => !isSummaryColumn(column)) };
}

function turn({ table, samples, names }: Plan, { budget }: Layout): Table {
  checkSize(samples.length, names.length, budget.limits);
  const rows = samples.length;
  const numbers = new Float64Array(rows).fill(Number.NaN);
  const ids: Column = { name: '', numbers, written: (row) => samples[row].name, namesRows: true };
  const models = names.map((name, line): Column => {
    const column: Column = { name, numbers: new Float64Array(rows), written: (row) => textOf(samples[row], line) };
    for (let row = 0; row < rows; row++) column.numbers[row] = samples[row].numbers[line];
    if (samples.some(({ words }) => words?.[line]))
      column.words = Uint8Array.from(samples, ({ words }) => words?.[line] ?? 0);
    return column;
  });
  const locate: Table['locate'] = (row, column) =>
    column === ids ? { column: samples[row].name } : table.locate(models.indexOf(column), samples[row]);
  return {
    file: table.file,
    format: table.format,
    rows,
    columns: [ids, ...models],
    explicit: true,
    turned: true,
    locate,
  };
}

/** Tables with a row for each model and a column for each sample. */
export function readTransposed(tables: Table[], layout: Layout): Reading {
  const plans = tables.map((table) => planFor(table, layout, tables.length === 1));
  const turned = plans.map((plan) => turn(plan, layout));
  // These two spoke of the columns before they were turned. The truth, by contrast, was a row.
  const { columns: _columns, sampleColumn: _sampleColumn, ...options } = layout.options;
  const truths = turned.flatMap((table) =>
    options.truthColumn ? requireColumn(table, options.truthColumn, 'truthColumn') : [],
  );
  const reading = readWide(turned, { ...layout, options, setAside: new Set(truths) });
  const samples = namesOf(plans[0].samples);
  if (/(^|_)(fold|split|cv)(_|$)/.test(stemOf(samples) ?? '')) warnOfFolds(layout);
  const used = new Set(plans.flatMap((plan) => [...plan.samples, ...plan.modelColumns]));
  return {
    ...reading,
    scoreName: samples.every(isScoreName) ? samples[0] : reading.scoreName,
    input: {
      layout: 'transposed',
      ignoredColumns: distinctNames(tables.flatMap(({ columns }) => columns.filter((column) => !used.has(column)))),
      modelColumns: distinctNames(plans.flatMap(({ modelColumns }) => modelColumns)),
    },
  };
}
