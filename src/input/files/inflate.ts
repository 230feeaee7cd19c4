import { gunzipSync, inflateRawSync, type Zlib, type ZlibOptions } from 'node:zlib';
import { inflateSync } from 'fflate';
import type { Budget } from '../budget.js';

type Inflater = (bytes: Uint8Array, options: ZlibOptions) => Buffer;

/** Deflate shrinks nothing by more than this. */
const BEST_RATIO = 1032;

/** Inflates until the budget is spent and no further. `expected` is the size that the file claims. */
function inflateWithin(inflate: Inflater, bytes: Uint8Array, expected: number, budget: Budget): Buffer {
  const maxOutputLength = Math.max(budget.bytesLeft, 1);
  // Output that fits one chunk is never copied.
  const chunkSize = Math.max(1 << 13, Math.min(expected, BEST_RATIO * bytes.length, maxOutputLength) + 1);
  try {
    const inflated: unknown = inflate(bytes, { maxOutputLength, chunkSize, info: true });
    const { buffer: content, engine } = inflated as { buffer: Buffer; engine: Zlib };
    // zlib stops without a word at what is no further part, as one with a damaged start.
    if (bytes.subarray(engine.bytesWritten).some(Boolean)) throw new Error('there is more after its end');
    budget.spendBytes(content.length);
    return content;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE' ? budget.tooManyBytes() : error;
  }
}

/** The content counts against the limit in place of the compressed bytes. */
export function gunzip(bytes: Buffer, budget: Budget): Buffer {
  budget.spendBytes(-bytes.length);
  return inflateWithin(gunzipSync, bytes, bytes.length < 4 ? 0 : bytes.readUInt32LE(bytes.length - 4), budget);
}

/** Up to this size, zlib takes longer to start than fflate to finish. */
const SMALL = 2048;

/** Gives nothing unless the content has the expected size. Whatever is wrong then, zlib will name. */
function inflateSmall(bytes: Buffer, expected: number): Buffer | undefined {
  if (Math.max(expected, bytes.length) > SMALL || expected === 0) return undefined;
  const out = Buffer.allocUnsafe(expected + 1).fill(0);
  try {
    return inflateSync(bytes, { out }).length === expected ? out.subarray(0, expected) : undefined;
  } catch {
    return undefined;
  }
}

export function inflateRaw(bytes: Buffer, expected: number, budget: Budget): Buffer {
  if (expected > budget.bytesLeft) throw budget.tooManyBytes();
  const small = inflateSmall(bytes, expected);
  if (small) budget.spendBytes(expected);
  return small ?? inflateWithin(inflateRawSync, bytes, expected, budget);
}
