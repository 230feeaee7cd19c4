import type { CheckedOptions } from '../../../schemas/options.js';
import type { Reading } from '../../../schemas/reading.js';
import { badRequest } from '../../errors.js';
import { describeSubmission } from '../../input/describe.js';
import { whatWasRead } from '../../report/sentences/what-was-read.js';
import { label } from '../../report/text/names.js';
import { commandSettings, readArguments, wantsHelp } from '../arguments/run.js';
import { readFiles } from '../files.js';
import { adviceOn } from '../output/advice.js';
import { grid } from '../output/grid.js';
import { orRefusal, print, printJson } from '../output/print.js';
import { warningLines } from '../output/table.js';
import { wrap } from '../output/terminal.js';

const USAGE = `Usage: argmin read [FILE or FOLDER...] [--json] [FLAG...]

Shows how "argmin run" would read the same files and options, and tests nothing: each column with its role, each
model's mean, and the flags that would settle a refusal. "argmin run --help" lists the options.
It exits with 0 wherever the files make a table, and else with 2.
`;

const SHOWN = { values: 3, characters: 18 };

function columnGrid({ columns }: Reading): string {
  const cut = (text: string): string =>
    text.length > SHOWN.characters ? `${text.slice(0, SHOWN.characters - 1)}…` : text;
  return grid([
    { texts: ['Column', ...columns.map(({ name }) => label(name))] },
    { texts: ['Role', ...columns.map(({ role }) => role)] },
    { texts: ['Kind', ...columns.map(({ kind }) => kind)] },
    { texts: ['First values', ...columns.map(({ values }) => values.slice(0, SHOWN.values).map(cut).join(', '))] },
  ]);
}

function modelGrid({ models }: Reading): string {
  const means = models.map(({ mean }) => mean?.toPrecision(4) ?? '');
  return grid([
    { texts: ['Model', ...models.map(({ name }) => label(name))] },
    ...(means.some(Boolean) ? [{ texts: ['Mean', ...means], isNumber: true }] : []),
    { texts: ['Missing', ...models.map(({ missing }) => String(missing))], isNumber: true },
  ]);
}

function renderReading(reading: Reading, options: CheckedOptions): string {
  const { plan, samples, models, warnings, problem } = reading;
  const read =
    plan && samples !== undefined ? [wrap(whatWasRead(plan, { samples, modelCount: models.length }, options))] : [];
  const sources = Object.entries(plan?.sources ?? {}).map(([part, source]) => `${part} ${source}`);
  const blocks = [
    [...read, ...warningLines(warnings.filter(({ code }) => code !== problem?.code))].join('\n'),
    columnGrid(reading),
    models.length > 0 && modelGrid(reading),
    sources.length > 0 && wrap(`Sources: ${sources.join(', ')}.`),
    problem &&
      [
        wrap(`A run would be refused. ${problem.detail}`),
        ...adviceOn(problem, options).flatMap(([lead, ...lines]) => [wrap(lead), ...lines]),
      ].join('\n'),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

async function read(args: string[]): Promise<number> {
  const { paths, options, prints, report, gates, server, explain, all } = readArguments(args);
  if (
    report ||
    server ||
    explain ||
    all ||
    Object.values(gates).flat().length > 0 ||
    (prints && prints !== 'application/json')
  ) {
    throw badRequest('unused-option', 'argmin read takes --json and the options. The other flags are for argmin run.');
  }
  const { limits } = commandSettings();
  const reading = await describeSubmission(
    { files: await readFiles(paths, options.filePattern, limits), options },
    limits,
  );
  await (prints ? printJson(JSON.stringify(reading)) : print(renderReading(reading, options)));
  return 0;
}

export function main(args: string[]): Promise<number> {
  return wantsHelp(args) ? print(USAGE).then(() => 0) : orRefusal(() => read(args));
}
