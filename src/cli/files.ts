import { type BigIntStats, createReadStream, fstatSync, statSync } from 'node:fs';
import { readdir, readlink, realpath, stat } from 'node:fs/promises';
import { basename, join, resolve, sep } from 'node:path';
import type { Readable } from 'node:stream';
import type { Limits } from '../engine/question/limits.js';
import { badData, badRequest, tooLarge } from '../errors.js';
import { checkFileCount, isLitter } from '../input/files/names.js';
import { Selection } from '../input/files/selection.js';
import type { InputFile } from '../input/submission.js';
import { count, quote } from '../wording.js';

const FOLDERS_PER_FILE = 10;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Puts a failure of the file system in words that name the file. */
export function fileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  const { syscall, code = '', message } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  return badRequest('file-error', `Cannot ${action} ${quote(path)}: ${CAUSES[code] ?? message}.`);
}

/** Runs an action that writes to a file, or opens it for that. */
export function writing<Value>(path: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

/** The same for all names and links of one file. Absent for a pipe or a device, and for what is not there. */
export function identityOf(file: string | number): string | undefined {
  try {
    const stats: BigIntStats =
      typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Refuses a report that would be written over an input, which is a path or the descriptor of standard input. */
export function checkReport(report: string | undefined, inputs: (string | 0)[]): void {
  const target = report && identityOf(report);
  const input = target ? inputs.find((file) => identityOf(file) === target) : undefined;
  if (input === undefined) return;
  const name = input === 0 ? 'the file on standard input' : `the input ${quote(input)}`;
  throw badRequest('invalid-option', `--report would overwrite ${name}. Name another file for the report.`);
}

/** Files are streamed, because a pipe does not tell its size beforehand. */
async function collect(stream: Readable, room: number, maxBytes: number): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of stream) {
    length += chunk.length;
    if (length > room) {
      throw tooLarge(
        'request-too-large',
        `The input is over the limit of ${count(maxBytes, 'byte')} (ARGMIN_MAX_BYTES).`,
      );
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

interface Found {
  path: string;
  name?: string;
  /** It is not to be read, so only its name is passed on, to be listed as left out. */
  isOther?: boolean;
}

/**
 * Everything below a folder, in the order of the names. Links are followed, but for one back to a folder `above`. Folders
 * count towards the limit too, since links can multiply them.
 */
async function* walk(
  path: string,
  name: string,
  selection: Selection,
  above: string[],
): AsyncGenerator<Found | undefined> {
  const real = await realpath(path);
  if (above.some((folder) => `${folder}${sep}`.startsWith(real.endsWith(sep) ? real : real + sep))) {
    yield { path, name, isOther: true };
    return;
  }
  yield;
  const entries = await readdir(path, { withFileTypes: true });
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const found = { path: join(path, entry.name), name: `${name}/${entry.name}` };
    const kind = entry.isSymbolicLink() ? await stat(found.path).catch(() => undefined) : entry;
    if (!kind && selection.wouldMiss(found.name)) {
      const detail = `${quote(found.path)} is a link to ${quote(await readlink(found.path))}, which cannot be reached, and it may be a model's results. Mend the link, or remove it.`;
      throw badData('broken-link', detail, { file: found.name });
    }
    if (kind?.isDirectory() && !isLitter(entry.name)) yield* walk(found.path, found.name, selection, [...above, real]);
    else yield { ...found, isOther: !(kind?.isFile() && selection.opens(found.name)) };
  }
}

/**
 * Files are named without their folders, as in an upload, unless two would clash or a pattern may speak of those. Files
 * in a folder keep their paths.
 */
async function listFiles(paths: string[], selection: Selection, limits: Limits): Promise<Found[]> {
  const nameOf = (path: string): string => basename(resolve(path));
  const clash = new Set(paths.map(nameOf)).size < paths.length;
  const found: Found[] = [];
  let seen = 0;
  for (const path of paths) {
    const isAsTyped = clash || (selection.pattern && basename(path) === nameOf(path));
    const name = isAsTyped ? path.replace(/\/+$/, '') : nameOf(path);
    if (path === '-' || !(await stat(path).catch(() => undefined))?.isDirectory()) {
      found.push(path === '-' ? { path } : { path, name });
      continue;
    }
    const before = found.length;
    try {
      for await (const file of walk(path, name, selection, [])) {
        checkFileCount(file ? found.push(file) : ++seen / FOLDERS_PER_FILE, limits);
      }
    } catch (error) {
      throw fileError(error, 'read', (error as NodeJS.ErrnoException).path ?? path);
    }
    if (found.slice(before).every(({ isOther }) => isOther) && (!selection.pattern || found.length === before))
      throw badRequest('no-data', `The folder ${quote(path)} holds no results.`);
  }
  return found;
}

/** Reads the named files and folders, or standard input. None of them may be the `report` that is to be written. */
export async function readFiles(
  paths: string[],
  filePattern: string | undefined,
  limits: Limits,
  report?: string,
): Promise<InputFile[]> {
  if (paths.length === 0 && process.stdin.isTTY) {
    throw badRequest('no-data', 'Name a file of losses, or pipe one in. "argmin run --help" lists the flags.');
  }
  const files: InputFile[] = [];
  let room = limits.maxBytes;
  const listed = await listFiles(paths.length > 0 ? paths : ['-'], new Selection(filePattern), limits);
  const inputs = listed.filter(({ isOther }) => !isOther).map(({ path }) => (path === '-' ? 0 : path));
  checkReport(report, inputs);
  for (const { path, name, isOther } of listed) {
    const open = (): Readable => (path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 }));
    const bytes = isOther
      ? new Uint8Array(0)
      : await collect(open(), room, limits.maxBytes).catch((error) => Promise.reject(fileError(error, 'read', path)));
    room -= bytes.length;
    files.push({ name, bytes });
  }
  return files;
}
