// POSIX ustar, with the long names of pax and GNU. Each header's checksum and each file's length are checked.
import type { Budget } from '../budget.js';
import type { Entry } from './members.js';

const BLOCK = 512;
const LONGEST_PAX = 1 << 16;

function fieldAt(bytes: Buffer, start: number, length: number): Buffer {
  const field = bytes.subarray(start, start + length);
  return field.includes(0) ? field.subarray(0, field.indexOf(0)) : field;
}

/** The checksum counts its own field as blanks. */
function checkHeader(header: Buffer): void {
  const sum = header.reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 0x20 : byte), 0);
  if (sum !== Number.parseInt(String(fieldAt(header, 148, 8)), 8)) throw new Error('a header fails its checksum');
}

function paxField(content: Buffer, key: string): Buffer | undefined {
  const found = new RegExp(`(?:^|\\n)\\d+ ${key}=([^\\n]*)\\n`).exec(content.toString('latin1', 0, LONGEST_PAX));
  return found ? Buffer.from(found[1], 'latin1') : undefined;
}

function nameIn(header: Buffer): Buffer {
  // GNU's own format keeps times where ustar has the folders.
  const folders = fieldAt(header, 345, String(fieldAt(header, 257, 6)) === 'ustar' ? 155 : 0);
  return Buffer.concat([folders, Buffer.from(folders.length > 0 ? '/' : ''), fieldAt(header, 0, 100)]);
}

/** All but the folders. What follows the end of one archive is read as another, since `cat` joins them so. */
export function listTar(bytes: Buffer): Entry[] {
  const entries: Entry[] = [];
  let long: { name?: Buffer; target?: Buffer } = {};
  let hasEnded = false;
  for (let at = 0; at < bytes.length; ) {
    const header = bytes.subarray(at, at + BLOCK);
    at += BLOCK;
    const isEmpty = header.every((byte) => byte === 0);
    hasEnded = isEmpty && (hasEnded || header.length === BLOCK);
    if (isEmpty) continue;
    if (header.length < BLOCK) break;
    checkHeader(header);
    const type = String(fieldAt(header, 156, 1));
    const size = Number.parseInt(String(fieldAt(header, 124, 12)), 8);
    const content = bytes.subarray(at, at + size);
    if (content.length !== size) throw new Error('a file in it is cut short');
    at += Math.ceil(size / BLOCK) * BLOCK;
    if (type === 'L') long.name = fieldAt(content, 0, size);
    else if (type === 'K') long.target = fieldAt(content, 0, size);
    else if (type === 'x')
      long = { name: paxField(content, 'path') ?? long.name, target: paxField(content, 'linkpath') ?? long.target };
    else {
      const name = long.name ?? nameIn(header);
      const read = (budget: Budget): Buffer => {
        budget.spendBytes(size);
        return content;
      };
      if (type === '1' || type === '2')
        entries.push({ name, link: { target: long.target ?? fieldAt(header, 157, 100), isHard: type === '1' } });
      else if (['', '0', '7'].includes(type)) entries.push({ name, read });
      else if (!['5', 'g', 'V'].includes(type)) entries.push({ name });
      long = {};
    }
  }
  if (!hasEnded) throw new Error('its end is missing');
  return entries;
}
