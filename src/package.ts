import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export const version: string = require('#package').version;

/** The path of a file in dist/. Threads and the kernel load built files, even when their caller runs from source. */
export function builtFile(path: string): string {
  return require.resolve(`#dist/${path}`);
}
