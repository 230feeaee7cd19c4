import type { Context } from '../context.js';
import type { Plan } from '../plan.js';
import type { Cells } from './cells.js';
import { buildLong } from './long.js';
import { buildTransposed } from './transposed.js';
import { buildWide } from './wide.js';

const BUILDERS = { wide: buildWide, long: buildLong, transposed: buildTransposed };

/** Follows a plan. Missing values are left for the policy that deals with them. */
export function build(plan: Plan, context: Context): Cells {
  return BUILDERS[plan.layout](plan, context);
}
