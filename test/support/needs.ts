import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function saySkipped(reason: string): undefined {
  process.stderr.write(`Skipped: the tests that need ${reason}.\n`);
}

/** The path of the first of these programs that is installed. Without one, tests skip and say so; in CI they fail. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path && process.env.ARGMIN_TEST_REQUIRE_TOOLS) throw new Error(`${names[0]} is required and not on PATH.`);
  return path ?? saySkipped(`${names[0]}, which is not on PATH`);
}

/** A folder of other people's real files, which the repository does not hold. Without it, tests skip and say so. */
export function findRealData(folder: string): string | undefined {
  const root = process.env.ARGMIN_TEST_DATA ?? fileURLToPath(new URL('../../../shared/data', import.meta.url));
  const path = join(root, folder);
  return existsSync(path)
    ? path
    : saySkipped(`the real files "${folder}" (ARGMIN_TEST_DATA names their parent folder)`);
}
