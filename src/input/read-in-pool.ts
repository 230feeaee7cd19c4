import type { Limits } from '../engine/limits.js';
import type { Question } from '../engine/question.js';
import { tooLarge } from '../errors.js';
import type { Pool, RunOptions } from '../pool/pool.js';
import { isBinary } from './formats/index.js';
import { readSubmission } from './read.js';
import type { InputFile, Submission } from './submission.js';

/** Up to here, reading takes about as long as the trip to a thread and back. */
const MOST_INLINE_BYTES = 256 * 1024;

function isQuick(files: InputFile[]): boolean {
  const size = files.reduce((total, { bytes }) => total + bytes.length, 0);
  return size <= MOST_INLINE_BYTES && !files.some(({ bytes }) => isBinary(bytes));
}

/** Node cuts small Buffers from one slab that many share, and moving that would empty them all. */
function movableBuffers(files: InputFile[]): ArrayBuffer[] {
  const large = files.filter(({ bytes }) => bytes.byteOffset === 0 && bytes.length > MOST_INLINE_BYTES);
  return [...new Set(large.map(({ bytes }) => bytes.buffer))].filter((buffer) => buffer instanceof ArrayBuffer);
}

/** Reads a submission without holding up the event loop. The files' bytes may be gone afterwards. */
export function readInPool(
  pool: Pool,
  submission: Submission,
  limits: Limits,
  options?: RunOptions,
): Promise<Question> {
  if (isQuick(submission.files)) return readSubmission(submission, limits);
  const call = { module: 'src/input/read-task.js', name: 'read', input: { submission, limits } };
  return pool.run<Question>({ ...call, transfer: movableBuffers(submission.files) }, options).catch((error) => {
    if (error?.code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw tooLarge(
      'request-too-large',
      'The files take more memory to read than there is. Send the losses as .npy or CSV.',
    );
  });
}
