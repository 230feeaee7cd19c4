// The form in which a race writes its values.
import Papa from 'papaparse';
import type { PaidValue } from '../../race/request.js';

/** What a spreadsheet would run gets an apostrophe in front. So does a name that only looks guarded. */
const FORMULA = /^'*[=+\-@＝＋－＠]/;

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
export function columnsOf({ objective }: Field): string[] {
  return ['sample', 'model', objective === 'max' ? 'score' : 'loss'];
}

export function headerOf(field: Field): string {
  return `${columnsOf(field)}\n`;
}

export function lineOf({ sample, model, value }: PaidValue, { samples }: Field): string {
  // Where the separator is a semicolon, a bare "a;=1+1" would split into a formula.
  const quotes = (cell: unknown): boolean => /[;\t]/.test(String(cell));
  return `${Papa.unparse([[samples[sample], model, value]], { escapeFormulae: FORMULA, quotes })}\n`;
}

/** Whether this is the text of these values as a race writes them, or as one did before names were guarded. */
export function isAsWritten(text: string, values: PaidValue[], field: Field): boolean {
  const [header, ...lines] = text.split(/(?<=\n)/);
  const isLineOf = (paid: PaidValue, at: number): boolean =>
    lines[at] === lineOf(paid, field) ||
    lines[at] === `${Papa.unparse([[field.samples[paid.sample], paid.model, paid.value]])}\n`;
  return header === headerOf(field) && lines.length === values.length && values.every(isLineOf);
}

/** The values as a file, in an order that does not depend on which command ended first. */
export function csvOf(values: PaidValue[], field: Field): Buffer {
  const [rows, places] = [
    new Map(field.order.map((sample, row) => [sample, row])),
    new Map(field.models.map((name, at) => [name, at])),
  ];
  const rank = ({ sample, model }: PaidValue): number =>
    (rows.get(sample) ?? 0) * places.size + (places.get(model) ?? 0);
  const lines = values.toSorted((a, b) => rank(a) - rank(b)).map((value) => lineOf(value, field));
  return Buffer.from(headerOf(field) + lines.join(''));
}
