// npm run bench [-- SUITE... --kills=N --only=PATTERN]: runs the named files of bench/suites, or the default ones, one after another.

import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';

const DEFAULT_SUITES = ['release', 'load', 'requests', 'methods', 'scale', 'traffic'];

const known = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.ts$/, ''));
const { positionals: named, values: flags } = parseArgs({
  allowPositionals: true,
  options: { kills: { type: 'string' }, only: { type: 'string' } },
});
const suites = named.includes('all') ? known : named.length > 0 ? named : DEFAULT_SUITES;
const unknown = suites.find((suite) => !known.includes(suite));
if (unknown) {
  console.error(`There is no suite "${unknown}". Choose from: all, ${known.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const suite of suites) {
  console.log(`\n== ${suite}`);
  const { run }: { run(given: typeof flags): Promise<void> } = await import(`./suites/${suite}.js`);
  await run(flags);
}
