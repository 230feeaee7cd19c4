import type { TSchema } from 'typebox';
import { Check } from 'typebox/schema';
import { type CheckedOptions, Options } from '../../schemas/options.js';
import { badRequest } from '../errors.js';
import { nearest, quote } from '../wording.js';

/** The part of JSON Schema that options are written in. */
interface Rule {
  type?: string;
  enum?: string[];
  anyOf?: Rule[];
  items?: Rule;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
}

const RULES = new Map(Object.entries(Options.properties as Record<string, Rule>));
export const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function allows(rule: Rule, ...types: string[]): boolean {
  return (rule.anyOf ?? [rule]).some(({ type }) => types.includes(type ?? ''));
}

export function isNumberList({ anyOf = [] }: Rule): boolean {
  return anyOf.some(({ items }) => items?.type === 'number');
}

function ruleFor(name: string): Rule {
  const rule = RULES.get(name);
  if (rule) return rule;
  const option = nearest(name, [...RULES.keys()]);
  throw badRequest('unknown-option', `There is no option ${quote(name)}. The nearest is "${option}".`, { option });
}

export function isListOption(name: string): boolean {
  return allows(ruleFor(name), 'array');
}

function expectation(rule: Rule): string {
  if (isNumberList(rule)) return `two numbers${rule.anyOf?.[0].items?.exclusiveMinimum === 0 ? ' above 0' : ''}`;
  if (allows(rule, 'object')) return 'a number for each name, as small=0.1,large=0.7';
  if (allows(rule, 'array')) return 'a name or a list of names';
  if (rule.anyOf) return rule.anyOf.map(expectation).join(', or ');
  if (rule.enum) return rule.enum.length > 1 ? `one of ${rule.enum.join(', ')}` : rule.enum[0];
  if (rule.type === 'boolean') return 'true or false';
  if (rule.type === 'string') return 'a name';
  const { minimum, exclusiveMinimum, maximum, exclusiveMaximum } = rule;
  const bounds = Object.entries({ from: minimum, above: exclusiveMinimum, 'up to': maximum, below: exclusiveMaximum })
    .filter(([, bound]) => bound !== undefined)
    .map(([relation, bound]) => ` ${relation} ${bound}`);
  return `a ${rule.type === 'integer' ? 'whole ' : ''}number${bounds.join(' and')}`;
}

/** A list written as one text: `a,b`, or a JSON array when a name has a comma in it. */
function splitList(text: string): unknown {
  if (/^\[\s*".*\]$/s.test(text)) {
    try {
      return JSON.parse(text);
    } catch {
      // Names may have brackets in them.
    }
  }
  return text.split(',').map((name) => name.trim());
}

function readList(rule: Rule, text: string): unknown {
  if (!isNumberList(rule)) return splitList(text);
  return text
    .replace(/^\s*\[|\]\s*$/g, '')
    .split(',')
    .map((part) => (DECIMAL.test(part.trim()) ? Number(part) : part));
}

/** An object of names and numbers, or its JSON, as the list `name=number` that stands for it everywhere else. */
function entriesOf(given: unknown): unknown {
  let value = given;
  try {
    if (typeof given === 'string' && given.startsWith('{')) value = JSON.parse(given);
  } catch {
    // Names may have braces in them.
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return given;
  const textOf = (number: unknown): string => (typeof number === 'number' ? String(number) : JSON.stringify(number));
  return Object.entries(value).map(([name, number]) => `${name}=${textOf(number)}`);
}

function checkOption(name: string, sent: unknown): unknown {
  const rule = ruleFor(name);
  const given = allows(rule, 'object') ? entriesOf(sent) : sent;
  const value = typeof given === 'string' && allows(rule, 'array') ? readList(rule, given) : given;
  if (Check(rule as TSchema, value)) return value;
  const shown =
    typeof given === 'string' ? quote(given) : given && typeof given === 'object' ? 'what was sent' : String(given);
  const hint = rule.enum && typeof given === 'string' ? ` The nearest is "${nearest(given, rule.enum)}".` : '';
  throw badRequest('invalid-option', `${name} must be ${expectation(rule)}, not ${shown}.${hint}`, {
    option: name,
    ...(rule.enum && { choices: rule.enum }),
  });
}

/** Checks options that carry their own types, as in JSON. Nothing is coerced. */
export function checkOptions(given: Record<string, unknown>): CheckedOptions {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([name, value]) => [name, checkOption(name, value)]));
}

function fromText(rule: Rule, text: string): unknown {
  const word = text.trim().toLowerCase();
  if (allows(rule, 'number', 'integer') && DECIMAL.test(word)) return Number(word);
  if (allows(rule, 'boolean') && (word === 'true' || word === 'false')) return word === 'true';
  return text;
}

/**
 * Checks options that arrive as text: a query string, form fields or flags. A list may be given by repeating its
 * name. An empty text is an option left blank, which is how forms send them.
 */
export function parseOptions(pairs: Iterable<readonly [name: string, text: string]>): CheckedOptions {
  const texts = new Map<string, string[]>();
  for (const [name, text] of pairs) {
    ruleFor(name);
    if (text !== '') texts.set(name, [...(texts.get(name) ?? []), text]);
  }
  const parsed = [...texts].flatMap(([name, values]) => {
    const rule = ruleFor(name);
    if (allows(rule, 'array') && values.length > 1)
      return [checkOptions({ [name]: isNumberList(rule) ? values.join() : values })];
    return values.map((text) => checkOptions({ [name]: fromText(rule, text) }));
  });
  return mergeOptions(...parsed);
}

/** Joins options from several places. None overrides another: two values for one option are refused. */
export function mergeOptions(...sources: CheckedOptions[]): CheckedOptions {
  const merged: Record<string, unknown> = {};
  for (const [name, value] of sources.flatMap((source) => Object.entries(source))) {
    const [first, second] = [JSON.stringify(merged[name]), JSON.stringify(value)];
    if (first !== undefined && first !== second) {
      throw badRequest('conflicting-options', `${name} is given twice, as ${first} and as ${second}. Give it once.`, {
        option: name,
      });
    }
    merged[name] = value;
  }
  return merged;
}
