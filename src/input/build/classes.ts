// The classes of a truth and of its predictions, numbered alike in all tables.
import type { CheckedOptions } from '../../../schemas/options.js';
import { tooLarge } from '../../errors.js';
import { count, quote, quoteSome } from '../../wording.js';
import { mayBeClass, numberOf } from '../tables/cells.js';
import { type Column, textOf } from '../tables/table.js';
import { ask } from '../unsettled.js';

const MOST_CLASSES = 100_000;
const LONGEST_NAME = 200;

/** The pairs of classes of which the first goes without saying as the positive one. true is 1, and false is 0. */
const PLAIN_PAIRS = ['1 0', '1 -1', 'yes no'];

export class Classes {
  /** As first written. The truth's come first. */
  readonly names: string[] = [];
  /** How many the truth has. */
  ofTruth = 0;
  readonly #codes = new Map<number | string, number>();

  /** 1, 1.0, "1" and true are one class. */
  static #keyOf(text: string): number | string {
    const number = numberOf(text) ?? Number.NaN;
    return Number.isNaN(number) ? text.normalize() : number;
  }

  constructor(truths: Column[]) {
    for (const truth of truths) this.encode(truth, true);
    this.ofTruth = this.names.length;
  }

  /** Each cell's class, or NaN. Among words, "none" or "-" is a class if the truth has it. */
  encode(column: Column, isTruth = false): Float64Array {
    const { numbers, words } = column;
    const [codes, known] = [new Float64Array(numbers.length), new Map<string, number>()];
    for (let row = 0; row < numbers.length; row++) {
      if (!Number.isNaN(numbers[row])) {
        codes[row] = this.#codes.get(numbers[row]) ?? this.#add(numbers[row], textOf(column, row));
        continue;
      }
      const text = textOf(column, row);
      if (!known.has(text)) {
        const key = Classes.#keyOf(text);
        const isClass = words?.[row] ? text !== '' : isTruth && words && mayBeClass(text);
        known.set(text, this.#codes.get(key) ?? (isClass ? this.#add(key, text) : Number.NaN));
      }
      codes[row] = known.get(text) as number;
    }
    return codes;
  }

  codeOf(number: number): number {
    return this.#codes.get(number) ?? this.#add(number, String(number));
  }

  /** The class that is said to be the positive one, or that goes without saying. */
  positive({ positiveClass, metric }: CheckedOptions): number {
    const keys = [...this.#codes.keys()].slice(0, this.ofTruth);
    const folded = keys.map((key) => String(key).toLowerCase());
    const plain = PLAIN_PAIRS.find((pair) => [folded, folded.toReversed()].some((two) => two.join(' ') === pair));
    // A truth of one class is refused later, for that.
    if (positiveClass === undefined && keys.length < 2) return 0;
    const code =
      positiveClass === undefined
        ? folded.indexOf(plain?.split(' ')[0] ?? '')
        : keys.indexOf(Classes.#keyOf(String(positiveClass).trim()));
    if (code >= 0) return code;
    const names = this.names.slice(0, this.ofTruth);
    const lead =
      positiveClass === undefined
        ? `metric=${metric} sets one class against the rest`
        : `positiveClass is ${quote(String(positiveClass))}, which the truth never is`;
    throw ask(
      'positive-class-needed',
      `${lead}. Name one of ${quoteSome(names, 8)} in positiveClass.`,
      'positiveClass',
      names,
      [],
    );
  }

  #add(key: number | string, text: string): number {
    if (this.names.length === MOST_CLASSES) {
      const detail = `The truth and the predictions have over ${count(MOST_CLASSES, 'different value')}, which cannot all be classes. For numbers, set loss.`;
      throw tooLarge('too-many-classes', detail, { option: 'metric' });
    }
    this.#codes.set(key, this.names.length);
    return this.names.push(text.slice(0, LONGEST_NAME)) - 1;
  }
}
