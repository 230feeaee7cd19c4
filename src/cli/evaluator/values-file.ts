// The CSV of all that has been paid for. It only grows, and each line is on the disk before it is used.
import { appendFileSync, closeSync, fdatasyncSync, ftruncateSync, openSync, readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { badData } from '../../errors.js';
import { DECIMAL } from '../../input/options.js';
import { checkValue, type PaidValue } from '../../race/request.js';
import { quote } from '../../wording.js';
import { fileError } from '../files.js';

/** What a file must agree with. */
export interface Field {
  models: string[];
  samples: string[];
  /** The positions of the samples, as the race takes them. */
  order: number[];
  objective: 'min' | 'max';
  valueRange: number[];
}

/** The name of the last column tells a reader which way is better. */
function headerOf({ objective }: Field): string {
  return `sample,model,${objective === 'max' ? 'score' : 'loss'}\n`;
}

function linesOf(values: PaidValue[], { samples }: Field): string {
  return values.map(({ sample, model, value }) => `${Papa.unparse([[samples[sample], model, value]])}\n`).join('');
}

/** The values as a file, in an order that does not depend on which command ended first. */
export function csvOf(values: PaidValue[], field: Field): Buffer {
  const [rows, places] = [
    new Map(field.order.map((sample, row) => [sample, row])),
    new Map(field.models.map((name, at) => [name, at])),
  ];
  const rank = ({ sample, model }: PaidValue): number =>
    (rows.get(sample) ?? 0) * places.size + (places.get(model) ?? 0);
  return Buffer.from(
    headerOf(field) +
      linesOf(
        values.toSorted((a, b) => rank(a) - rank(b)),
        field,
      ),
  );
}

function readLines(text: string, path: string, field: Field): PaidValue[] {
  const { models, samples, order, valueRange } = field;
  const positions = new Map(samples.map((name, sample) => [name, sample]));
  const seen = new Map(models.map((model) => [model, new Set<number>()]));
  const begun = new Set<number>();
  return Papa.parse<string[]>(text, { delimiter: ',', skipEmptyLines: true })
    .data.slice(1)
    .map((cells, at) => {
      const refuse = (fault: string): Error =>
        badData(
          'foreign-values',
          `Line ${at + 2} of ${quote(path)} ${fault}. Resume with the same models, samples and seed, or name another file in --values.`,
        );
      const [name, model, written] = cells;
      if (cells.length !== 3 || !DECIMAL.test(written)) throw refuse('is not a sample, a model and a value');
      const [sample, own] = [positions.get(name), seen.get(model)];
      if (!own) throw refuse(`has the model ${quote(model)}, which is not in --models`);
      if (sample === undefined) throw refuse(`has the sample ${quote(name)}, which is not in --samples`);
      if (own.has(sample))
        throw refuse(`repeats a value of ${quote(model)} on ${quote(name)}, as two races at once would`);
      if (!begun.has(sample) && sample !== order[begun.size])
        throw refuse('has its samples in another order than this race');
      checkValue(Number(written), model, `line ${at + 2} of ${quote(path)}`, valueRange);
      own.add(sample);
      begun.add(sample);
      return { model, sample, value: Number(written) };
    });
}

export class ValuesFile {
  readonly values: PaidValue[];
  readonly #descriptor: number;

  constructor(
    private readonly path: string,
    private readonly field: Field,
  ) {
    this.#descriptor = this.#tried(() => openSync(path, 'a+'));
    const [bytes, header] = [this.#tried(() => readFileSync(this.#descriptor)), headerOf(field)];
    const start = bytes
      .toString()
      .replace(/^\ufeff/, '')
      .slice(0, header.length + 1)
      .replace('\r', '');
    if (!start.startsWith(header) && !header.startsWith(start)) {
      const detail = `${quote(path)} does not start with ${quote(header.trim())}, so it is not of a race with this objective. Name another file in --values.`;
      throw badData('foreign-values', detail);
    }
    // A kill can cut the last line short, and half a number is still a number.
    const end = bytes.lastIndexOf('\n') + 1;
    this.values = readLines(bytes.toString('utf8', 0, end).replaceAll('\r\n', '\n'), path, field);
    if (end < bytes.length) this.#tried(() => ftruncateSync(this.#descriptor, end));
    if (end === 0) this.#write(header);
  }

  append(values: PaidValue[]): void {
    if (values.length > 0) this.#write(linesOf(values, this.field));
    for (const value of values) this.values.push(value);
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #write(text: string): void {
    this.#tried(() => {
      appendFileSync(this.#descriptor, text);
      fdatasyncSync(this.#descriptor);
    });
  }

  #tried<Value>(action: () => Value): Value {
    try {
      return action();
    } catch (error) {
      throw fileError(error, 'write', this.path);
    }
  }
}
