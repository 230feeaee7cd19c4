// The option columnPattern, which stacks the matching columns into rows.
import { quoteSome } from '../../wording.js';
import { type Context, doubt } from '../context.js';
import { isLabelByName } from '../propose/model-columns.js';
import { namedColumns } from '../tables/named-columns.js';
import { type Column, describeFile, inFile, namesOf, remade, type Table } from '../tables/table.js';
import { Unsettled } from '../unsettled.js';
import { freeing, matchedColumn } from './columns.js';
import { badPattern, type Glob, type Matched, matchGlob, namesIn, requireGlob } from './notation.js';

const VALUE = 'value';
/** The number of the row that a value stood in. */
const ROW = 'row';

/** Columns of so many rows, one below another. */
function joined(columns: Column[], rows: number): Pick<Column, 'numbers' | 'words' | 'written'> {
  const numbers = new Float64Array(rows * columns.length);
  const words = columns.some((column) => column.words) ? new Uint8Array(numbers.length) : undefined;
  for (const [at, column] of columns.entries()) {
    numbers.set(column.numbers, at * rows);
    if (column.words) words?.set(column.words, at * rows);
  }
  return { numbers, words, written: (row) => columns[Math.floor(row / rows)].written?.(row % rows) };
}

function matchColumns(table: Table, glob: Glob, names: string[], { options }: Context): Map<Column, Matched> {
  const named = namedColumns(table, options, names);
  const free = table.columns.filter((column) => !named.has(column) && !column.isLabel && !column.namesRows);
  const matches = new Map<Column, Matched>();
  for (const column of free) {
    const matched = matchGlob(glob, column.name);
    if (matched) matches.set(column, matched);
  }
  if (matches.size > 0) return matches;
  const left = free.length > 0 ? `It has ${quoteSome(namesOf(free), 8)}.` : 'Other options name them all.';
  const detail = `${describeFile(table.file)} has no column that columnPattern matches. ${left}`;
  throw new Unsettled('no-matching-columns', detail, { ...inFile(table.file), option: 'columnPattern' }, []);
}

/** A pattern as wide as {model} also matches the ids, and whole numbers would pass for values. */
function warnOfLabels(stacked: Column[], table: Table, context: Context): void {
  const names = namesOf(stacked.filter((column) => !column.words && isLabelByName(column, table)));
  if (
    names.length === 0 ||
    names.length === stacked.length ||
    context.doubts.some(({ code }) => code === 'id-like-model')
  )
    return;
  const message = `columnPattern also took ${quoteSome(names)} for values. If that is an id, name it in sampleColumn or ignoreColumns.`;
  doubt(context, 'id-like-model', message, [], { option: 'sampleColumn' });
}

function stack(whole: Table, glob: Glob, names: string[], context: Context): Table {
  const matches = matchColumns(whole, glob, names, context);
  const stacked = [...matches.keys()];
  warnOfLabels(stacked, whole, context);
  const table = freeing({ ...whole, columns: whole.columns.filter((column) => !matches.has(column)) }, [
    ...names,
    VALUE,
  ]);
  const { rows, columns, aside = [] } = table;
  context.budget.spendCells(rows * stacked.length * (columns.length + aside.length + names.length + 2));
  const repeated = (column: Column): Column => ({
    ...column,
    ...joined(
      stacked.map(() => column),
      rows,
    ),
  });
  const others = remade(table, repeated);
  const made = names.map((name, at) => {
    const texts = [...matches.values()].map((matched) => matched[at][1]);
    return matchedColumn(name, texts, rows);
  });
  const value = { name: VALUE, ...joined(stacked, rows) };
  const numbers = new Float64Array(rows).map((_, row) => row + 1);
  const isFree = ![...names, ...namesOf(columns)].includes(ROW);
  const numbering = repeated({ name: isFree ? ROW : `stacked.${ROW}`, numbers, isLabel: true, isRowNumber: true });
  return {
    ...others,
    rows: rows * stacked.length,
    columns: [...others.columns, ...made, value, numbering],
    // What the names all have, such as "_accuracy", says what the values are.
    title: glob.texts.join(' ').trim() || table.title,
    explicit: false,
    turned: false,
    listed: undefined,
    value: table.value && value,
    locate: (row, column) =>
      whole.locate(row % rows, column === value || made.includes(column) ? stacked[Math.floor(row / rows)] : column),
  };
}

/** The tables with a row for each cell of the matching columns, but for those that another option names. */
export function withStackedColumns(tables: Table[], context: Context): Table[] {
  const { columnPattern } = context.options;
  if (columnPattern === undefined) return tables;
  const glob = requireGlob(columnPattern, 'columnPattern');
  const names = namesIn([glob], 'columnPattern', columnPattern);
  if (names.includes(VALUE))
    throw badPattern(
      'columnPattern',
      columnPattern,
      'has {value}, which is the name that the cells get. Choose another.',
    );
  const stacked = tables.map((table) => stack(table, glob, names, context));
  context.options.valueColumn ??= VALUE;
  return stacked;
}
