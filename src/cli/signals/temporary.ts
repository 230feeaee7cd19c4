import { mkdirSync, rmSync } from 'node:fs';
import { finished } from 'node:stream';

/** Makes a folder that goes with the process. One that exists is refused, so nothing of anyone's is erased. */
export function makeTemporaryFolder(path: string): void {
  mkdirSync(path, { mode: 0o700 });
  process.once('exit', () => rmSync(path, { recursive: true, force: true }));
}

/** A pipe closes however the program at its other end dies, on every system. */
export function stopWithInput(): void {
  finished(process.stdin.resume(), { writable: false }, () => process.emit('SIGTERM', 'SIGTERM'));
}
