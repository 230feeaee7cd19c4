import { badRequest } from '../../errors.js';
import type { Part, Plan } from '../plan.js';
import { findMark } from './marks.js';

/** The part with its column of costs, which only a row of one model can have. */
export function withCostColumn(part: Part, layout: Plan['layout'], name: string): Part {
  const cost = findMark(part.table, name);
  if (!cost || layout === 'long' || layout === 'transposed' || (layout === 'wide' && part.values.length === 1))
    return { ...part, cost };
  const detail =
    "costColumn is averaged over a model's rows, and here a row has several models. List their costs in costs.";
  throw badRequest('unused-option', detail, { option: 'costs' });
}
