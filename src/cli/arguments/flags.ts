// A command's own flags, beside those that are options of the service.
import { parseArgs } from 'node:util';
import type { CheckedOptions } from '../../../schemas/options.js';
import { badRequest } from '../../errors.js';
import { parseOptions } from '../../input/options.js';
import type { ResultType } from '../../report/render.js';
import { flagOf, shellWord } from '../../report/text/flags.js';
import { nearest, quote } from '../../wording.js';

export type OwnFlags = Record<string, { value?: string; prints?: ResultType; about: string }>;

type Flag = [flag: string, value: string];

/** Where `--` ends the flags, or else the end. */
export function endOfFlags(args: string[]): number {
  return args.includes('--') ? args.indexOf('--') : args.length;
}

/** --strict alone means true. Like other options, it may also be followed by true or false. */
function spellOutStrict(args: string[]): string[] {
  const end = endOfFlags(args);
  return args.map((arg, at) =>
    arg === '--strict' && at < end && !/^(true|false)$/i.test(args[at + 1]) ? '--strict=true' : arg,
  );
}

function atMostOne<Value>(values: Value[], refusal: string): Value | undefined {
  if (new Set(values).size > 1) throw badRequest('conflicting-options', refusal);
  return values[0];
}

export class Flags {
  readonly positionals: string[];
  readonly #flags: Flag[];
  readonly #optionOfFlag: Map<string, string>;

  constructor(
    args: string[],
    private readonly own: OwnFlags,
    optionNames: readonly string[],
  ) {
    this.#optionOfFlag = new Map(optionNames.map((name) => [flagOf(name), name]));
    const valued = this.#known.filter((flag) => this.#takesValue(flag));
    const options = Object.fromEntries(valued.map((flag) => [flag.slice(2), { type: 'string' as const }]));
    // Strict parsing would refuse a negative number as a value, and would not name the nearest flag.
    const { tokens, positionals } = parseArgs({ args: spellOutStrict(args), options, strict: false, tokens: true });
    this.positionals = positionals;
    this.#flags = tokens.flatMap((token) =>
      token.kind === 'option' ? [this.#check(token.rawName, token.value, token.inlineValue)] : [],
    );
  }

  get options(): CheckedOptions {
    return parseOptions(
      this.#flags.flatMap(([flag, value]): Flag[] => {
        const option = this.#optionOfFlag.get(flag);
        return option ? [[option, value]] : [];
      }),
    );
  }

  get ownWords(): string[] {
    const own = this.#flags.filter(([flag]) => flag in this.own);
    return own.map(([flag, value]) => (value ? `${flag}=${shellWord(value)}` : flag));
  }

  /** The form that was asked for. */
  get prints(): ResultType | undefined {
    const types = this.#flags.flatMap(([flag]) => this.own[flag]?.prints ?? []);
    return atMostOne(types, 'Give only one of --json, --markdown and --csv.');
  }

  all(wanted: string): string[] {
    return this.#flags.filter(([flag]) => flag === wanted).map(([, value]) => value);
  }

  one(flag: string): string | undefined {
    return atMostOne(this.all(flag), `Give ${flag} once.`);
  }

  get #known(): string[] {
    return [...Object.keys(this.own), ...this.#optionOfFlag.keys()];
  }

  #takesValue(flag: string): boolean {
    return this.#optionOfFlag.has(flag) || this.own[flag]?.value !== undefined;
  }

  #check(flag: string, value: string | undefined, inline = false): Flag {
    if (!this.#known.includes(flag)) {
      throw badRequest(
        'unknown-option',
        `There is no flag ${quote(flag)}. The nearest is ${nearest(flag, this.#known)}.`,
      );
    }
    if (!this.#takesValue(flag) && value !== undefined) throw badRequest('invalid-option', `${flag} takes no value.`);
    // An empty value is mostly an unset shell variable, and a gate must not pass on that.
    if (this.#takesValue(flag) && (!value || (!inline && value.startsWith('--')))) {
      throw badRequest('invalid-option', `${flag} needs a value.`);
    }
    return [flag, value ?? ''];
  }
}
