// How a result leaves the command.
import { writeFile } from 'node:fs/promises';
import type { Result } from '../../../schemas/result.js';
import { type ResultType, render } from '../../report/render.js';
import type { Flags, OwnFlags } from '../arguments/flags.js';
import { fileError } from '../files.js';
import { print, printJson, say } from './print.js';
import { renderTable } from './table.js';
import { screenOf } from './terminal.js';

export const OUTPUT_FLAGS: OwnFlags = {
  '--json': { prints: 'application/json', about: 'Print the result as JSON: the same bytes as the service sends.' },
  '--markdown': { prints: 'text/markdown', about: 'Print a summary for a pull-request comment.' },
  '--csv': { prints: 'text/csv', about: 'Print a line of CSV for each model.' },
  '--all': { about: 'On a terminal, print a row for every model, as a pipe gets.' },
  '--explain': { about: 'Below the table, say what its columns mean and what the level promises.' },
  '--report': { value: 'FILE', about: 'Also write the HTML report to this file.' },
};

export interface Output {
  /** Absent for the table. */
  prints?: ResultType;
  explain: boolean;
  all: boolean;
  report?: string;
}

export function outputOf(flags: Flags): Output {
  const [explain, all] = ['--explain', '--all'].map((flag) => flags.all(flag).length > 0);
  return { prints: flags.prints, explain, all, report: flags.one('--report') };
}

async function printResult(result: Result, { prints, explain, all }: Output, named: string[]): Promise<void> {
  if (!prints) return print(renderTable(result, { screen: screenOf(), explain, all, named }));
  const { body } = await render(result, prints);
  // CSV has no place for warnings.
  if (prints === 'text/csv') for (const { message } of result.warnings) say(`Warning: ${message}`);
  return prints === 'application/json' ? printJson(body) : print(body);
}

/** `named` are models that flags name, which are always shown. */
export async function show(result: Result, output: Output, named: string[] = []): Promise<void> {
  await printResult(result, output, named);
  const { report } = output;
  if (!report) return;
  const { body } = await render(result, 'text/html');
  await writeFile(report, body).catch((error) => Promise.reject(fileError(error, 'write', report)));
}
