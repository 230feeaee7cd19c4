import { isUtf8 } from 'node:buffer';
import { PassThrough, type Readable, Transform, type TransformCallback } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw, type Zlib } from 'node:zlib';
import { badRequest, unknownFormat } from '../../errors.js';
import { quote } from '../../wording.js';

type Decoder = Transform & Zlib;

/** Enough to tell compressed bytes from text. */
const SNIFFED_BYTES = 64;
const MOST_CODINGS = 2;

/** What senders put in this header by mistake. None of it says that the body is packed. */
const NO_CODING = /^(identity|none|binary|[78]bit|chunked|utf-?\d+(le|be)?|(us-)?ascii|iso-8859-\d+|latin-?1|)$/;

function isText(start: Buffer): boolean {
  // The last character may have been cut.
  const isWhole = (cut: number): boolean => isUtf8(start.subarray(0, start.length - cut));
  return start.every((byte) => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d)) && [0, 1, 2, 3].some(isWhole);
}

function gunzip(start: Buffer): Decoder | undefined {
  return start[0] === 0x1f && start[1] === 0x8b ? createGunzip() : undefined;
}

/** The standard means zlib's format (RFC 9110, 8.4.1.2), and some clients send the bare stream. */
function inflate(start: Buffer): Decoder | undefined {
  if (isText(start)) return undefined;
  return (start[0] & 0x0f) === 8 && (256 * start[0] + start[1]) % 31 === 0 ? createInflate() : createInflateRaw();
}

/** Each sees how the body starts, and gives nothing for one that a proxy has unpacked and left its header on. */
const DECODERS = new Map<string, (start: Buffer) => Decoder | undefined>([
  ['gzip', gunzip],
  ['x-gzip', gunzip],
  ['deflate', inflate],
  ['br', (start) => (isText(start) ? undefined : createBrotliDecompress())],
]);

/** The codings of a body, in the order in which they are undone. */
export function codingsOf(header = ''): string[] {
  const names = header.split(',').map((name) => name.trim().toLowerCase());
  const codings = names.filter((name) => !NO_CODING.test(name)).reverse();
  if (codings.length <= MOST_CODINGS && codings.every((name) => DECODERS.has(name))) return codings;
  const detail = `We do not read Content-Encoding ${quote(header)}. Send the body as it is, or as gzip, deflate or br.`;
  throw unknownFormat('unknown-encoding', detail);
}

/** Holds the first bytes back until there are enough to look at. */
function gatherStart(): Transform {
  let start: Buffer | undefined = Buffer.alloc(0);
  return new Transform({
    transform(chunk: Buffer, _encoding: string, done: TransformCallback): void {
      const bytes = start ? Buffer.concat([start, chunk]) : chunk;
      start = start && bytes.length < SNIFFED_BYTES ? bytes : undefined;
      done(null, start ? undefined : bytes);
    },
    flush: (done) => done(null, start?.length ? start : undefined),
  });
}

function undo(packed: Readable, coding: string, fail: (error: Error) => void): Readable {
  const plain = new PassThrough();
  const gathered = packed.pipe(gatherStart());
  const onEmpty = (): unknown => plain.end();
  gathered.once('end', onEmpty).once('data', (first: Buffer) => {
    gathered.off('end', onEmpty);
    const decoder = DECODERS.get(coding)?.(first.subarray(0, SNIFFED_BYTES));
    const refuse = (fault: string): void =>
      fail(badRequest('malformed-request', `The body is not valid ${coding}, as Content-Encoding says: ${fault}.`));
    if (!decoder) {
      plain.write(first);
      gathered.pipe(plain);
      return;
    }
    decoder.on('error', ({ message }) => refuse(message));
    // A decoder ends without a word where its stream does, though a second may follow. Zeros are mere padding.
    let [sent, lastByte] = [0, 0];
    const note = (chunk: Buffer): void => {
      const last = chunk.findLastIndex(Boolean);
      if (last >= 0) lastByte = sent + last + 1;
      sent += chunk.length;
    };
    const endIfWhole = (): void => {
      if (!decoder.readableEnded) return;
      if (lastByte > decoder.bytesWritten) refuse('there is more after its end');
      else if (gathered.readableEnded) plain.end();
      else gathered.unpipe(decoder).resume();
    };
    note(first);
    decoder.write(first);
    gathered.on('data', note).on('data', endIfWhole).on('end', endIfWhole).pipe(decoder);
    decoder.on('end', endIfWhole).pipe(plain, { end: false });
  });
  return plain;
}

/** The body unpacked, no faster than it is read. It comes through pipes, which a refusal can undo. */
export function decode(body: Readable, codings: string[], fail: (error: Error) => void): Readable {
  return codings.reduce((stream, coding) => undo(stream, coding, fail), body);
}
