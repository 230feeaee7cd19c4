import type { CheckedOptions } from '../../schemas/options.js';
import type { Warning } from '../../schemas/result.js';
import { LONGEST_NAME } from '../engine/question/limits.js';
import { ArgminError, type Place } from '../errors.js';
import type { Budget } from './budget.js';
import type { Plan } from './plan.js';

/** Options to lay over those given. */
export type Mend = CheckedOptions;

/** A refusal that knows what might settle it. Nothing of that is offered until it has been tried. */
export class Unsettled extends ArgminError {
  constructor(
    code: string,
    detail: string,
    place: Place,
    /** Likeliest first. Without them, each of the choices is one. */
    readonly mends?: Mend[],
  ) {
    super(422, code, detail, place);
  }
}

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
}

const MOST_CHOICES = 200;

export function newContext(options: CheckedOptions, budget: Budget): Context {
  return { options: { ...options }, budget, warnings: [], objections: [], doubts: [], draft: {} };
}

/** A refusal that one of these values of an option would settle. */
export function ask(
  code: string,
  detail: string,
  option: keyof CheckedOptions,
  choices: string[],
  mends?: Mend[],
): Unsettled {
  const offered = choices.filter(({ length }) => length <= LONGEST_NAME).slice(0, MOST_CHOICES);
  return new Unsettled(code, detail, { option, ...(offered.length > 0 && { choices: offered }) }, mends);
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

/** A list option with more items. */
export function plus(options: CheckedOptions, option: 'where' | 'ignoreColumns', ...items: string[]): Mend {
  return { [option]: [...new Set([...(options[option] ?? []), ...items])] };
}
