import { isUtf8 } from 'node:buffer';
import type { Budget } from '../budget.js';
import { describeFile, type Source } from '../tables/table.js';

const CHUNK_BYTES = 1 << 20;
const SNIFFED_BYTES = 4096;

function encodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, UTF-16 shows in the zero halves of its first letters.
  if (bytes[0] > 0 && bytes[1] === 0 && bytes[2] > 0 && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] > 0 && bytes[2] === 0 && bytes[3] > 0) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

/** No text has control characters, apart from tabs, line ends and the escapes of terminal colours. */
function isBinary(bytes: Buffer): boolean {
  const end = Math.min(bytes.length, SNIFFED_BYTES);
  for (let at = 0; at < end; at++) {
    if (bytes[at] < 0x1a && (bytes[at] < 0x09 || bytes[at] > 0x0d)) return true;
  }
  return false;
}

function transcode(bytes: Buffer, encoding: string, budget: Budget): Buffer {
  const decoder = new TextDecoder(encoding);
  const chunks: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    const chunk = bytes.subarray(at, at + CHUNK_BYTES);
    // Outside streaming mode, some versions of Node decode Windows-1252 as Latin-1.
    const text = Buffer.from(decoder.decode(chunk, { stream: true }));
    budget.spendBytes(Math.max(0, text.length - chunk.length));
    chunks.push(text);
    if (at === 0 && isBinary(text)) break;
  }
  return Buffer.concat(chunks);
}

/** The text as UTF-8 with no byte-order mark, or undefined if it is not text. */
export function toUtf8(bytes: Buffer, { file, budget, warnings }: Source): Buffer | undefined {
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  const encoding = encodingOf(body);
  const text = encoding === 'utf-8' ? body : transcode(body, encoding, budget);
  if (encoding === 'windows-1252') {
    const message = `${describeFile(file)} is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.`;
    warnings.push({ code: 'guessed-encoding', message });
  }
  return isBinary(text) ? undefined : text;
}

/** A short stretch of ASCII is quicker to spell out than to hand to the decoder. */
export function decode(bytes: Buffer, start: number, end: number): string {
  if (end - start > 12) return bytes.toString('utf8', start, end);
  let text = '';
  for (let at = start; at < end; at++) {
    if (bytes[at] > 0x7f) return bytes.toString('utf8', start, end);
    text += String.fromCharCode(bytes[at]);
  }
  return text;
}

/** The line, counted from 1, that a position is on. */
export function lineAt(bytes: Buffer, position: number): number {
  let line = 1;
  for (let at = 0; at < position; at++) {
    if (bytes[at] === 0x0a || (bytes[at] === 0x0d && bytes[at + 1] !== 0x0a)) line++;
  }
  return line;
}
