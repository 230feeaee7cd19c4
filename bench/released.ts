// The last release, built beside this checkout as the baseline.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const RELEASE = 'a2edc83';

/** The path of its command. It is built from this repository's history, once. */
export function releasedMain(): string {
  const folder = join(tmpdir(), `argmin-${RELEASE}-${process.getuid?.() ?? 0}`);
  if (!existsSync(join(folder, 'package.json'))) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const cwd = fileURLToPath(new URL('..', import.meta.url));
    const input = execFileSync('git', ['archive', RELEASE], { cwd, maxBuffer: 2 ** 28 });
    execFileSync('tar', ['-x', '-C', folder], { input });
  }
  execFileSync(process.execPath, ['scripts/setup.js'], { cwd: folder, stdio: 'inherit' });
  return join(folder, 'dist/src/cli/main.js');
}
