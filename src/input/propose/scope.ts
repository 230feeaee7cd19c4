import type { Source, Sources } from '../../../schemas/input.js';
import type { CheckedOptions } from '../../../schemas/options.js';
import type { Context } from '../context.js';
import type { Part, Plan } from '../plan.js';
import type { Column, Table } from '../tables/table.js';
import { compact } from '../tables/thrift.js';
import { roleOf } from './names.js';
import { isQuantityColumn } from './quantities.js';

/** The context of proposing a plan. Its options are those given, over those that a tool declares. */
export interface Scope extends Context {
  given: CheckedOptions;
  /** The names of the columns that ignoreColumns leaves out, and of those with clusters, weights, groups or costs. */
  ignored: Set<string>;
  /** Those, and the names of the columns that another option says hold no values. */
  setAside: Set<string>;
  /** Filled in as each part of the plan is settled. */
  sources: Sources;
}

/** What each layout contributes to a plan. */
export type Arrangement = Pick<Plan, 'parts' | 'pairing' | 'truthRow' | 'markRows'>;

/** Notes where a part of the plan came from: the option if that is set, or else the guess. */
export function settle({ given, options, sources }: Scope, option: keyof Sources, guess: Source): void {
  const isSet = (among: CheckedOptions): boolean => among[option] !== undefined && among[option] !== 'auto';
  sources[option] = isSet(given) ? 'given' : isSet(options) ? 'declared' : guess;
}

/** The columns of a table that are not among those used, as a plan lists them. */
export function labelsOf(table: Table, used: (Column | undefined)[]): Pick<Part, 'labels' | 'counters' | 'quantity'> {
  const taken = new Set(used);
  const labels = table.columns.filter((column) => !taken.has(column));
  const quantity = table.value ? undefined : labels.find(isQuantityColumn);
  const rank = (column: Column): number =>
    column === quantity ? 2 : ['fold', 'repeat'].indexOf(roleOf(column.name) ?? '');
  return {
    labels: compact(labels.sort((a, b) => rank(b) - rank(a))),
    counters: compact(labels.filter(({ name }) => roleOf(name) === 'index')),
    quantity,
  };
}

export function warnOfFolds({ warnings }: Context): void {
  warnings.push({
    code: 'dependent-folds',
    message:
      'The samples are cross-validation folds. Folds share training data, so they are not independent samples and ' +
      'the set may be too small. A loss for each held-out observation gives a sounder answer.',
  });
}
