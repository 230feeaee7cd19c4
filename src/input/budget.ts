import { DEFAULT_LIMITS, type Limits } from '../engine/question/limits.js';
import { type ArgminError, tooLarge } from '../errors.js';
import { count } from '../wording.js';

/** A table holds ids and notes beside the losses, and a transposed one has a column for each sample. */
const SPARE_CELLS = 1.5;
const MOST_COLUMNS = 100_000;
const TEXT_PER_BYTE = 8;

/** What the files of one request may still take. Readers spend from it before they allocate. */
export class Budget {
  readonly limits: Limits;
  readonly #mostCells: number;
  #bytes = 0;
  #cells = 0;
  #text = 0;

  constructor(limits: Limits) {
    this.limits = limits;
    // A low limit on the matrix is no reason to refuse the 36-column export that it is pivoted from.
    this.#mostCells = SPARE_CELLS * Math.max(limits.maxCells, Math.min(limits.maxBytes, DEFAULT_LIMITS.maxCells));
  }

  get bytesLeft(): number {
    return this.limits.maxBytes - this.#bytes;
  }

  get cellsLeft(): number {
    return this.#mostCells - this.#cells;
  }

  tooManyBytes(): ArgminError {
    const limit = count(this.limits.maxBytes, 'byte');
    return tooLarge('request-too-large', `Uncompressed, the request is over the limit of ${limit} (ARGMIN_MAX_BYTES).`);
  }

  spendBytes(bytes: number): void {
    if (bytes > this.bytesLeft) throw this.tooManyBytes();
    this.#bytes += bytes;
  }

  /** A binary format can repeat a long text in every row at no cost. `kept` is what the table's distinct texts take. */
  spendText(length: number, kept: number): void {
    this.#text += length;
    const most = Math.max(this.limits.maxBytes, DEFAULT_LIMITS.maxBytes);
    if (kept > most || this.#text > TEXT_PER_BYTE * most) throw this.tooManyBytes();
  }

  spendCells(cells: number): void {
    if (cells > this.cellsLeft) {
      throw tooLarge(
        'too-many-cells',
        `The tables have over ${count(this.#mostCells, 'cell')}, counting ids and unused columns. ` +
          `The limit is ${count(this.limits.maxCells, 'cell')} of losses (ARGMIN_MAX_CELLS).`,
      );
    }
    this.#cells += cells;
  }

  refundCells(cells: number): void {
    this.#cells -= cells;
  }

  checkWidth(columns: number): void {
    const most = Math.max(MOST_COLUMNS, 2 * this.limits.maxModels);
    if (columns <= most) return;
    throw tooLarge(
      'too-many-models',
      `A table has over ${count(most, 'column')}. The limit is ${count(this.limits.maxModels, 'model')} ` +
        '(ARGMIN_MAX_MODELS); if the columns are samples, send a row for each instead.',
    );
  }
}
