import type { Field } from '../../../schemas/problem.js';
import { clipped } from '../../wording.js';

const EXAMPLES = { most: 4, characters: 40 };

/** A column with these values. */
export function fieldOf(name: string, texts: Iterable<string>): Field {
  const distinct = [...new Set(texts)];
  const examples = distinct.slice(0, EXAMPLES.most).map((text) => clipped(text, EXAMPLES.characters));
  return { name, distinct: distinct.length, examples, column: name };
}
