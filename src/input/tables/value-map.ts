// The option valueMap, which says what number each word stands for.
import type { CheckedOptions } from '../../../schemas/options.js';
import { badRequest } from '../../errors.js';
import { quote } from '../../wording.js';
import { DECIMAL } from '../options.js';
import { mayBeClass, numberOf } from './cells.js';
import { namedColumns } from './named-columns.js';
import { type Column, findColumn, remade, type Table, textOf } from './table.js';

/** On the left it stands for every missing cell, and on the right it makes a cell missing. */
const NULL = 'null';

export class ValueMap {
  readonly #numbers = new Map<string, number>();

  constructor(entries: string[]) {
    for (const entry of entries) {
      const equals = entry.lastIndexOf('=');
      const [word, number] = [entry.slice(0, Math.max(0, equals)).trim(), entry.slice(equals + 1).trim()];
      const isValid = word !== '' && (number === NULL || (DECIMAL.test(number) && Number.isFinite(Number(number))));
      const fault = !isValid
        ? `must be like OK=1,DIFF=0,null=0, not ${quote(entry)}`
        : this.#numbers.has(word) && `has ${quote(word)} twice`;
      if (fault) throw badRequest('invalid-option', `valueMap ${fault}.`, { option: 'valueMap' });
      this.#numbers.set(word, Number(number));
    }
    // A word counts in any case, unless another entry has that very spelling.
    for (const [word, number] of [...this.#numbers])
      if (!this.#numbers.has(word.toLowerCase())) this.#numbers.set(word.toLowerCase(), number);
  }

  #numberOf(text: string): number | undefined {
    return this.#numbers.get(text) ?? this.#numbers.get(text.toLowerCase());
  }

  hasWordOf(column: Column): boolean {
    return column.words?.some((word, row) => word && this.#numberOf(textOf(column, row)) !== undefined) ?? false;
  }

  /** Only words change, "none" and its like among them. Those that it does not know stay as they are. */
  withWords(column: Column): Column {
    const words = column.words?.map((word, row) => Number(word && this.#numberOf(textOf(column, row)) === undefined));
    const numbers = column.numbers.map((number, row) => {
      const isWord = column.words && Number.isNaN(number) && (column.words[row] || mayBeClass(textOf(column, row)));
      return isWord ? (this.#numberOf(textOf(column, row)) ?? Number.NaN) : number;
    });
    return { ...column, numbers, words: words?.includes(1) ? words : undefined, written: (row) => textOf(column, row) };
  }

  /** For a column that is known to hold the values: missing cells and codes such as -1 change too. */
  withAll(column: Column): Column {
    const filler = this.#numbers.get(NULL) ?? Number.NaN;
    const isCode = (word: string): boolean => word !== NULL && numberOf(word) !== undefined;
    const codes = new Map([...this.#numbers].flatMap(([word, to]) => (isCode(word) ? [[numberOf(word), to]] : [])));
    const mapped = this.withWords(column);
    const numbers = mapped.numbers.map((number, row) => {
      if (mapped.words?.[row]) return number;
      // A cell that was a word has its number already, and is not turned again.
      const isDue = Number.isNaN(number) || codes.has(number);
      const own = isDue
        ? (this.#numberOf(textOf(column, row)) ?? (Number.isNaN(number) ? number : codes.get(number)))
        : number;
      return Number.isNaN(own) ? filler : (own as number);
    });
    return { ...mapped, numbers };
  }
}

/** The tables with the words turned in each column that may hold values, so that a plan can see them as numbers. */
export function withWordsMapped(tables: Table[], options: CheckedOptions): Table[] {
  const { valueMap, valueColumn, truthColumn } = options;
  if (!valueMap) return tables;
  const map = new ValueMap(valueMap);
  return tables.map((table) => {
    const labels = namedColumns(table, { ...options, truthColumn: undefined });
    const said = [valueColumn, truthColumn].flatMap((name) => (name === undefined ? [] : findColumn(table, name)));
    const mayHoldValues = (column: Column): boolean =>
      said.includes(column) ||
      (valueColumn === undefined && !labels.has(column) && !column.isLabel && !column.namesRows);
    return remade(table, (column) => (mayHoldValues(column) && map.hasWordOf(column) ? map.withWords(column) : column));
  });
}
