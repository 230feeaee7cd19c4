import type { CheckedOptions } from '../../../schemas/options.js';
import { badRequest } from '../../errors.js';
import { quote } from '../../wording.js';
import { LOSSES } from '../build/losses.js';
import { ask, type Context } from '../context.js';
import type { Plan } from '../plan.js';
import { findInSome, namesOf, requireColumn, type Table } from '../tables/table.js';
import { parseCondition } from '../tables/where.js';
import type { Declaration } from '../tools/tool.js';
import { chooseDirection } from './direction.js';
import { chooseLayout } from './layout.js';
import { arrangeLong } from './long.js';
import { checkOneQuantity } from './quantities.js';
import type { Scope } from './scope.js';
import { arrangeTransposed } from './transposed.js';
import { arrangeWide } from './wide.js';

const ARRANGERS = { wide: arrangeWide, long: arrangeLong, transposed: arrangeTransposed };

function checkCombinations(
  { missing, fillValue, loss, truthColumn, sheet, records }: CheckedOptions,
  tables: Table[],
): void {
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
  if (records !== undefined && tables.every((table) => table.records === undefined)) {
    throw badRequest('unused-option', 'records is for nested JSON, and none was sent.', { option: 'records' });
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

/** Finds the columns that options name. */
function scopeOf(tables: Table[], options: CheckedOptions, context: Context): Scope {
  const named = (option: 'columns' | 'ignoreColumns' | 'sampleColumn' | 'truthColumn'): string[] =>
    namesOf([options[option] ?? []].flat().flatMap((name) => findInSome(tables, name, option)));
  const ignored = named('ignoreColumns');
  // In a transposed table the truth is a row.
  const truths = options.layout === 'transposed' && !tables[0].turned ? [] : named('truthColumn');
  const others = new Set([...ignored, ...named('sampleColumn'), ...truths]);
  const clash = named('columns').find((name) => others.has(name));
  if (clash !== undefined) {
    const detail = `columns lists ${quote(clash)} as a model, but another option says that it is none.`;
    throw badRequest('conflicting-options', detail, { option: 'columns' });
  }
  const matched = (options.where ?? []).flatMap((condition) =>
    tables.map((table) => requireColumn(table, parseCondition(condition).name, 'where').name),
  );
  const setAside = new Set([...others, ...matched]);
  return { ...context, options, given: context.options, ignored: new Set(ignored), setAside, sources: {} };
}

/**
 * Gives the one plan that the options, the tool and the files leave, or asks. Every guess about tables is made from
 * here, and leaves a trace: a source, and a doubt or an objection in the context.
 */
export function propose(tables: Table[], declaration: Declaration, context: Context): Plan {
  const { layout: given = 'auto', ...others } = context.options;
  const options: CheckedOptions = { ...declaration.options, ...others, ...(given !== 'auto' && { layout: given }) };
  checkCombinations(options, tables);
  const scope = scopeOf(tables, options, context);
  const layout = chooseLayout(tables, scope);
  const unused = layout === 'wide' && (['modelColumn', 'valueColumn'] as const).find((option) => options[option]);
  if (unused) throw badRequest('unused-option', `A wide table has no use for ${unused}.`, { option: unused });
  const arrangement = ARRANGERS[layout](tables, scope);
  checkOneQuantity(arrangement.parts, scope);
  if (tables.some(({ records }) => records !== undefined)) scope.sources.records = options.records ? 'given' : 'named';
  return {
    layout,
    ...arrangement,
    averages: options.repeats === 'mean' || declaration.averages === true,
    loss: options.loss,
    objective: chooseDirection({ layout, ...arrangement }, declaration, scope),
    sources: scope.sources,
  };
}
