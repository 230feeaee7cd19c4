// What an archive holds, whichever its format.
import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import type { Budget } from '../budget.js';
import { type Context, doubt } from '../context.js';
import { decoderFor, likelyEncodings } from '../formats/shared/encoding.js';
import { describeFile } from '../tables/table.js';
import { checkFileCount } from './names.js';

/** An entry as it is stored. One with neither content nor a target is a device, a pipe or the like. */
export interface Entry {
  name: Buffer;
  /** The archive says that its name is UTF-8. */
  isMarked?: boolean;
  read?(budget: Budget): Buffer;
  /** A hard link's is a path from the top, and a symbolic link's is one from its own folder. */
  link?: { target: Buffer; isHard: boolean };
}

/** A file, under its own name or that of a link to it. */
export interface Member {
  name: string;
  read?(budget: Budget): Buffer;
  /** Where a link points, if that is not in the archive. */
  lostTarget?: string;
}

const MOST_HOPS = 16;

/** Names that are all valid UTF-8 are that, marked or not: macOS and tar do not mark theirs. */
function decoderOf(entries: Entry[], archive: string | undefined, context: Context): (name: Buffer) => string {
  const unmarked = entries.flatMap(({ name, isMarked }) => (isMarked ? [] : name));
  if (unmarked.every((name) => isUtf8(name))) return String;
  const { encoding } = context.options;
  const decoder = decoderFor(encoding ?? 'windows-1252');
  const decode = (name: Buffer): string => decoder.decode(name, { stream: true }) + decoder.decode();
  try {
    if (encoding !== undefined && unmarked.every(decode)) return decode;
  } catch {
    // The option may be meant for the files' content.
  }
  const likely = likelyEncodings(Buffer.concat(unmarked));
  const message =
    `${describeFile(archive)} has names that are not ${encoding ?? 'UTF-8'}, and they were read as Latin-1. ` +
    `If they look wrong, set encoding, such as ${likely.filter((name) => name !== 'windows-1252').join(' or ')}.`;
  const mends = likely.map((label) => ({ encoding: label }));
  doubt(context, 'guessed-encoding', message, mends);
  return (name) => name.toString('latin1');
}

/** The files of an archive. Links are followed within it, and those to a folder above them are only named. */
export function membersOf(entries: Entry[], archive: string | undefined, context: Context): Member[] {
  const decode = decoderOf(entries, archive, context);
  const named = entries.map(({ name: bytes, isMarked, read, link }) => {
    const [name, text] = [bytes, link?.target].map((raw) => raw && (isMarked ? String(raw) : decode(raw)));
    const target = text && posix.join(link?.isHard || text.startsWith('/') ? '.' : posix.dirname(name as string), text);
    return { name: (name as string).replace(/^\.\//, ''), read, text, target: target?.replace(/\/$/, '') };
  });
  if (named.every(({ text }) => text === undefined)) return named;

  type Named = (typeof named)[number];
  /** Each file under its own path, and under that of every folder above it. */
  const below = new Map<string, Named[]>();
  for (const entry of named) {
    for (let path = posix.join('.', entry.name); !/^[./]$/.test(path); path = posix.dirname(path)) {
      (below.get(path) ?? below.set(path, []).get(path))?.push(entry);
    }
  }
  const members: Member[] = [];
  const add = (member: Member): void => checkFileCount(members.push(member), context.budget.limits);
  function follow(entry: Named, name: string, passed: Named[]): void {
    const { read, text, target = '' } = entry;
    const found = below.get(target)?.filter((other) => other !== entry);
    if (text === undefined) add({ name, read });
    else if (target === '.' || entry.name.startsWith(`${target}/`)) add({ name });
    else if (!found?.length || passed.includes(entry) || passed.length === MOST_HOPS) add({ name, lostTarget: text });
    else
      for (const other of found)
        follow(other, name + posix.join('.', other.name).slice(target.length), [...passed, entry]);
  }
  for (const entry of named) follow(entry, entry.name, []);
  return members;
}
