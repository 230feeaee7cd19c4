/** Control codes, line breaks, and the marks that reverse the direction of the text after them. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

const LONGEST_LABEL = 80;

/** Spells out, as JSON would, each character that could steer a terminal or disguise its neighbours. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A model's name where space is short. The middle goes, because long names mostly differ at one end. */
export function label(name: string): string {
  if (name.trim() === '') return JSON.stringify(name.slice(0, LONGEST_LABEL));
  if (name.length <= LONGEST_LABEL) return name;
  return `${name.slice(0, LONGEST_LABEL / 2)}…${name.slice(-LONGEST_LABEL / 2)}`;
}

/** modelColumn gives ["model", "column"]. */
export function wordsOf(camelCase: string): string[] {
  return camelCase.split(/(?=[A-Z])/).map((word) => word.toLowerCase());
}
