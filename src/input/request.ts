import type { CheckedOptions } from '../../schemas/options.js';
import { MARK_KINDS } from '../engine/design/marks.js';
import { traitsOf } from '../engine/methods/index.js';
import { type ArgminError, badData, badRequest } from '../errors.js';
import { count } from '../wording.js';
import type { FileContext } from './context.js';
import { TableBuilder } from './tables/builder.js';
import { type Column, describePlace, inFile, requireColumn, type Table } from './tables/table.js';

// What a request `{losses, models, ...options}` must be, whether it comes as JSON or is already in memory.

const SHAPES = 'a list with a row for each sample, an object with a list for each model, or a list of records';

export const SHAPES_OF_LOSSES = `losses must be ${SHAPES}.`;

export function invalidLosses(key = 'losses'): ArgminError {
  return badRequest('invalid-losses', `${key} must be ${SHAPES}.`);
}

/** The key under which a request has its table. `has` says whether it has a key, and `options` are all that were given. */
export function tableKey(has: (key: string) => boolean, options: CheckedOptions): 'losses' | 'predictions' {
  const refuse = (code: string, detail: string, option?: string): never => {
    throw badRequest(code, detail, { option });
  };
  if (has('losses') && (has('predictions') || has('truth')))
    refuse('conflicting-options', 'Send losses, or predictions with their truth, but not both.');
  if (!has('predictions')) return 'losses';
  if (has('truth') && options.truthColumn !== undefined)
    refuse('conflicting-options', 'Give truth or truthColumn, not both.', 'truthColumn');
  if (!has('truth') && options.truthColumn === undefined)
    refuse('missing-option', 'predictions need truth: a list with the true value of each sample.', 'truthColumn');
  return 'predictions';
}

/** `found` and `expected` say what the row has and what the others have. */
export function raggedRow(file: string | undefined, row: number, found: string, expected: string): ArgminError {
  const place = { ...inFile(file), row };
  return badData('ragged-rows', `Rows must be alike, but ${describePlace(place)} has ${found} and ${expected}.`, place);
}

export function raggedList(file: string | undefined, column: string, length: number, first: number): ArgminError {
  const place = { ...inFile(file), column };
  return badData(
    'ragged-rows',
    `Every model needs a value for each sample, but ${describePlace(place)} has ${count(length, 'value')} ` +
      `and the first has ${first}. Write null where one is missing.`,
    place,
  );
}

/** The rows that a list for each model makes. For some methods a list may stop early. */
export function rowsOfLists(lengths: [name: string, length: number][], { options, file }: FileContext): number {
  if (!traitsOf(options).needsCompleteRows) return lengths.reduce((most, [, length]) => Math.max(most, length), 0);
  const rows = lengths[0]?.[1] ?? 0;
  const ragged = lengths.find(([, length]) => length !== rows);
  if (ragged) throw raggedList(file, ...ragged, rows);
  return rows;
}

/** Gives the columns of a matrix their names. Columns that have names already are picked by them. */
export function nameModels(table: Table, models: unknown, named: boolean): Table {
  if (models === undefined) return table;
  if (!Array.isArray(models) || !Array.from(models).every((name) => typeof name === 'string' && name !== '')) {
    throw badRequest('invalid-models', 'models must be a list of names, each a text that is not empty.');
  }
  if (named) {
    const picked = models.map((name) => requireColumn(table, name, 'columns'));
    return { ...table, listed: picked };
  }
  if (table.rows > 0 && models.length !== table.columns.length) {
    const turnable = !table.turned && models.length === table.rows;
    throw badData(
      'wrong-model-count',
      `models has ${count(models.length, 'name')}, but there are values for ${count(table.columns.length, 'model')}.` +
        (turnable ? ' If each row is a model, set layout=transposed.' : ''),
      turnable ? { option: 'layout', choices: ['transposed'] } : {},
    );
  }
  for (const [position, column] of table.columns.entries()) column.name = models[position];
  return table;
}

/** The keys under which a request lists each sample's cluster, weight and group. */
export const MARK_LISTS = MARK_KINDS.map((kind) => `${kind}s`);

/** A request's keys that are no options. */
export const DATA_KEYS = ['losses', 'predictions', 'truth', 'models', ...MARK_LISTS];

export interface MarkList {
  /** Absent if it is no list. */
  length?: number;
  fill(builder: TableBuilder, column: Column): void;
}

/** The table with those of these lists that the request has, and with its truth as a last column. */
export function withMarkLists(
  table: Table,
  listOf: (key: string) => MarkList | undefined,
  context: FileContext,
): Table {
  const builder = new TableBuilder(context, table.format, table.rows);
  const columnOf = (name: string): Column | undefined => {
    const list = listOf(name);
    if (!list) return undefined;
    if (list.length === undefined)
      throw badRequest('invalid-option', `${name} must be a list with an entry for each sample.`);
    if (list.length !== table.rows) {
      const detail = `${name} has ${count(list.length, 'value')}, but the table has ${count(table.rows, 'sample')}. Give one for each.`;
      throw badData('ragged-rows', detail, { ...inFile(table.file), column: name });
    }
    const column = builder.add(name);
    list.fill(builder, column);
    return column;
  };
  const marks = MARK_KINDS.map((kind) => [kind, columnOf(`${kind}s`)] as const).filter(([, column]) => column);
  const [aside, truth] = [[...builder.table.columns], columnOf('truth')];
  if (builder.table.columns.length === 0) return table;
  if (truth && table.columns.some(({ name }) => name === truth.name))
    throw badRequest(
      'conflicting-options',
      'truth is given twice: as a list, and among the predictions. Give it once.',
    );
  if (truth) truth.isTruth = true;
  const locate: Table['locate'] = (row, column) =>
    (builder.table.columns.includes(column) ? builder.table : table).locate(row, column);
  return {
    ...table,
    ...(truth && { columns: [...table.columns, truth] }),
    ...(aside.length > 0 && { aside, marks: Object.fromEntries(marks) }),
    locate,
  };
}
