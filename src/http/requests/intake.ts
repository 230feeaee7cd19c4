import type { FastifyReply } from 'fastify';
import type { Reading } from '../../../schemas/reading.js';
import type { Question } from '../../engine/question/question.js';
import { isBinary } from '../../input/files/signatures.js';
import { describeInPool, readInPool } from '../../input/read-in-pool.js';
import type { Submission } from '../../input/submission.js';
import { reclaim } from '../../pool/reclaim.js';
import type { Services } from '../services.js';
import type { Share } from './capacity.js';
import { receive } from './upload.js';

const LARGE_MATRIX_BYTES = 64 * 2 ** 20;
/** The bytes of matrix that one byte of a file can become: "0," is a double, and gzip packs text a few hundredfold. */
const SWELLING = { text: 4, binary: 1000 };

function mayBeLarge({ files }: Submission): boolean {
  const sizes = files.map(({ bytes }) => bytes.length * SWELLING[isBinary(bytes) ? 'binary' : 'text']);
  return sizes.reduce((total, size) => total + size, 0) > LARGE_MATRIX_BYTES;
}

/** Takes in one request's question, and holds its part of the process's capacity until it is released. */
export class Intake {
  /** When the last byte came. */
  receivedAt = 0;
  readonly #place: Share;
  readonly #bytes: Share;
  #hasTurn = false;

  constructor(private readonly services: Services) {
    this.#place = services.capacity.requests.take(1);
    this.#bytes = services.capacity.bytes.take(0);
  }

  async receive(reply: FastifyReply, signal: AbortSignal): Promise<Submission> {
    const { settings, capacity } = this.services;
    const { limits, load } = settings;
    const rules = { maxBytes: limits.maxBytes, seconds: load.uploadSeconds, share: this.#bytes, signal };
    const submission = await receive(reply, rules);
    this.receivedAt = performance.now();
    if (mayBeLarge(submission)) {
      await capacity.largeReads.enter('request', signal);
      this.#hasTurn = true;
    }
    return submission;
  }

  async describe(reply: FastifyReply, signal: AbortSignal): Promise<Reading> {
    const { settings, pool } = this.services;
    return describeInPool(pool, await this.receive(reply, signal), settings.limits, { signal });
  }

  /** `known` is its question, if that has been read already. */
  async read(submission: Submission, signal: AbortSignal, known?: Question): Promise<Question> {
    const { settings, pool } = this.services;
    const question = known ?? (await readInPool(pool, submission, settings.limits, { signal }));
    const { byteLength } = question.matrix.values;
    this.#bytes.resize(byteLength);
    if (byteLength <= LARGE_MATRIX_BYTES) this.#endTurn();
    return question;
  }

  release(): void {
    this.#place.release();
    this.#bytes.release();
    if (this.#hasTurn) reclaim();
    this.#endTurn();
  }

  #endTurn(): void {
    if (this.#hasTurn) this.services.capacity.largeReads.leave();
    this.#hasTurn = false;
  }
}
