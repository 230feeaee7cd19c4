import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function saySkipped(reason: string): undefined {
  process.stderr.write(`Skipped: the tests that need ${reason}.\n`);
}

function missing(what: string, reason: string): undefined {
  if (process.env.ARGMIN_TEST_REQUIRE_TOOLS) throw new Error(`${what} is required and not on PATH.`);
  return saySkipped(reason);
}

function onPath(name: string): string[] {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .filter(existsSync);
}

/** The first Python that has these modules. */
export function findPython(...modules: string[]): string | undefined {
  const probe = `import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, ${JSON.stringify(modules)})))`;
  const what = `python3 with ${modules.join(', ')}`;
  return onPath('python3').find((python) => spawnSync(python, ['-c', probe]).status === 0) ?? missing(what, what);
}

/** The path of the first of these programs that is installed. Without one, tests skip and say so; in CI they fail. */
export function findProgram(...names: string[]): string | undefined {
  return names.flatMap(onPath)[0] ?? missing(names[0], `${names[0]}, which is not on PATH`);
}

/** A folder of other people's real files, which the repository does not hold. Without it, tests skip and say so. */
export function findRealData(folder: string): string | undefined {
  const root = process.env.ARGMIN_TEST_DATA ?? fileURLToPath(new URL('../../../shared/data', import.meta.url));
  const path = join(root, folder);
  return existsSync(path)
    ? path
    : saySkipped(`the real files "${folder}" (ARGMIN_TEST_DATA names their parent folder)`);
}
