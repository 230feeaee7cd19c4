// The values in what a command prints.
import { badData } from '../../errors.js';
import { DECIMAL } from '../../input/options.js';
import { checkValue } from '../../race/request.js';
import { count, quote } from '../../wording.js';

const VERDICTS: Record<string, number> = { true: 1, false: 0 };
/** The most that a line may hold beside the name of its sample. */
const LONGEST_LINE = 1 << 16;
const ELSEWHERE = 'send other output to standard error';

export interface Batch {
  model: string;
  batch: string[];
  valueRange: number[];
  /** Keeps values, given the position in the batch of the first. */
  save(from: number, values: number[]): void;
}

export function failure(model: string, cause: string): Error {
  return badData(
    'evaluation-failed',
    `Evaluating ${quote(model)} failed: ${cause}. Run the same line to go on from the saved values.`,
  );
}

export class Printed {
  readonly values: number[] = [];
  #saved = 0;
  #rest = '';

  constructor(private readonly asked: Batch) {}

  get isComplete(): boolean {
    return this.values.length === this.asked.batch.length;
  }

  get unsaved(): number {
    return this.values.length - this.#saved;
  }

  /** Reads the lines that this text ends, and saves those that name their samples. */
  take(text: string): void {
    const [first, ...others] = text.split('\n');
    this.#rest += first;
    for (const next of others) {
      this.#read(this.#rest.trim());
      this.#rest = next;
    }
    const { model, batch } = this.asked;
    if (this.#rest.length > LONGEST_LINE + (batch[this.values.length]?.length ?? 0))
      throw failure(model, `it printed over ${count(LONGEST_LINE, 'character')} with no line break; ${ELSEWHERE}`);
  }

  /** Only for a command that ended well: one that dies may leave half a number. */
  finish(wasStopped: boolean): void {
    const { model, batch, save } = this.asked;
    this.take('\n');
    if (this.isComplete || wasStopped) {
      save(this.#saved, this.values.slice(this.#saved));
      this.#saved = this.values.length;
    }
    if (!this.isComplete)
      throw failure(model, `it printed ${count(this.values.length, 'value')} for ${count(batch.length, 'sample')}`);
  }

  #read(line: string): void {
    if (line === '') return;
    const { model, batch, valueRange, save } = this.asked;
    const [at, tab] = [this.values.length, line.lastIndexOf('\t')];
    const [name, text] = [line.slice(0, Math.max(0, tab)).trim(), line.slice(tab + 1).trim()];
    const value = DECIMAL.test(text) ? Number(text) : VERDICTS[text.toLowerCase()];
    if (typeof value !== 'number') throw failure(model, `it printed ${quote(line)}, which is no value; ${ELSEWHERE}`);
    if (this.isComplete)
      throw failure(model, `it printed more values than the ${count(batch.length, 'sample')} that it was given`);
    if (tab >= 0 && name !== batch[at])
      throw failure(model, `it printed a value for ${quote(name)} where ${quote(batch[at])} was next`);
    checkValue(value, model, `sample ${quote(batch[at])}`, valueRange);
    this.values.push(value);
    if (tab < 0 || this.#saved < at) return;
    save(at, [value]);
    this.#saved++;
  }
}
