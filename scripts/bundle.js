// Replaces the built command and the threads' modules by bundles. Node takes longer to find and link the many small
// files of ours and of TypeBox than a small run takes. The library stays as tsc wrote it.
import { copyFileSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { root } from './fingerprint.js';

/** Built together, so that the modules that one thread loads share their state. Nothing unbundled imports these. */
const ENTRIES = ['cli/main.js', 'pool/engine-tasks.js', 'input/read-task.js', 'http/requests/overflow-task.js'];

/** The packages that every run loads, each with the name of its licence. */
const INLINED = { typebox: 'license', 'fastest-levenshtein': 'LICENSE.md' };

/**
 * esbuild gives a file to each set of lazy imports that shares some code, and so cuts what a command always loads into
 * fifty. This has each lazy import name the command too, which is loaded by then. All that code is then one file.
 */
function keepTogether(command) {
  return {
    name: 'keep-together',
    setup(plugin) {
      plugin.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
        kind === 'dynamic-import' ? { path: resolve(resolveDir, path), namespace: 'lazy' } : undefined,
      );
      plugin.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
        contents: `import ${JSON.stringify(command)}; export * from ${JSON.stringify(path)};`,
        resolveDir: root,
      }));
    },
  };
}

export async function bundle() {
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const external = Object.keys(dependencies).filter((name) => !(name in INLINED));
  const common = {
    absWorkingDir: root,
    outbase: 'dist/src',
    outdir: 'dist/src',
    allowOverwrite: true,
    chunkNames: 'bundled/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external,
    // Names and lines stay, for the sake of stack traces.
    minifySyntax: true,
    logLevel: 'warning',
  };
  // The one command whose start a person waits for has a bundle of its own, which shares no state with main.js.
  const run = join(root, 'dist/src/cli/commands/run.js');
  await build({ ...common, entryPoints: [run], plugins: [keepTogether(run)] });
  const entryPoints = ENTRIES.map((entry) => `dist/src/${entry}`);
  await build({ ...common, entryPoints, external: [...external, './commands/run.js'] });
  for (const [name, licence] of Object.entries(INLINED)) {
    copyFileSync(join(root, 'node_modules', name, licence), join(root, `dist/src/bundled/${name}-license`));
  }
}
