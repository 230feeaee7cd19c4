// One race on a file at a time. The system must drop the lock with its process, however that ends. Node has no such
// lock, so this borrows SQLite's, on an empty file beside the values.
import { closeSync, openSync, realpathSync, rmSync } from 'node:fs';
import Database from 'libsql';
import { ArgminError } from '../../errors.js';
import { quote } from '../../wording.js';
import { identityOf } from '../files.js';
import { say } from '../output/print.js';

function take(lockPath: string): () => void {
  // Held open to the end: closing any descriptor of a file drops its locks.
  const descriptor = openSync(lockPath, 'a');
  const database = new Database(lockPath, { timeout: 0 });
  database.exec('PRAGMA journal_mode = OFF; BEGIN IMMEDIATE');
  const release = (): void => {
    database.close();
    closeSync(descriptor);
  };
  // A race that ended meanwhile has removed the file that this lock is on.
  if (identityOf(descriptor) !== identityOf(lockPath)) {
    release();
    return take(lockPath);
  }
  return () => {
    try {
      rmSync(lockPath);
    } catch {
      // Windows removes no file that is open. One that stays does no harm.
    }
    release();
  };
}

/** Locks a file that exists, and gives the function that unlocks it. */
export function lock(path: string): () => void {
  try {
    return take(`${realpathSync.native(path)}.argmin-lock`);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'SQLITE_BUSY')
      throw new ArgminError(
        409,
        'values-in-use',
        `Another race is running on ${quote(path)}. Wait for it, or stop it.`,
      );
    say(`Warning: ${quote(path)} cannot be locked (${message}). Run one race on it at a time.`);
    return () => {};
  }
}
