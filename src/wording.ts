import { closest } from 'fastest-levenshtein';

const LONGEST_QUOTE = 80;

/** A user's text in quotes, escaped, and cut short enough for a message. */
export function quote(text: string): string {
  return JSON.stringify(clipped(text, LONGEST_QUOTE));
}

/** The first few names in quotes, and how many more there are. */
export function quoteSome(names: readonly string[], most = 5): string {
  const shown = names.slice(0, most).map(quote).join(', ');
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}

/** 1200 gives "1,200". Intl would take a tenth of a small run to start. */
export function whole(amount: number): string {
  return String(amount).replace(/(?<=^-?\d+)(?=(\d{3})+(\.|$))/g, ',');
}

/** "1 model", "1,200 models". */
export function count(amount: number, noun: string): string {
  return `${whole(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

/** The valid name that is spelled most like `name`, in any case. */
export function nearest(name: string, valid: readonly string[]): string {
  const folded = valid.map((candidate) => candidate.slice(0, LONGEST_QUOTE).toLowerCase());
  return valid[folded.indexOf(closest(name.slice(0, LONGEST_QUOTE).toLowerCase(), folded))];
}

export function clipped(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most)}...` : text;
}
