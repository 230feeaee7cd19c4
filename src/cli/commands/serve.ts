import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { buildApp } from '../../http/app.js';
import { readSettings } from '../../settings.js';

const USAGE = `Usage: argmin serve

Starts the service. It is set up through the environment: PORT, HOST, LOG_LEVEL and ARGMIN_THREADS.`;

function greeting(address: string): string {
  const example = relative('.', fileURLToPath(new URL('../../../../examples/losses.csv', import.meta.url)));
  return [
    `argmin is listening on ${address} (API docs at ${address}/docs). Try:`,
    `  curl -F 'file=@${example}' ${address}/v1/confidence-sets`,
  ].join('\n');
}

export async function main(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { help: { type: 'boolean', short: 'h' } } });
  if (values.help) {
    console.log(USAGE);
    return 0;
  }
  const settings = readSettings();
  const app = await buildApp(settings);
  try {
    // Standard output is kept for the JSON log.
    console.error(greeting(await app.listen({ host: settings.host, port: settings.port })));
  } catch (error) {
    await app.close();
    throw error;
  }
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => app.close());
  return 0;
}
