// Replaces the built command and the threads' modules by bundles. Node takes longer to find and link the many small
// files of ours and of TypeBox than a small run takes. The library stays as tsc wrote it.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from './fingerprint.js';

/** Built together, so that the modules that one thread loads share their state. Nothing unbundled imports these. */
const ENTRIES = ['cli/main.js', 'pool/engine-tasks.js', 'input/read-task.js', 'http/requests/overflow-task.js'];

/** The packages that every run loads, each with the name of its licence. */
const INLINED = { typebox: 'license', 'fastest-levenshtein': 'LICENSE.md' };

export function bundle() {
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  buildSync({
    absWorkingDir: root,
    entryPoints: ENTRIES.map((entry) => `dist/src/${entry}`),
    outbase: 'dist/src',
    outdir: 'dist/src',
    allowOverwrite: true,
    chunkNames: 'bundled/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: Object.keys(dependencies).filter((name) => !(name in INLINED)),
    // Names and lines stay, for the sake of stack traces.
    minifySyntax: true,
    logLevel: 'warning',
  });
  for (const [name, licence] of Object.entries(INLINED)) {
    copyFileSync(join(root, 'node_modules', name, licence), join(root, `dist/src/bundled/${name}-license`));
  }
}
