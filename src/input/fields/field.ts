import type { Field } from '../../../schemas/problem.js';

const EXAMPLES = { most: 4, characters: 40 };

/** A column with these values. */
export function fieldOf(name: string, texts: Iterable<string>): Field {
  const distinct = [...new Set(texts)];
  const cut = (text: string): string =>
    text.length > EXAMPLES.characters ? `${text.slice(0, EXAMPLES.characters)}...` : text;
  return { name, distinct: distinct.length, examples: distinct.slice(0, EXAMPLES.most).map(cut), column: name };
}
