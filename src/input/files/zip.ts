import { crc32 } from 'node:zlib';
import type { Budget } from '../budget.js';
import { inflateRaw, unzstd } from './inflate.js';

// The unzippers among our dependencies neither check an entry's CRC nor stop at a size, so they pass damaged numbers
// on and inflate whatever they are given.

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64 = 0xffffffff;
/** More than a log of a million samples and epochs has. */
const MOST_ENTRIES = 2 ** 21;
const [STORED, DEFLATE, ZSTD] = [0, 8, 93];

export interface ZipEntry {
  name: string;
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
  if (method === STORED) budget.spendBytes(stored.length);
  const content = method === STORED ? stored : (method === ZSTD ? unzstd : inflateRaw)(stored, size, budget);
  if (crc32(content) !== bytes.readUInt32LE(entry + 16)) throw new Error('a part fails its checksum');
  return content;
}

export function listZip(bytes: Buffer): ZipEntry[] {
  const end = bytes.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0 || end + 22 > bytes.length) throw new Error('its directory is missing');
  const first = bytes.readUInt32LE(end + 16);
  let at = first === IN_ZIP64 ? Number(bytes.readBigUInt64LE(Number(bytes.readBigUInt64LE(end - 12)) + 48)) : first;
  const entries: ZipEntry[] = [];
  while (bytes.readUInt32LE(at) === DIRECTORY_ENTRY && entries.length < MOST_ENTRIES) {
    const entry = at;
    const extra = entry + 46 + bytes.readUInt16LE(entry + 28);
    const name = bytes.toString('utf8', entry + 46, extra);
    entries.push({ name, read: (budget) => readEntry(bytes, entry, extra, budget) });
    at = extra + bytes.readUInt16LE(entry + 30) + bytes.readUInt16LE(entry + 32);
  }
  return entries;
}
