import type { Context } from '../context.js';
import type { Plan } from '../plan.js';
import { buildBattles } from './battles.js';
import type { Cells } from './cells.js';
import { buildLong } from './long.js';
import { toLosses } from './losses.js';
import { Predictions } from './predictions.js';
import { turned } from './transposed.js';
import type { Values } from './values.js';
import { buildWide } from './wide.js';

/** Follows a plan. Missing values are left for the policy that deals with them. */
export function build(proposed: Plan, context: Context): Cells {
  if (proposed.layout === 'battles') return buildBattles(proposed, context);
  const plan = proposed.layout === 'transposed' ? turned(proposed, context) : proposed;
  const values: Values = context.options.metric
    ? new Predictions(plan, context)
    : { of: (part) => toLosses(part, plan), filler: context.options.fillValue };
  const cells = (plan.layout === 'long' ? buildLong : buildWide)(plan, values, context);
  return { ...cells, ...values.beside?.(cells), filler: values.filler };
}
