// Tools that write plain tables. Each is known by its columns, and declares what they mean.
import { quote, quoteSome } from '../../wording.js';
import type { Context } from '../context.js';
import { roleOf } from '../propose/names.js';
import { hasNumbers, isConstant, someTexts } from '../tables/profile.js';
import { type Column, namesOf, type Table } from '../tables/table.js';
import { conditionsFor, isFiltered } from '../tables/where.js';
import { ask, plus } from '../unsettled.js';
import type { TableTool } from './tool.js';

function named(tables: Table[], name: string): Column[] {
  return tables.flatMap(({ columns }) => columns.filter((column) => column.name === name));
}

function allHave(tables: Table[], ...names: string[]): boolean {
  return names.every((name) => named([tables[0]], name).length > 0 && named(tables, name).length === tables.length);
}

function mayBeLong({ options: { layout = 'auto', columns } }: Context): boolean {
  return (layout === 'auto' || layout === 'long') && !columns;
}

/** Our own request, with its truth as a list. */
export const truthList: TableTool = (tables) => {
  const truth = tables[0].request && tables[0].columns.find(({ isTruth }) => isTruth);
  return truth && { tables, options: { truthColumn: truth.name } };
};

/** fev's summaries have every metric, and repeat as test_error the one that the task is judged by. */
export const fev: TableTool = (tables, context) => {
  if (!allHave(tables, 'test_error', 'eval_metric') || !mayBeLong(context)) return undefined;
  const isJudged = (context.options.valueColumn ?? 'test_error') === 'test_error';
  return { tables, options: { valueColumn: 'test_error' }, objective: isJudged ? 'min' : undefined };
};

/** From 1, where generator_1 wins, to 2, where generator_2 does. 0 is an old way to write a draw, and -1 no verdict. */
function withPreferences(table: Table): Table {
  const mend = (value: number): number => (value === 0 ? 1.5 : value >= 1 && value <= 2 ? value : Number.NaN);
  const columns = table.columns.map((column) =>
    column.name === 'preference' ? { ...column, numbers: column.numbers.map(mend) } : column,
  );
  return { ...table, columns };
}

/** AlpacaEval's annotations.json: a judge's preference for each model's answer over a baseline's. */
export const alpacaEval: TableTool = (tables, context) => {
  const { options } = context;
  if (!allHave(tables, 'instruction', 'generator_1', 'generator_2', 'preference') || !mayBeLong(context))
    return undefined;
  if ((options.valueColumn ?? 'preference') !== 'preference' || options.modelColumn?.includes('generator_1'))
    return undefined;
  const baselines = named(tables, 'generator_1');
  if (!isConstant(baselines) && !isFiltered(baselines[0], options.where)) {
    const detail = `The answers were judged against different baselines: ${quoteSome(someTexts(baselines, 50))}. Keep one with where.`;
    const choices = conditionsFor(baselines);
    throw ask(
      'ambiguous-rows',
      detail,
      'where',
      choices,
      choices.map((choice) => plus(options, 'where', choice)),
    );
  }
  const declared = { modelColumn: ['generator_2'], sampleColumn: ['instruction'], valueColumn: 'preference' };
  return { tables: tables.map(withPreferences), options: declared, objective: 'max' };
};

const RAGAS_METRIC =
  /^(faithfulness|(answer|response)_(relevancy|correctness|similarity|groundedness)|(\w+_)?context_(precision|recall|relevanc[ey]|utilization|entity_recall)\w*|factual_correctness|semantic_similarity|noise_sensitivity|(bleu|rouge|chrf|summary)_score)/;

/** Ragas's to_pandas(): the questions, and a column for each metric. Only noise_sensitivity is better when lower. */
export const ragas: TableTool = (tables, context) => {
  const [{ columns, file }] = tables;
  const key = ['user_input', 'question'].find((name) => allHave(tables, name));
  const numeric = namesOf(columns.filter((column) => hasNumbers(column) && !roleOf(column.name)));
  const metrics = numeric.filter((name) => RAGAS_METRIC.test(name));
  if (!key || metrics.length === 0 || !mayBeLong(context)) return undefined;
  const valueColumn = context.options.valueColumn ?? (metrics.length === 1 ? metrics[0] : undefined);
  if (valueColumn === undefined) {
    const detail = `${file ? quote(file) : 'The table'} has the metrics ${quoteSome(metrics, 10)}. Name one in valueColumn.`;
    throw ask('value-column-needed', detail, 'valueColumn', [...new Set([...metrics, ...numeric])]);
  }
  const hasId = columns.some(({ name }) => name !== key && roleOf(name) === 'id');
  const direction = valueColumn.startsWith('noise_') ? 'min' : 'max';
  return {
    tables,
    options: { valueColumn, ...(!hasId && { sampleColumn: [key] }) },
    objective: RAGAS_METRIC.test(valueColumn) ? direction : undefined,
    picksValue: context.options.valueColumn === undefined,
  };
};

/** The cross_validation table of Nixtla's libraries: forecasts of y, with their intervals and quantiles beside them. */
export const nixtla: TableTool = (tables, { options }) => {
  const { layout = 'auto', loss, columns, modelColumn, valueColumn, ignoreColumns = [] } = options;
  if (!allHave(tables, 'ds', 'cutoff', 'y') || modelColumn || valueColumn || ignoreColumns.includes('y'))
    return undefined;
  if ((layout !== 'auto' && layout !== 'wide') || (!loss && columns)) return undefined;
  const withoutBounds = (table: Table): Table => {
    const names = new Set(namesOf(table.columns));
    const isBound = ({ name }: Column): boolean =>
      /-(lo|hi|q)-[\d.]+$|_ql[\d.]+$/.test(name) || names.has(/^(.+)-(median|loc|scale|df)$/.exec(name)?.[1] ?? '');
    return {
      ...table,
      columns: table.columns.map((column) => ({
        ...column,
        isLabel: column.isLabel || isBound(column),
        isTruth: column.name === 'y',
      })),
    };
  };
  return { tables: tables.map(withoutBounds), options: loss && !columns ? { truthColumn: 'y' } : {} };
};
