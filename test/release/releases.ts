import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import * as a2edc83 from './a2edc83.js';
import * as a7b0149 from './a7b0149.js';

/**
 * What each released commit was asked: REQUESTS as forms, other CALLS as method, path and headers, COMMANDS, and the
 * JOBS in its stores. A job was sent with its name for an idempotency key, and one that succeeded `says` things.
 */
export const RELEASES = Object.entries({ a7b0149, a2edc83 }).map(([commit, asked]) => {
  const fixture = (name: string) => new URL(`fixtures/${commit}/${name}`, import.meta.url);
  return { commit, ...asked, fixture, unpacked: (name: string) => gunzipSync(readFileSync(fixture(`${name}.gz`))) };
});
