import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import type { Limits } from '../engine/question/limits.js';
import { badRequest, tooLarge } from '../errors.js';
import { checkFileCount, isNamedAsOther } from '../input/files/names.js';
import type { InputFile } from '../input/submission.js';
import { count, quote } from '../wording.js';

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
  /** Its name shows that it holds no results, so only that is passed on, to be listed as skipped. */
  isOther?: boolean;
}

/** Every file below a folder, in the order of their names. Links to folders are not followed. */
async function* walk(path: string, name: string): AsyncGenerator<Found> {
  const entries = await readdir(path, { withFileTypes: true });
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const found = { path: join(path, entry.name), name: `${name}/${entry.name}` };
    if (isNamedAsOther(entry.name) && (!entry.isDirectory() || isNamedAsOther(`${entry.name}/_`)))
      yield { ...found, isOther: true };
    else if (entry.isDirectory()) yield* walk(found.path, found.name);
    else if (entry.isFile() || (await stat(found.path).catch(() => undefined))?.isFile()) yield found;
  }
}

/** Files are named without their folders, as in an upload, unless two would clash. Those in a folder keep their paths. */
async function listFiles(paths: string[], limits: Limits): Promise<Found[]> {
  const nameOf = (path: string): string => basename(resolve(path));
  const clash = new Set(paths.map(nameOf)).size < paths.length;
  const found: Found[] = [];
  for (const path of paths) {
    const name = clash ? path.replace(/\/+$/, '') : nameOf(path);
    if (path === '-' || !(await stat(path).catch(() => undefined))?.isDirectory()) {
      found.push(path === '-' ? { path } : { path, name });
      continue;
    }
    const before = found.length;
    try {
      for await (const file of walk(path, name)) checkFileCount(found.push(file), limits);
    } catch (error) {
      throw fileError(error, 'read', (error as NodeJS.ErrnoException).path ?? path);
    }
    if (found.slice(before).every(({ isOther }) => isOther))
      throw badRequest('no-data', `The folder ${quote(path)} holds no results.`);
  }
  return found;
}

/** Reads the named files and folders, or standard input. */
export async function readFiles(paths: string[], limits: Limits): Promise<InputFile[]> {
  if (paths.length === 0 && process.stdin.isTTY) {
    throw badRequest('no-data', 'Name a file of losses, or pipe one in. "argmin run --help" lists the flags.');
  }
  const files: InputFile[] = [];
  let room = limits.maxBytes;
  for (const { path, name, isOther } of await listFiles(paths.length > 0 ? paths : ['-'], limits)) {
    const open = (): Readable => (path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 }));
    const bytes = isOther
      ? new Uint8Array(0)
      : await collect(open(), room, limits.maxBytes).catch((error) => Promise.reject(fileError(error, 'read', path)));
    room -= bytes.length;
    files.push({ name, bytes });
  }
  return files;
}
