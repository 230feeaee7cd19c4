import type { CheckedOptions } from '../../../schemas/options.js';
import { badRequest } from '../../errors.js';
import { quote } from '../../wording.js';
import type { Context } from '../context.js';
import type { Plan } from '../plan.js';
import { findInSome, namesOf, requireColumn, type Table, withAside } from '../tables/table.js';
import { ValueMap } from '../tables/value-map.js';
import { parseCondition } from '../tables/where.js';
import type { Declaration } from '../tools/tool.js';
import { arrangeBattles } from './battles.js';
import { checkCombinations } from './combinations.js';
import { withCostColumn } from './cost-column.js';
import { chooseDirection } from './direction.js';
import { chooseLayout } from './layout.js';
import { arrangeLong } from './long.js';
import { findMarkNames, spellingsOf, withMarks } from './marks.js';
import { checkOneQuantity } from './quantities.js';
import type { Scope } from './scope.js';
import { arrangeTransposed } from './transposed.js';
import { arrangeWide } from './wide.js';

const ARRANGERS = { wide: arrangeWide, long: arrangeLong, transposed: arrangeTransposed, battles: arrangeBattles };

/** Finds the columns that options name. */
function scopeOf(tables: Table[], options: CheckedOptions, context: Context): Scope {
  const named = (option: 'columns' | 'ignoreColumns' | 'sampleColumn' | 'truthColumn'): string[] =>
    namesOf(
      [options[option] ?? []]
        .flat()
        .flatMap((name) => findInSome(option === 'ignoreColumns' ? tables.map(withAside) : tables, name, option)),
    );
  // In a transposed table the truth and the marks are rows.
  const areRows = options.layout === 'transposed' && !tables[0].turned;
  const { costColumn } = options;
  const ofCosts = costColumn === undefined ? [] : spellingsOf(tables, costColumn, 'costColumn');
  const ignored = [...named('ignoreColumns'), ...ofCosts, ...(areRows ? [] : findMarkNames(tables, options))];
  const others = new Set([...ignored, ...named('sampleColumn'), ...(areRows ? [] : named('truthColumn'))]);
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
  if (layout === 'battles') checkCombinations({ ...options, layout }, tables);
  const unused = layout === 'wide' && (['modelColumn', 'valueColumn'] as const).find((option) => options[option]);
  if (unused) throw badRequest('unused-option', `A wide table has no use for ${unused}.`, { option: unused });
  const arrangement = ARRANGERS[layout](tables, scope);
  if (layout !== 'transposed') arrangement.parts = arrangement.parts.map((part) => withMarks(part, options));
  const { costColumn } = options;
  if (costColumn) arrangement.parts = arrangement.parts.map((part) => withCostColumn(part, layout, costColumn));
  if (layout !== 'battles') checkOneQuantity(arrangement.parts, scope);
  if (tables.some(({ records }) => records !== undefined)) scope.sources.records = options.records ? 'given' : 'named';
  return {
    layout,
    ...arrangement,
    averages: options.repeats === 'mean' || (declaration.averages === true && !options.metric),
    loss: options.loss,
    valueMap: options.valueMap && new ValueMap(options.valueMap),
    objective: chooseDirection({ layout, ...arrangement }, declaration, scope),
    sources: scope.sources,
  };
}
