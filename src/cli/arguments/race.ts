import { readFile } from 'node:fs/promises';
import { type CheckedOptions, MethodOptions } from '../../../schemas/options.js';
import { badData, badRequest } from '../../errors.js';
import { parseOptions } from '../../input/options.js';
import { RACE_OPTIONS } from '../../race/request.js';
import { quote } from '../../wording.js';
import { MODEL_MARK } from '../evaluator/launch.js';
import { fileError } from '../files.js';
import { OUTPUT_FLAGS, type Output, outputOf } from '../output/show.js';
import { Flags, type OwnFlags } from './flags.js';
import { entriesOf, ownEntries } from './help.js';

const OWN_FLAGS: OwnFlags = {
  '--models': { value: 'NAME,...', about: 'The models. Required.' },
  '--samples': { value: 'FILE', about: 'A file with the name of one sample on each line. Required.' },
  '--values': {
    value: 'FILE',
    about: 'The CSV to which every value is added, and from which a race resumes. Required.',
  },
  '--batch-size': { value: 'INTEGER', about: 'Samples for each run of the command. Default: 20.' },
  '--concurrency': { value: 'INTEGER', about: 'Runs of the command at once. Default: 1.' },
  ...OUTPUT_FLAGS,
  '--help': { about: 'Print this text.' },
};

export interface RaceArguments {
  models: string[];
  samples: string[];
  samplesFile: string;
  values: string;
  command: string[];
  pace: { batchSize?: number; concurrency?: number };
  options: CheckedOptions;
  output: Output;
}

export function helpText(): string {
  const { objective, ...others } = Object.fromEntries(
    RACE_OPTIONS.map((name) => [name, MethodOptions.properties[name]]),
  );
  const properties = {
    objective: { ...objective, description: 'Whether lower or higher values are better. Required.' },
    ...others,
  };
  return `Usage: argmin race --models A,B,... --samples FILE --values FILE --objective min|max [FLAG...] -- COMMAND...

Runs COMMAND for one model and a batch of samples at a time, and stops running it for models that are beaten.
It gets the model in ARGMIN_MODEL and in place of an argument ${MODEL_MARK}, and the samples as lines on
standard input. It prints a line for each: the value, or the sample, a tab and the value. Lines that
name their sample are saved at once, and others when it exits with 0.
After a stop or a failure, the same line goes on from the saved values.

${ownEntries(OWN_FLAGS)}
${entriesOf({ properties })}
`;
}

async function readSamples(path: string): Promise<string[]> {
  const bytes = await readFile(path).catch((error) => Promise.reject(fileError(error, 'read', path)));
  const lines = bytes
    .toString()
    .split(/\r\n?|\n/)
    .map((line) => line.trim());
  const seen = new Set<string>();
  for (const [at, name] of lines.entries()) {
    const where = `Line ${at + 1} of ${quote(path)}`;
    if (/[\0\ufffd]/.test(name)) throw badData('malformed-file', `${where} is not UTF-8 text. Save the file as UTF-8.`);
    if (seen.has(name))
      throw badData('repeated-samples', `${where} repeats the sample ${quote(name)}. Name each once.`);
    if (name !== '') seen.add(name);
  }
  if (seen.size === 0) throw badData('too-few-samples', `${quote(path)} names no sample. Put one on each line.`);
  return [...seen];
}

function checkCommand(command: string[], strays: string[]): void {
  if (command.length === 0 || strays.length > 0) {
    throw badRequest(
      'missing-option',
      'Put the command that evaluates a model last, after --. "argmin race --help" says more.',
    );
  }
  // Inside a longer argument, such as the script of sh -c, a name could become code.
  const embedded = command.find((word, at) => word.includes(MODEL_MARK) && (word !== MODEL_MARK || at === 0));
  if (embedded === undefined) return;
  throw badRequest(
    'invalid-option',
    `${MODEL_MARK} must be a whole argument, and is not in ${quote(embedded)}. Read ARGMIN_MODEL there instead.`,
  );
}

export async function readArguments(own: string[], command: string[]): Promise<RaceArguments> {
  const flags = new Flags(own, OWN_FLAGS, RACE_OPTIONS);
  checkCommand(command, flags.positionals);
  const absent = ['--models', '--samples', '--values'].find((flag) => flags.all(flag).length === 0);
  if (absent) throw badRequest('missing-option', `argmin race needs ${absent}. "argmin race --help" says more.`);
  const numberOf = (flag: string): number | undefined => (flags.one(flag) ? Number(flags.one(flag)) : undefined);
  const samplesFile = flags.one('--samples') as string;
  return {
    // A list of models is written as that of candidates is.
    models: parseOptions(flags.all('--models').map((text) => ['candidates', text])).candidates ?? [],
    samples: await readSamples(samplesFile),
    samplesFile,
    values: flags.one('--values') as string,
    command,
    pace: { batchSize: numberOf('--batch-size'), concurrency: numberOf('--concurrency') },
    options: flags.options,
    output: outputOf(flags),
  };
}
