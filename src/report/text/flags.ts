import type { Options } from '../../../schemas/options.js';
import { printable, wordsOf } from './names.js';

/** The part of JSON Schema that options are written in. */
export interface OptionRule {
  type?: string;
  enum?: string[];
  anyOf?: OptionRule[];
  description?: string;
}

export function rulesOf({ properties }: { properties: object }): [name: string, rule: OptionRule][] {
  return Object.entries(properties);
}

export function isList({ anyOf = [] }: OptionRule): boolean {
  return anyOf.some(({ type }) => type === 'array');
}

/** modelColumn gives --model-column. */
export function flagOf(option: string): string {
  return `--${wordsOf(option).join('-')}`;
}

/** An option's value as a flag or a query string takes it. A list is JSON when commas alone would be misread. */
export function optionText(value: Options[keyof Options]): string {
  if (!Array.isArray(value)) return typeof value === 'object' ? JSON.stringify(value) : String(value);
  const plain = value.map(String).every((name) => name === printable(name).trim() && !/,|^[[{]/.test(name));
  return plain ? value.join(',') : printable(JSON.stringify(value));
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** One word for a POSIX shell. What could steer a terminal is left to printf, which would drop a last line break. */
export function shellWord(text: string): string {
  if (/^[\w@%+=:,./-]+$/.test(text)) return text;
  const [, body, breaks] = /^(.*?)(\n*)$/s.exec(text) as RegExpExecArray;
  if (printable(body) === body) return quoted(text);
  const octal = (char: string): string =>
    Array.from(new TextEncoder().encode(char), (byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  const format = Array.from(body, (char) => (/[%\\!-]/.test(char) || printable(char) !== char ? octal(char) : char));
  return `"$(printf ${quoted(format.join(''))})"${breaks && quoted(breaks)}`;
}

/** The flags that give `argmin run` these options. */
export function flagsOf(options: Options): string[] {
  return Object.entries(options).map(([name, value]) => `${flagOf(name)}=${shellWord(optionText(value))}`);
}
