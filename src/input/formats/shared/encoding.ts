import { isUtf8 } from 'node:buffer';
import { badData, badRequest, unknownFormat } from '../../../errors.js';
import { quote } from '../../../wording.js';
import type { Budget } from '../../budget.js';
import { doubt, type FileContext } from '../../context.js';
import { describeFile, inFile } from '../../tables/table.js';

const CHUNK_BYTES = 1 << 20;
const SNIFFED_BYTES = 4096;

function encodingOf(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, UTF-16 shows in the zero halves of its first letters.
  if (bytes[0] > 0 && bytes[1] === 0 && bytes[2] > 0 && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] > 0 && bytes[2] === 0 && bytes[3] > 0) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

/** No text has control characters, apart from tabs, line ends and the escapes of terminal colours. */
function isBinary(bytes: Buffer): boolean {
  const end = Math.min(bytes.length, SNIFFED_BYTES);
  for (let at = 0; at < end; at++) {
    if (bytes[at] < 0x1a && (bytes[at] < 0x09 || bytes[at] > 0x0d)) return true;
  }
  return false;
}

function transcode(bytes: Buffer, decoder: TextDecoder, budget: Budget): Buffer {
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

export function decoderFor(label: string): TextDecoder {
  try {
    // Python's names for two code pages.
    return new TextDecoder(label.replace(/^cp932$/i, 'shift_jis').replace(/^cp936$/i, 'gbk'), { fatal: true });
  } catch {
    const detail = `encoding must be a name such as utf-8, gbk, shift_jis or windows-1251, not ${quote(label)}.`;
    throw badRequest('invalid-option', detail, { option: 'encoding' });
  }
}

/** Western text has lone letters outside ASCII. Russian has whole words of them, and Shift-JIS starts most with 0x82 or 0x83. */
export function likelyEncodings(bytes: Buffer): string[] {
  const runs = bytes.toString('latin1', 0, CHUNK_BYTES).match(/[\x80-\xff]+/g) ?? [];
  const high = runs.join('');
  if (/[\x81-\x9f]/.test(high) && (high.match(/[\x81-\x83]/g)?.length ?? 0) > high.length / 5)
    return ['shift_jis', 'gbk', 'windows-1252'];
  if (high.length < 2 * runs.length) return ['windows-1252', 'windows-1250', 'shift_jis'];
  return /[\x80-\xbf]/.test(high) ? ['gbk', 'shift_jis', 'windows-1251'] : ['windows-1251', 'gbk', 'windows-1252'];
}

function decodeAs(label: string, bytes: Buffer, { file, budget }: FileContext): Buffer {
  const decoder = decoderFor(label);
  try {
    return transcode(bytes, decoder, budget);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
    throw badData('wrong-encoding', `${describeFile(file)} is not ${decoder.encoding}, as encoding says.`, {
      ...inFile(file),
      option: 'encoding',
    });
  }
}

/** Text with a NUL in it is a damaged file, and no other format. */
function checkNul(text: Buffer, context: FileContext): void {
  const at = text.indexOf(0);
  const start = text.subarray(0, SNIFFED_BYTES);
  if (at < 1 || isBinary(Buffer.from(start.filter((byte) => byte !== 0))) || !start.includes(0x0a)) return;
  const place = { ...inFile(context.file), row: lineAt(text, at) };
  const message =
    `${describeFile(context.file)} has a NUL byte on line ${place.row}. ` +
    'That comes of a write that was cut short, or of text appended in another encoding.';
  if (at < SNIFFED_BYTES)
    throw unknownFormat('unknown-format', `${message} Mend the line, or write the file again.`, place);
  doubt(context, 'nul-bytes', message, []);
}

/** The text as UTF-8 with no byte-order mark, or undefined if it is not text. */
export function toUtf8(bytes: Buffer, context: FileContext): Buffer | undefined {
  const { file, budget, options } = context;
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  const plain = encodingOf(body);
  const given = options.encoding && decoderFor(options.encoding).encoding;
  // Among several files, the option is for those that need it.
  const follows = given && (plain === undefined || (plain === 'utf-8' && body === bytes && context.alone));
  const text = follows
    ? decodeAs(given, body, context)
    : plain === 'utf-8'
      ? body
      : transcode(body, new TextDecoder(plain ?? 'windows-1252'), budget);
  checkNul(text, context);
  if (isBinary(text)) return undefined;
  if (!plain && !given) {
    const likely = likelyEncodings(body);
    const message =
      `${describeFile(file)} is not UTF-8, and was read as Windows-1252. If names look wrong, set encoding, ` +
      `such as ${likely.filter((name) => name !== 'windows-1252').join(' or ')}.`;
    doubt(
      context,
      'guessed-encoding',
      message,
      likely.map((encoding) => ({ encoding })),
    );
  }
  return text;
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
