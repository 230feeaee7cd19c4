// zstd of any number of frames (RFC 8878). Given room for its output, the decoder writes each frame over the one before.
import { Decompress, decompress } from 'fzstd';

const MAGIC = 0xfd2fb528;
const SKIPPABLE = 0x184d2a5;
/** A frame that does not state its size has its window copied after each block. Real ones stay far below this. */
const MOST_COPIES = 256;

interface Frame {
  bytes: Buffer;
  /** Of its content, if it says. */
  size?: number;
  /** The bytes that are copied to decode it as a stream. */
  copied: number;
}

function frameAt(bytes: Buffer, start: number): Frame {
  const flags = bytes.readUInt8(start + 4);
  const isOneSegment = (flags >> 5) & 1;
  const sizeAt = start + 6 - isOneSegment + [0, 1, 2, 4][flags & 3];
  const sizeBytes = [isOneSegment, 2, 4, 8][flags >> 6];
  const size =
    sizeBytes > 0 ? bytes.readUIntLE(sizeAt, Math.min(sizeBytes, 6)) + (sizeBytes === 2 ? 256 : 0) : undefined;
  let [at, blocks] = [sizeAt + sizeBytes, 0];
  for (let isLast = false; !isLast; blocks++) {
    const header = bytes.readUIntLE(at, 3);
    isLast = (header & 1) === 1;
    at += 3 + (((header >> 1) & 3) === 1 ? 1 : header >> 3);
  }
  const window = 2 ** (11 + (bytes[start + 5] >> 3));
  return { bytes: bytes.subarray(start, at + (flags & 4)), size, copied: blocks * window };
}

function framesOf(bytes: Buffer): Frame[] {
  const frames: Frame[] = [];
  for (let at = 0; at < bytes.length; ) {
    const magic = bytes.readUInt32LE(at);
    if (magic >>> 4 === SKIPPABLE) at += 8 + bytes.readUInt32LE(at + 4);
    else if (magic === MAGIC) at += frames[frames.push(frameAt(bytes, at)) - 1].bytes.length;
    else throw new Error('a part is not zstd');
  }
  return frames;
}

/** `size` is that of all the content. What does not fit it is an error, or fails the archive's checksum. */
export function unzstd(bytes: Buffer, size: number): Buffer {
  const content = Buffer.alloc(size);
  const frames = framesOf(bytes);
  let [at, copied] = [0, 0];
  for (const frame of frames) {
    const known = frame.size ?? (frame === frames.at(-1) ? size - at : undefined);
    if (known !== undefined) {
      if (at + known > size) throw new Error('a part is larger than it says');
      if (known > 0) decompress(frame.bytes, new Uint8Array(content.buffer, content.byteOffset + at, known));
      at += known;
      continue;
    }
    copied += frame.copied;
    if (copied > MOST_COPIES * Math.max(size, 2 ** 22)) throw new Error('its zstd window is too large');
    new Decompress((block) => {
      content.set(block, at);
      at += block.length;
    }).push(frame.bytes, true);
  }
  return content;
}
