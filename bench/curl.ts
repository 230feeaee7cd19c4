import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

export function inputFile(content: string | Uint8Array): { path: string; megabytes: number; remove(): void } {
  const folder = mkdtempSync(join(tmpdir(), 'argmin-bench-'));
  const path = join(folder, 'losses');
  writeFileSync(path, content);
  return { path, megabytes: Math.round(statSync(path).size / 1e6), remove: () => rmSync(folder, { recursive: true }) };
}

/** Posts from another process, so that a large upload does not hold up what this one is timing. */
export async function curl(url: string, args: string[], query = '') {
  const all = ['-sS', '--noproxy', '*', ...args, `${url}/v1/confidence-sets?${query}`];
  const { stdout } = await promisify(execFile)('curl', all, { maxBuffer: 2 ** 26 });
  return { json: JSON.parse(stdout) };
}
