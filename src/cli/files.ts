import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import type { Readable } from 'node:stream';
import { badRequest, tooLarge } from '../errors.js';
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

/** Reads the named files, or standard input. They are named without their folders, as in an upload, unless two would clash. */
export async function readFiles(paths: string[], maxBytes: number): Promise<InputFile[]> {
  if (paths.length === 0 && process.stdin.isTTY) {
    throw badRequest('no-data', 'Name a file of losses, or pipe one in. "argmin run --help" lists the flags.');
  }
  const files: InputFile[] = [];
  const clash = new Set(paths.map((path) => basename(path))).size < paths.length;
  let room = maxBytes;
  for (const path of paths.length > 0 ? paths : ['-']) {
    const stream = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 });
    const bytes = await collect(stream, room, maxBytes).catch((error) =>
      Promise.reject(fileError(error, 'read', path)),
    );
    room -= bytes.length;
    files.push(path === '-' ? { bytes } : { name: clash ? path : basename(path), bytes });
  }
  return files;
}
