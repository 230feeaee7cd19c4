// pandas compresses Feather files as LZ4 frames whose blocks refer back to each other. The LZ4 decoder among our
// dependencies reads lone blocks only.

const FRAME_MAGIC = 0x184d2204;

/** Decodes a block into `output` from `start` on, and returns where it ended. */
export function decodeLz4Block(block: Uint8Array, output: Uint8Array, start: number): number {
  let at = 0;
  let end = start;
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = block[at++] === 255) length += block[at] ?? 0;
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = lengthFrom(token >> 4);
    if (at + literals > block.length || end + literals > output.length) throw new Error('an LZ4 block overruns');
    for (const last = at + literals; at < last; ) output[end++] = block[at++];
    if (at === block.length) break;
    const distance = block[at++] | (block[at++] << 8);
    const last = end + lengthFrom(token & 15) + 4;
    if (distance === 0 || distance > end || last > output.length) throw new Error('an LZ4 block overruns');
    for (; end < last; end++) output[end] = output[end - distance];
  }
  return end;
}

export function decodeLz4Frame(frame: Uint8Array, size: number): Uint8Array {
  const bytes = Buffer.from(frame.buffer, frame.byteOffset, frame.length);
  if (bytes.readUInt32LE(0) !== FRAME_MAGIC) throw new Error('a buffer is no LZ4 frame');
  const flags = bytes[4];
  const output = new Uint8Array(size);
  let end = 0;
  // The flags announce a content size (8), a dictionary id (1) and a checksum after each block (16).
  let at = 7 + (flags & 8) + (flags & 1 ? 4 : 0);
  for (let header = bytes.readUInt32LE(at); header !== 0; header = bytes.readUInt32LE(at)) {
    const block = bytes.subarray(at + 4, at + 4 + (header & 0x7fffffff));
    const stored = header > 0x7fffffff;
    if (stored) output.set(block, end);
    end = stored ? end + block.length : decodeLz4Block(block, output, end);
    at += 4 + block.length + (flags & 16 ? 4 : 0);
  }
  if (end !== size) throw new Error('an LZ4 frame is shorter than it says');
  return output;
}
