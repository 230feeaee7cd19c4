import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { builtFile } from '../../src/package.js';
import { execute } from '../support/execute.js';

export const MAIN = builtFile('src/cli/main.js');

export const argminRun = (args: string[], options = {}) => execute(process.execPath, [MAIN, 'run', ...args], options);

/** A folder that goes when the file's tests are over. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'argmin-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
