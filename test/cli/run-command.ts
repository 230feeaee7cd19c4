import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { builtFile } from '../../src/package.js';

export const MAIN = builtFile('src/cli/main.js');

/** Runs a program to its end, without blocking a service that lives in this process. */
export async function execute(program: string, args: string[], { input = '', env = {}, cwd = undefined } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  // It may end without reading its input.
  child.stdin.on('error', () => {}).end(input);
  const [code] = await once(child, 'close');
  return { code, ...output };
}

export const argminRun = (args: string[], options = {}) => execute(process.execPath, [MAIN, 'run', ...args], options);

/** A folder that goes when the file's tests are over. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'argmin-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
