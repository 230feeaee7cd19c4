import { count, quoteSome } from '../../wording.js';
import type { Context } from '../context.js';
import { baseName } from '../files/names.js';
import { isConstant, markRepeats } from '../tables/profile.js';
import { type Column, type Table, textOf } from '../tables/table.js';
import { conditionsFor } from '../tables/where.js';
import { ask } from '../unsettled.js';
import type { TableTool } from './tool.js';

// scikit-learn's cv_results_: a row for each candidate, and a column for each fold and metric.

const SPLIT = /^split\d+_test_(.+)$/;

function isCvResults({ columns }: Table): boolean {
  return columns.some(({ name }) => name.startsWith('split0_test_'));
}

/** A halving search scores each round on more data, so only one round's rows can be compared. */
function checkOneRound({ columns }: Table): void {
  const round = columns.find(({ name }) => name === 'iter');
  if (!round || isConstant([round]) || !columns.some(({ name }) => name === 'n_resources')) return;
  const choices = conditionsFor([round]);
  const detail =
    `The search has ${count(choices.length, 'round')} on different amounts of data. Pick one, ` +
    `as where=${choices[0]}.`;
  throw ask('ambiguous-rows', detail, 'where', choices);
}

function chooseSplits(table: Table, { options }: Context): Column[] {
  checkOneRound(table);
  const metricOf = ({ name }: Column): string | undefined => SPLIT.exec(name)?.[1];
  const metrics = [...new Set(table.columns.flatMap((column) => metricOf(column) ?? []))];
  const wanted = options.valueColumn?.replace(/^((mean|split\w)_)?test_/, '') ?? (metrics.length > 1 ? '' : metrics[0]);
  if (metrics.includes(wanted)) return table.columns.filter((column) => metricOf(column) === wanted);
  const detail = `The search was scored by ${quoteSome(metrics, 10)}. Name one in valueColumn.`;
  throw ask('value-column-needed', detail, 'valueColumn', metrics);
}

/** Names each candidate by its parameters. */
function nameCandidates({ columns, rows }: Table, prefix: string): Table['rowNames'] {
  const whole = columns.find((column) => column.name === 'params' && rows > 0 && textOf(column, 0) !== '[...]');
  const parts = columns.filter(({ name }) => name.startsWith('param_'));
  const assignments = (row: number): string[] =>
    parts
      .filter((part) => textOf(part, row) !== '')
      .map((part) => `${part.name.slice('param_'.length)}=${textOf(part, row)}`);
  const names = Array.from(
    { length: rows },
    (_, row) => (whole ? textOf(whole, row) : assignments(row).join(', ')) || String(row),
  );
  // A random search may draw the same parameters twice.
  const repeats = markRepeats(names);
  return {
    columns: whole ? [whole] : parts,
    names: names.map((name, row) => `${prefix}${name}${repeats[row] ? ` #${row}` : ''}`),
  };
}

/** Every scorer of scikit-learn is higher for better models; it negates losses to that end. */
export const cvResults: TableTool = (tables, context) => {
  const { layout = 'auto' } = context.options;
  if (!tables.every(isCvResults) || (layout !== 'auto' && layout !== 'transposed')) return undefined;
  // Two searches may try the same parameters on different estimators.
  const prefixOf = ({ file = '' }: Table): string => (tables.length === 1 ? '' : `${baseName(file)}: `);
  return {
    tables: tables.map((table) => ({
      ...table,
      listed: chooseSplits(table, context),
      rowNames: nameCandidates(table, prefixOf(table)),
    })),
    options: { layout: 'transposed' },
    objective: 'max',
  };
};
