import { createRequire } from 'node:module';
import { join } from 'node:path';

const require = createRequire(import.meta.url);

export const version: string = require('#package').version;

/** The path of a file in dist/. Threads and the kernel load built files, even when their caller runs from source. */
export function builtFile(path: string): string {
  return require.resolve(`#dist/${path}`);
}

/** Bundling moves modules, so no file may be found by way of a module's own address. */
export function exampleFile(name: string): string {
  return join(require.resolve('#package'), '../examples', name);
}
