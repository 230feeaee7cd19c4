import type { CheckedOptions } from '../../schemas/options.js';
import type { Warning } from '../../schemas/result.js';
import type { Place } from '../errors.js';
import type { Budget } from './budget.js';
import type { Plan } from './plan.js';
import { type Mend, Unsettled } from './unsettled.js';

/** What the stages of one attempt at reading share. */
export interface Context {
  options: CheckedOptions;
  budget: Budget;
  warnings: Warning[];
  /** Evidence against the plan. The first is the refusal, unless building the matrix finds a plainer fault. */
  objections: Unsettled[];
  /** What was assumed, as the refusals that `strict` makes of it. */
  doubts: Unsettled[];
  /** As much of a plan as was settled before its samples were, for a search for their key. */
  draft: Partial<Pick<Plan, 'layout' | 'parts'>>;
}

/** The context of reading one file. */
export interface FileContext extends Context {
  file?: string;
  /** The request has no other file. */
  alone: boolean;
  /** Its path names a sample, so a JSON object in it is one record. */
  isOneSample?: boolean;
}

export function newContext(options: CheckedOptions, budget: Budget): Context {
  return { options: { ...options }, budget, warnings: [], objections: [], doubts: [], draft: {} };
}

/** Warns of something assumed. The mends confirm or overrule it. */
export function doubt(
  { warnings, doubts }: Context,
  code: string,
  message: string,
  mends: Mend[],
  place: Place = {},
): void {
  const [option] = Object.keys(mends[0] ?? {});
  warnings.push({ code, message });
  doubts.push(new Unsettled(code, message, option ? { ...place, option } : place, mends));
}
