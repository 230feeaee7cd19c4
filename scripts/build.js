// Builds dist/: the TypeScript, the WebAssembly kernel, and the files that pages are made from.

import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './bundle.js';
import { buildStamp, root } from './fingerprint.js';

function run(tool, args) {
  execFileSync(process.execPath, [join(root, 'node_modules', tool), ...args], { cwd: root, stdio: ['ignore', 2, 2] });
}

const built = buildStamp();
rmSync(join(root, 'dist'), { recursive: true, force: true });
// `npm run typecheck` checks the types.
run('typescript/bin/tsc', ['--project', 'tsconfig.build.json', '--noCheck']);
run('assemblyscript/bin/asc.js', [
  'src/engine/kernel/assembly/index.ts',
  ...['--outFile', 'dist/kernel.wasm', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort=', '-O3', '--noAssert'],
  // These two warn about 64-bit targets and about passing vectors to JavaScript. The kernel does neither.
  ...['--disableWarning', '201', '--disableWarning', '112'],
]);
cpSync(join(root, 'src'), join(root, 'dist/src'), { recursive: true, filter: (path) => !/\.c?ts$/.test(path) });
await bundle();
chmodSync(join(root, 'dist/src/cli/main.js'), 0o755);
writeFileSync(built.path, built.digest);
