// The rows to show where there is no room for all.
import type { ModelResult, Result } from '../../schemas/result.js';
import { count, whole } from '../wording.js';
import { ranked } from './verdict-table.js';

export interface Shortlist {
  /** In the table's order. */
  shown: ModelResult[];
  /** Says what is left out, if anything is. */
  rest?: string;
}

/** The models that an option names, or that the answer does. `more` are named by a command's own flags. */
export function namedIn(
  { options, recommendation, empiricalBest }: Result,
  more: string[] = [],
): Set<string | undefined> {
  return new Set([options.baseline, options.candidates ?? [], recommendation?.model, empiricalBest, more].flat());
}

/** The first `most` of the set and of so many runners-up, and those that are `named`. */
export function shortlist(result: Result, named: Set<string | undefined>, most: number, runnersUp: number): Shortlist {
  const order = ranked(result.models);
  const [set, others] = [true, false].map((isIn) => order.filter(({ included }) => included === isIn));
  const wanted = [...set, ...others.slice(0, runnersUp)].filter(({ name }) => !named.has(name));
  const room = most - order.filter(({ name }) => named.has(name)).length;
  const leaders = new Set(wanted.slice(0, Math.max(0, room)));
  const isShown = (model: ModelResult): boolean => leaders.has(model) || named.has(model.name);
  const hidden = order.filter((model) => !isShown(model));
  if (hidden.length === 0) return { shown: order };
  const tallies = Object.entries({
    'could be best': hidden.filter(({ included }) => included),
    'within the margin': hidden.filter(({ withinMargin }) => withinMargin === 'yes'),
    'better than the baseline': hidden.filter(({ versusBaseline }) => versusBaseline?.verdict === 'better'),
  }).flatMap(([what, { length }]) => (length > 0 ? `${whole(length)} ${what}` : []));
  const verdicts = [...(hidden.some(({ included }) => included) ? [] : ['all ruled out']), ...tallies];
  return {
    shown: order.filter(isShown),
    rest: `Not shown: ${count(hidden.length, 'more model')} (${verdicts.join('; ')}).`,
  };
}
