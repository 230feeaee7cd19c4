#!/usr/bin/env node
import { version } from '../package.js';
import { nearest, quote } from '../wording.js';

/** A module in commands/. `main` gives the exit code; a service returns once it is up, and keeps running. */
interface Command {
  main(args: string[]): Promise<number>;
}

const COMMANDS = new Map<string, [summary: string, load: () => Promise<Command>]>([
  ['serve', ['Start the service.', () => import('./commands/serve.js')]],
  ['worker', ['Work on jobs from Redis.', () => import('./commands/worker.js')]],
  ['run', ['Say which models in the given files could be the best.', () => import('./commands/run.js')]],
  [
    'race',
    [
      'Evaluate models with your own command, and stop paying for those that are beaten.',
      () => import('./commands/race.js'),
    ],
  ],
  ['read', ['Show how the given files would be read.', () => import('./commands/read.js')]],
]);

const USAGE = [
  'Usage: argmin COMMAND [--help]\n',
  ...[...COMMANDS].map(([name, [summary]]) => `  ${name.padEnd(8)}${summary}`),
].join('\n');

async function main([name, ...args]: string[]): Promise<number> {
  if (name === '--version' || name === '--help' || name === '-h') {
    console.log(name === '--version' ? version : USAGE);
    return 0;
  }
  const [, load] = COMMANDS.get(name) ?? [];
  if (!load) {
    if (name)
      console.error(`There is no command ${quote(name)}. The nearest is "${nearest(name, [...COMMANDS.keys()])}".`);
    console.error(USAGE);
    return 2;
  }
  return (await load()).main(args);
}

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  // Refusals, bad flags and system errors carry a code and speak for themselves. Anything else is a bug.
  const explained = error instanceof Error && 'code' in error;
  console.error(explained ? `argmin: ${error.message}` : error);
  // Exit code 1 is kept for a gate that has failed.
  process.exitCode = 2;
}
