import { type CheckedOptions, Options } from '../../../schemas/options.js';
import { readSettings, type Settings } from '../../settings.js';
import type { Gates } from '../answer/gate.js';
import { OUTPUT_FLAGS, type Output, outputOf } from '../output/show.js';
import { Flags, type OwnFlags } from './flags.js';

/** The flags of the command itself. Every option of the service is a flag too. */
export const OWN_FLAGS: OwnFlags = {
  ...OUTPUT_FLAGS,
  '--gate': {
    value: 'MODEL',
    about:
      'Exit with 0 if this model is shown to be better than the --baseline or within the --margin, with 1 if it is shown to be worse, and with 3 if that is unknown. With no baseline, the margin is from the best. May be given several times.',
  },
  '--require': { value: 'MODEL', about: 'Exit with 1 if this model is ruled out. May be given several times.' },
  '--server': { value: 'URL', about: 'Ask this service. Its key, if it needs one, is read from ARGMIN_API_KEY.' },
  '--help': { about: 'Print this text. -h prints only what most people need.' },
};

export interface RunArguments extends Output {
  paths: string[];
  options: CheckedOptions;
  gates: Gates;
  server?: string;
  /** The flags that are no options, as words for a shell. */
  ownFlags: string[];
}

export function readArguments(args: string[]): RunArguments {
  const flags = new Flags(args, OWN_FLAGS, Object.keys(Options.properties));
  return {
    paths: flags.positionals,
    options: flags.options,
    ...outputOf(flags),
    gates: { required: flags.all('--require'), gated: flags.all('--gate') },
    server: flags.one('--server'),
    ownFlags: flags.ownWords,
  };
}

export function wantsHelp(args: string[]): boolean {
  return args.includes('--help') || args.includes('-h');
}

/** PORT means something else in many a pipeline, and nothing here. */
export function commandSettings(): Settings {
  return readSettings({ ...process.env, PORT: '', LOG_LEVEL: '' });
}
