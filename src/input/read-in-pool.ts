import type { Reading } from '../../schemas/reading.js';
import type { Limits } from '../engine/question/limits.js';
import type { Question } from '../engine/question/question.js';
import { tooLarge } from '../errors.js';
import type { Pool, RunOptions } from '../pool/pool.js';
import { isBinary } from './files/signatures.js';
import { Trials } from './read.js';
import type { InputFile, Submission } from './submission.js';

/** Up to here, reading takes about as long as the trip to a thread and back. */
const MOST_INLINE_BYTES = 256 * 1024;
const MOST_INLINE_CELLS = 1_000_000;

export function isQuick(files: InputFile[]): boolean {
  const size = files.reduce((total, { bytes }) => total + bytes.length, 0);
  return size <= MOST_INLINE_BYTES && !files.some(({ bytes }) => isBinary(bytes));
}

/** Node cuts small Buffers from one slab that many share, and moving that would empty them all. */
function movableBuffers(files: InputFile[]): ArrayBuffer[] {
  const large = files.filter(({ bytes }) => bytes.byteOffset === 0 && bytes.length > MOST_INLINE_BYTES);
  return [...new Set(large.map(({ bytes }) => bytes.buffer))].filter((buffer) => buffer instanceof ArrayBuffer);
}

/**
 * A small table may still be a huge sparse matrix. Lower limits find that at once, and leave it to a thread. So too
 * any refusal of the data, for which many readings will be tried.
 */
export async function readIfSmall({ files, options }: Submission, limits: Limits): Promise<Question | undefined> {
  const [maxBytes, maxCells] = [limits.maxBytes, limits.maxCells].map((limit) => Math.min(limit, MOST_INLINE_CELLS));
  const { question, refusal } = await new Trials(files, { ...limits, maxBytes, maxCells }).attempt(options);
  if (refusal && refusal.status !== 422 && refusal.code !== 'too-many-cells') throw refusal;
  return question;
}

/** The files' bytes may be gone afterwards. */
async function inThread<Value>(
  name: string,
  pool: Pool,
  submission: Submission,
  limits: Limits,
  options?: RunOptions,
): Promise<Value> {
  const call = { module: 'src/input/read-task.js', name, input: { submission, limits } };
  try {
    return await pool.run({ ...call, transfer: movableBuffers(submission.files) }, options);
  } catch (error) {
    if ((error as NodeJS.ErrnoException)?.code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw tooLarge(
      'request-too-large',
      'Reading the files takes more memory than there is. Send the losses as .npy or CSV.',
    );
  }
}

/** Reads a submission without holding up the event loop. */
export async function readInPool(
  pool: Pool,
  submission: Submission,
  limits: Limits,
  options?: RunOptions,
): Promise<Question> {
  const question = isQuick(submission.files) ? await readIfSmall(submission, limits) : undefined;
  return question ?? inThread('read', pool, submission, limits, options);
}

export function describeInPool(
  pool: Pool,
  submission: Submission,
  limits: Limits,
  options?: RunOptions,
): Promise<Reading> {
  return inThread('describe', pool, submission, limits, options);
}
