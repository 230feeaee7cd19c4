import type { CheckedOptions } from '../../../schemas/options.js';
import type { Dataset } from '../../engine/question/question.js';
import { badRequest } from '../../errors.js';
import { quote } from '../../wording.js';
import { LOSSES } from '../build/losses.js';
import { mendMissing } from '../build/missing.js';
import type { Layout } from '../plan.js';
import { ask, type Column, type Context, findInSome, namesOf, type Table } from '../tables/table.js';
import { applyWhere } from '../tables/where.js';
import { isCvResults } from '../tools/cv-results.js';
import { checkDirection, warnOfSignedErrors } from './direction.js';
import { chooseLayout } from './layout.js';
import { readLong } from './long.js';
import { readTransposed } from './transposed.js';
import { readWide } from './wide.js';

const READERS = { wide: readWide, long: readLong, transposed: readTransposed };

function checkCombinations({ missing, fillValue, loss, truthColumn, sheet }: CheckedOptions, tables: Table[]): void {
  if (missing === 'fill' && fillValue === undefined) {
    throw badRequest('missing-option', 'missing=fill needs a fillValue.', { option: 'fillValue' });
  }
  if (missing !== 'fill' && fillValue !== undefined) {
    const mend = { option: 'missing', choices: ['fill'] };
    throw badRequest('unused-option', 'fillValue has no effect unless missing=fill.', mend);
  }
  if (sheet !== undefined && tables.every((table) => table.sheet === undefined)) {
    throw badRequest('unused-option', 'sheet is for xlsx workbooks, and none was sent.', { option: 'sheet' });
  }
  if (truthColumn !== undefined && !loss) {
    const detail = `To score predictions of truthColumn, set loss to one of ${LOSSES.join(', ')}.`;
    throw ask('loss-needed', detail, 'loss', LOSSES);
  }
  if (loss === 'log' && truthColumn === undefined) {
    const detail = 'loss=log scores probabilities against a truth of 0 or 1. Name its column in truthColumn.';
    throw ask('truth-column-needed', detail, 'truthColumn', namesOf(tables[0].columns));
  }
}

/** Applies `where`, and finds the columns that options name. */
function prepare(tables: Table[], context: Context, averaged: boolean): Layout {
  const { options } = context;
  const named = (option: 'columns' | 'ignoreColumns' | 'sampleColumn' | 'truthColumn'): Column[] =>
    [options[option] ?? []].flat().flatMap((name) => findInSome(tables, name, option));
  const ignored = named('ignoreColumns');
  // In a transposed table the truth is a row.
  const truths = options.layout === 'transposed' && !tables[0].turned ? [] : named('truthColumn');
  const others = new Set([...ignored, ...named('sampleColumn'), ...truths]);
  const clash = named('columns').find((column) => others.has(column));
  if (clash) {
    const detail = `columns lists ${quote(clash.name)} as a model, but another option says that it is none.`;
    throw badRequest('conflicting-options', detail, { option: 'columns' });
  }
  const matched = options.where?.length ? applyWhere(tables, options.where) : [];
  return { ...context, averaged, ignored: new Set(ignored), setAside: new Set([...others, ...matched]) };
}

/** Makes one loss matrix of the tables. Sets `objective` in the context where their layout implies it. */
export function toDataset(tables: Table[], context: Context, averaged = false): Dataset {
  checkCombinations(context.options, tables);
  const layout = prepare(tables, context, averaged);
  const name = chooseLayout(tables, layout);
  const unused = name === 'wide' && (['modelColumn', 'valueColumn'] as const).find((option) => context.options[option]);
  if (unused) throw badRequest('unused-option', `A wide table has no use for ${unused}.`, { option: unused });
  const reading = READERS[name](tables, layout);
  // Every scorer of scikit-learn is higher for better models; it negates losses to that end.
  if (name === 'transposed' && tables.every(isCvResults)) context.options.objective ??= 'max';
  checkDirection(reading.scoreName, tables, context);
  const { matrix, input } = mendMissing(reading, context);
  warnOfSignedErrors(matrix, context);
  const format = [...new Set(tables.map((table) => table.format))].join(', ');
  return { matrix, input: { format, ...reading.input, ...input }, warnings: context.warnings };
}
