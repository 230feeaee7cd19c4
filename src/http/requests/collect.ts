import type { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';

/** So much of a stream is taken in one go. */
const TURN_BYTES = 256 * 1024;
/** Up to here it is kept in pieces, and joined at its end. */
const MOST_JOINED_BYTES = 8 * 2 ** 20;

/** Counts bytes, and says when so many have passed that others should get a turn. */
function turnTaker(): (bytes: number) => boolean {
  let passed = 0;
  return (bytes) => {
    passed = passed > TURN_BYTES ? bytes : passed + bytes;
    return passed > TURN_BYTES;
  };
}

async function join(pieces: Buffer[], room: number): Promise<Buffer> {
  const [whole, endsTurn] = [Buffer.allocUnsafeSlow(room), turnTaker()];
  let length = 0;
  for (const piece of pieces) {
    length += piece.copy(whole, length);
    if (endsTurn(piece.length)) await setImmediate();
  }
  return whole;
}

/**
 * Gathers a stream of at most so many bytes into a buffer of its own, which can move to a thread. A long one gets room
 * for them all, so that it never has to grow: pages that are never written take no memory.
 */
export async function collect(stream: Readable, mostBytes: number): Promise<Buffer> {
  const pieces: Buffer[] = [];
  const endsTurn = turnTaker();
  let whole: Buffer | undefined;
  let length = 0;
  for await (const chunk of stream) {
    if (length + chunk.length > mostBytes) throw new RangeError('The stream is longer than it may be');
    if (whole) chunk.copy(whole, length);
    else pieces.push(chunk);
    length += chunk.length;
    if (length > MOST_JOINED_BYTES) whole ??= await join(pieces.splice(0), mostBytes);
    // Node reads megabytes from a fast sender before it turns to anyone else, unless it is made to wait.
    if (endsTurn(chunk.length)) await setImmediate();
  }
  return whole?.subarray(0, length) ?? join(pieces, length);
}
