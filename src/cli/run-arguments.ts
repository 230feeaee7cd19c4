import { parseArgs } from 'node:util';
import { type CheckedOptions, Options } from '../../schemas/options.js';
import { badRequest } from '../errors.js';
import { parseOptions } from '../input/options.js';
import { flagOf } from '../report/flags.js';
import type { ResultType } from '../report/render.js';
import { readSettings, type Settings } from '../settings.js';
import { nearest, quote } from '../wording.js';
import type { Gates } from './gate.js';

/** The flags of the command itself. Every option of the service is a flag too. */
export const OWN_FLAGS: Record<string, { value?: string; prints?: ResultType; about: string }> = {
  '--json': { prints: 'application/json', about: 'Print the result as JSON: the same bytes as the service sends.' },
  '--markdown': { prints: 'text/markdown', about: 'Print a summary for a pull-request comment.' },
  '--csv': { prints: 'text/csv', about: 'Print a line of CSV for each model.' },
  '--explain': { about: 'Below the table, say what its columns mean and what the level promises.' },
  '--report': { value: 'FILE', about: 'Also write the HTML report to this file.' },
  '--gate': {
    value: 'MODEL',
    about:
      'Exit with 0 if this model is shown to be better than the --baseline or within the --margin, with 1 if it is shown to be worse, and with 3 if that is unknown. With no baseline, the margin is from the best. May be given several times.',
  },
  '--require': { value: 'MODEL', about: 'Exit with 1 if this model is ruled out. May be given several times.' },
  '--server': { value: 'URL', about: 'Ask this service. Its key, if it needs one, is read from ARGMIN_API_KEY.' },
  '--help': { about: 'Print this text.' },
};

const OPTION_OF_FLAG = new Map(Object.keys(Options.properties).map((name) => [flagOf(name), name]));
const FLAGS = [...Object.keys(OWN_FLAGS), ...OPTION_OF_FLAG.keys()];

export interface RunArguments {
  paths: string[];
  options: CheckedOptions;
  /** Absent for the table. */
  prints?: ResultType;
  explain: boolean;
  report?: string;
  gates: Gates;
  server?: string;
}

type Flag = [flag: string, value: string];

function takesValue(flag: string): boolean {
  return OPTION_OF_FLAG.has(flag) || OWN_FLAGS[flag]?.value !== undefined;
}

function checkFlag(flag: string, value: string | undefined, inline = false): Flag {
  if (!FLAGS.includes(flag)) {
    throw badRequest('unknown-option', `There is no flag ${quote(flag)}. The nearest is ${nearest(flag, FLAGS)}.`);
  }
  if (!takesValue(flag) && value !== undefined) throw badRequest('invalid-option', `${flag} takes no value.`);
  // An empty value is mostly an unset shell variable, and a gate must not pass on that.
  if (takesValue(flag) && (!value || (!inline && value.startsWith('--')))) {
    throw badRequest('invalid-option', `${flag} needs a value.`);
  }
  return [flag, value ?? ''];
}

/** --strict alone means true. Like other options, it may also be followed by true or false. */
function spellOutStrict(args: string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.map((arg, at) =>
    arg === '--strict' && at < end && !/^(true|false)$/i.test(args[at + 1]) ? '--strict=true' : arg,
  );
}

function split(args: string[]): { paths: string[]; flags: Flag[] } {
  const options = Object.fromEntries(
    FLAGS.filter(takesValue).map((flag) => [flag.slice(2), { type: 'string' as const }]),
  );
  // Strict parsing would refuse a negative number as a value, and would not name the nearest flag.
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const flags = tokens.flatMap((token) =>
    token.kind === 'option' ? [checkFlag(token.rawName, token.value, token.inlineValue)] : [],
  );
  return { paths: positionals, flags };
}

function atMostOne<Value>(values: Value[], refusal: string): Value | undefined {
  if (new Set(values).size > 1) throw badRequest('conflicting-options', refusal);
  return values[0];
}

export function readArguments(args: string[]): RunArguments {
  const { paths, flags } = split(spellOutStrict(args));
  const valuesOf = (wanted: string): string[] => flags.filter(([flag]) => flag === wanted).map(([, value]) => value);
  const pairs = flags.flatMap(([flag, value]): Flag[] => {
    const option = OPTION_OF_FLAG.get(flag);
    return option ? [[option, value]] : [];
  });
  return {
    paths,
    options: parseOptions(pairs),
    prints: atMostOne(
      flags.flatMap(([flag]) => OWN_FLAGS[flag]?.prints ?? []),
      'Give only one of --json, --markdown and --csv.',
    ),
    explain: valuesOf('--explain').length > 0,
    report: atMostOne(valuesOf('--report'), 'Give --report once.'),
    gates: { required: valuesOf('--require'), gated: valuesOf('--gate') },
    server: atMostOne(valuesOf('--server'), 'Give --server once.'),
  };
}

export function wantsHelp(args: string[]): boolean {
  return args.includes('--help') || args.includes('-h');
}

/** PORT means something else in many a pipeline, and nothing here. */
export function commandSettings(): Settings {
  return readSettings({ ...process.env, PORT: '', LOG_LEVEL: '' });
}
