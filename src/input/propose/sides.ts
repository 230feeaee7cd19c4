// What the two sides of a battle are called, in the names of columns and in outcomes.
import { normalize, roleOf } from './names.js';

/** The words that tell the first side from the second. Only the first three are outcomes under any columns. */
const MARKERS = 'a b, left right, first second, 1 2, 0 1, x y, home away, white black, winner loser, chosen rejected'
  .split(', ')
  .map((pair) => pair.split(' '));
const COMMON = 3;
const TIE = /^((tie|draw)(_(both_?bad|both_?good))?|both_?(bad|good))$/;

export interface Pairing {
  markers: string[];
  /** What the two names share: "model" of model_a and model_b. */
  stem: string;
  isReversed: boolean;
}

const wordsOf = (name: string): string[] => normalize(name.replace(/(?<=\p{L})(?=\d$)/u, '_')).split('_');

/** Whether two names differ only in the word for a side. */
export function pairingOf(names: string[]): Pairing | undefined {
  const [one, other] = names.map(wordsOf);
  const at = one.findIndex((word, place) => word !== other[place]);
  const [stem, otherStem] = [one, other].map((words) => words.toSpliced(at, 1).join('_'));
  const markers = MARKERS.find((pair) => pair.includes(one[at]) && pair.includes(other[at]));
  return markers && stem === otherStem ? { markers, stem, isReversed: one[at] === markers[1] } : undefined;
}

/** Whether a stem is that of columns that name models, and not of two languages or answers. */
export function isContestant(stem: string): boolean {
  return roleOf(stem) === 'model' || /^(|player|team|generator|engine|bot)(_?(name|id))?$/.test(stem);
}

/** For columns of these names, the first one's share under a word for a side or a tie. It is NaN for any other. */
export function sideWords(names: string[]): (word: string) => number {
  const pairing = pairingOf(names);
  const shares = new Map<string, number>();
  for (const pair of [...MARKERS.slice(0, COMMON), ...(pairing ? [pairing.markers] : [])]) {
    for (const [side, word] of (pairing?.isReversed ? pair.toReversed() : pair).entries()) {
      shares.set(word, 1 - side).set(`model_${word}`, 1 - side);
    }
  }
  for (const [side, name] of names.entries()) shares.set(normalize(name), 1 - side);
  return (word) => (TIE.test(normalize(word)) ? 0.5 : (shares.get(normalize(word)) ?? Number.NaN));
}
