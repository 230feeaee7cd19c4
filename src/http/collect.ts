import type { Readable } from 'node:stream';

/** Up to here, joining the pieces at the end is too quick to notice. */
const MOST_JOINED_BYTES = 8 * 2 ** 20;

/**
 * Gathers a stream of at most so many bytes. A long one goes straight into a buffer of its own with room for them
 * all: that is never copied, can move to a thread, and takes no memory for the pages that are never written.
 */
export async function collect(stream: Readable, mostBytes: number): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let whole: Buffer | undefined;
  let length = 0;
  for await (const chunk of stream) {
    if (length + chunk.length > mostBytes) throw new RangeError('The stream is longer than it may be');
    if (whole) chunk.copy(whole, length);
    else pieces.push(chunk);
    length += chunk.length;
    if (whole || length <= MOST_JOINED_BYTES) continue;
    whole = Buffer.allocUnsafeSlow(mostBytes);
    Buffer.concat(pieces.splice(0)).copy(whole);
  }
  return whole?.subarray(0, length) ?? Buffer.concat(pieces);
}
