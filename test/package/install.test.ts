import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../cli/run-command.js';
import { EXAMPLE_HEADLINE, EXAMPLE_SET } from '../report/results.js';
import { apiAt, until } from '../support/api.js';
import { execute } from '../support/execute.js';
import { findProgram } from '../support/needs.js';

const INSTALL_MS = 900_000;
const EXAMPLE = 'node_modules/argmin-service/examples/losses.csv';
const checkout = fileURLToPath(new URL('../..', import.meta.url));
const scratch = scratchFolder();

/** Under a git hook these would point git at the checkout. */
const env = { GIT_DIR: undefined, GIT_INDEX_FILE: undefined, GIT_WORK_TREE: undefined };

async function succeed(cwd: string, program: string, ...args: string[]): Promise<string> {
  const { code, stdout, stderr } = await execute(program, args, { cwd, env });
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

/** The checkout as it is now, unbuilt. Packing rebuilds dist/, which the other tests are running from. */
function copyOfCheckout(name: string): string {
  const made = ['.git', 'node_modules', 'dist', '.argmin-data'];
  const copy = join(scratch, name);
  cpSync(checkout, copy, { recursive: true, filter: (path) => !made.includes(relative(checkout, path)) });
  return copy;
}

async function tarball(): Promise<string> {
  const copy = copyOfCheckout('packed');
  symlinkSync(join(checkout, 'node_modules'), join(copy, 'node_modules'));
  return join(copy, (await succeed(copy, 'npm', 'pack', '--silent')).trim().split('\n').at(-1));
}

async function gitUrl(name = 'repository'): Promise<string> {
  const copy = copyOfCheckout(name);
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  await succeed(copy, 'git', 'init');
  await succeed(copy, 'git', 'add', '.');
  await succeed(copy, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--message', 'All');
  return `git+${pathToFileURL(copy)}`;
}

/** Also fails on any package that asks for a newer Node than this one. */
async function install(cwd: string, ...args: string[]): Promise<void> {
  const run = (cache: string) =>
    succeed(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--engine-strict', cache, ...args);
  await run('--prefer-offline').catch((error) =>
    // The cache can know one package's new release, and not yet that of another which it needs.
    error.message.includes('ETARGET') ? run('--prefer-online') : Promise.reject(error),
  );
}

const USE = `
import { ArgminClient, ArgminError, confidenceSet, type Result } from 'argmin-service';

const losses = { good: [1, 2, 1, 2, 1, 2], bad: [5, 7, 6, 9, 6, 7] };
const local: Result = confidenceSet({ losses, alpha: 0.1 });
const remote = await new ArgminClient({ url: 'SERVICE' }).confidenceSet({ losses, alpha: 0.1 });
let code = '';
try {
  // @ts-expect-error
  confidenceSet({ losses, method: 'best' });
} catch (error) {
  if (error instanceof ArgminError) code = error.code;
}
console.log(local.confidenceSet, remote.confidenceSet, code, Object.keys(await import('argmin-service')).join());
`;

for (const [name, source, needsGit] of [
  ['npm-pack', tarball, false],
  ['git-url', gitUrl, true],
] as const) {
  describe.skipIf(needsGit && !findProgram('git'))(`installed from ${name}`, () => {
    const cwd = join(scratch, name);
    const argmin = join(cwd, 'node_modules/.bin/argmin');

    beforeAll(async () => {
      mkdirSync(cwd);
      writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
      await install(cwd, await source());
    }, INSTALL_MS);

    async function serve(): Promise<string> {
      const child = spawn(argmin, ['serve'], { cwd, env: { ...process.env, PORT: '0', LOG_LEVEL: 'silent' } });
      const closed = once(child, 'close');
      onTestFinished(async () => void (child.kill() && (await closed)));
      let said = '';
      child.stderr.on('data', (text) => {
        said += text;
      });
      return until(() => {
        expect(child.exitCode, said).toBeNull();
        return /listening on (\S+)\s/.exec(said)?.[1];
      });
    }

    test('holds no sources or tests, and argmin run works', async () => {
      const held = readdirSync(join(cwd, 'node_modules/argmin-service'));
      expect(held.filter((entry) => ['src', 'test', 'bench', 'studies'].includes(entry))).toEqual([]);
      expect(await succeed(cwd, argmin, 'run', EXAMPLE, '--report', 'report.html')).toContain(EXAMPLE_HEADLINE);
    });

    test('argmin serve gives its pages and runs a job, and the typed library agrees with it', async () => {
      const api = apiAt(await serve());
      expect((await api.get('/')).text).toContain('Try the example');
      expect((await api.get('/docs')).text).toContain('swagger-ui');
      const job = await api.ended(await api.submit((await api.get('/examples/losses.csv')).text));
      expect(job.result.confidenceSet).toEqual(EXAMPLE_SET);

      writeFileSync(join(cwd, 'use.ts'), USE.replace('SERVICE', api.url));
      const tsc = join(checkout, 'node_modules/typescript/bin/tsc');
      const flags = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2023'];
      await succeed(cwd, process.execPath, tsc, ...flags, 'use.ts');
      expect((await execute(process.execPath, ['use.js'], { cwd, env: { FORCE_COLOR: '0' } })).stdout).toBe(
        "[ 'good' ] [ 'good' ] invalid-option ArgminClient,ArgminError,confidenceSet,race\n",
      );
    });
  });
}

test.skipIf(!findProgram('git'))(
  "a global install from a git URL runs the README's example",
  async () => {
    const prefix = join(scratch, 'global');
    await install(scratch, '--global', '--prefix', prefix, await gitUrl('global-repository'));
    const argmin = join(prefix, 'bin/argmin');
    expect(await succeed(checkout, argmin, 'run', 'examples/losses.csv')).toContain(EXAMPLE_HEADLINE);
  },
  INSTALL_MS,
);
