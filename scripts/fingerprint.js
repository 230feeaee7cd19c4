import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

function filesUnder(path) {
  if (!statSync(join(root, path)).isDirectory()) return [path];
  return readdirSync(join(root, path))
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** A note of what a step was made from, so that the step is repeated only when its inputs change. */
function stamp(file, inputs) {
  const path = join(root, file);
  const hash = createHash('sha256');
  for (const input of inputs.flatMap(filesUnder)) hash.update(input).update(readFileSync(join(root, input)));
  const digest = hash.digest('hex');
  return { path, digest, fresh: existsSync(path) && readFileSync(path, 'utf8') === digest };
}

export const installStamp = () => stamp('node_modules/.installed-from', ['package-lock.json']);

export const buildStamp = () =>
  stamp('dist/.built-from', [
    'src',
    'schemas',
    'scripts/build.js',
    'scripts/bundle.js',
    'package.json',
    'tsconfig.json',
  ]);
