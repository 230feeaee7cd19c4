import type { CheckedOptions } from '../../schemas/options.js';
import { LONGEST_NAME } from '../engine/question/limits.js';
import { ArgminError, type Place } from '../errors.js';
import { isListOption, parseOptions } from './options.js';

const MOST_CHOICES = 200;

/** Options to lay over those given. */
export type Mend = CheckedOptions;

/** A path at which nested JSON holds many like records. */
export interface RecordsFound {
  path: string;
  /** Roughly how many there are. */
  size: number;
  /** Those of their fields that could be results. */
  fields: string[];
}

/** A refusal that knows what might settle it. Nothing of that is offered until it has been tried. */
export class Unsettled extends ArgminError {
  /** Where it is about the path to JSON's records: those that there are. */
  records?: RecordsFound[];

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

/** A list option with more items. */
export function plus(options: CheckedOptions, option: 'where' | 'ignoreColumns', ...items: string[]): Mend {
  return { [option]: [...new Set([...(options[option] ?? []), ...items])] };
}

/** What one of a refusal's choices for an option changes. Conditions and ignored columns add to those given. */
export function mendOfChoice(options: CheckedOptions, option: string, choice: string): Mend {
  if (option === 'where' || option === 'ignoreColumns') return plus(options, option, choice);
  return isListOption(option) ? { [option]: [choice] } : parseOptions([[option, choice]]);
}
