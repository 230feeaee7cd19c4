import { crc32 } from 'node:zlib';
import type { Budget } from '../budget.js';
import { inflateRaw } from './inflate.js';
import { unzstd } from './zstd.js';

// The unzippers among our dependencies neither check an entry's CRC nor stop at a size, so they pass damaged numbers
// on and inflate whatever they are given.

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const DIRECTORY_ENTRY = 0x02014b50;
const ZIP64_LOCATOR = 0x07064b50;
const IN_ZIP64 = 0xffffffff;
/** More than a log of a million samples and epochs has. */
const MOST_ENTRIES = 2 ** 21;
const [UTF8_NAME, FILE_TYPE, SYMBOLIC_LINK] = [0x800, 0o170000, 0o120000];
const [STORED, DEFLATE, ZSTD] = [0, 8, 93];

export interface ZipEntry {
  /** As UTF-8, which the names in a document are. */
  name: string;
  rawName: Buffer;
  isMarked: boolean;
  /** A symbolic link, whose content is its target. */
  isLink: boolean;
  read(budget: Budget): Buffer;
}

/** An entry's size, stored size and position. Some writers put even small ones in the Zip64 extra field. */
function extentOf(bytes: Buffer, entry: number, extra: number): number[] {
  const fields = [24, 20, 42].map((offset) => bytes.readUInt32LE(entry + offset));
  if (!fields.includes(IN_ZIP64)) return fields;
  let at = extra;
  while (bytes.readUInt16LE(at) !== 1) at += 4 + bytes.readUInt16LE(at + 2);
  let taken = 0;
  return fields.map((field) => (field === IN_ZIP64 ? Number(bytes.readBigUInt64LE(at + 4 + 8 * taken++)) : field));
}

function readEntry(bytes: Buffer, entry: number, extra: number, budget: Budget): Buffer {
  const [size, storedSize, header] = extentOf(bytes, entry, extra);
  const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
  const stored = bytes.subarray(start, start + storedSize);
  const method = bytes.readUInt16LE(entry + 10);
  if (bytes.readUInt16LE(entry + 8) & 1) throw new Error('it needs a password');
  if (![STORED, DEFLATE, ZSTD].includes(method))
    throw new Error(`it is packed by method ${method}, not deflate or zstd`);
  if (method !== DEFLATE) budget.spendBytes(method === STORED ? stored.length : size);
  const content =
    method === STORED ? stored : method === ZSTD ? unzstd(stored, size) : inflateRaw(stored, size, budget);
  if (crc32(content) !== bytes.readUInt32LE(entry + 16)) throw new Error('a part fails its checksum');
  return content;
}

/** A name has no checksum, but it is stored twice. A flipped bit could make a table look like a folder or a picture. */
function checkName(bytes: Buffer, entry: number, extra: number): void {
  const [, , header] = extentOf(bytes, entry, extra);
  const [listed, own] = [
    bytes.subarray(entry + 46, extra),
    bytes.subarray(header + 30, header + 30 + bytes.readUInt16LE(header + 26)),
  ];
  // Some writers spell separators, or letters outside ASCII, in two ways.
  const outline = (name: Buffer): string =>
    name
      .toString('latin1')
      .replace(/\\/g, '/')
      .replace(/[\x80-\xff]+/g, '?');
  if (!listed.equals(own) && outline(listed) !== outline(own))
    throw new Error('its directory names another file than it holds');
}

export function listZip(bytes: Buffer): ZipEntry[] {
  const end = bytes.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0 || end + 22 > bytes.length) throw new Error('its directory is missing');
  const end64 =
    end >= 20 && bytes.readUInt32LE(end - 20) === ZIP64_LOCATOR ? Number(bytes.readBigUInt64LE(end - 12)) : undefined;
  const [stated, first] =
    end64 === undefined
      ? [bytes.readUInt16LE(end + 10), bytes.readUInt32LE(end + 16)]
      : [32, 48].map((offset) => Number(bytes.readBigUInt64LE(end64 + offset)));
  const entries: ZipEntry[] = [];
  let at = first;
  while (bytes.readUInt32LE(at) === DIRECTORY_ENTRY && entries.length < MOST_ENTRIES) {
    const entry = at;
    const extra = entry + 46 + bytes.readUInt16LE(entry + 28);
    const rawName = bytes.subarray(entry + 46, extra);
    checkName(bytes, entry, extra);
    entries.push({
      name: String(rawName),
      rawName,
      isMarked: (bytes.readUInt16LE(entry + 8) & UTF8_NAME) !== 0,
      isLink: (bytes.readUInt16LE(entry + 40) & FILE_TYPE) === SYMBOLIC_LINK,
      read: (budget) => readEntry(bytes, entry, extra, budget),
    });
    at = extra + bytes.readUInt16LE(entry + 30) + bytes.readUInt16LE(entry + 32);
  }
  // Without Zip64, some writers let the count wrap round, and others stop it at its largest.
  const isCounted = (entries.length - stated) % 2 ** 16 === 0 || (stated === 0xffff && entries.length > stated);
  if (at !== (end64 ?? end) || !isCounted) throw new Error('its directory does not list all of its files');
  return entries;
}
