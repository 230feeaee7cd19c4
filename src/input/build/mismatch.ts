// Values that are missing only because two files spell one thing in two ways.
import { columnOf, type LossMatrix } from '../../engine/matrix.js';
import { quote } from '../../wording.js';
import { type Context, doubt } from '../context.js';
import type { Dictionary } from '../tables/dictionary.js';
import { showKey } from '../tables/keys.js';
import type { Cells } from './cells.js';

export interface Mismatch {
  message: string;
  /** So little meets that no policy for missing values gives a comparison. */
  isFatal: boolean;
}

export const MOST_COMPARED = 200_000;

/** What is left of a name without its case, its spaces and the zeros that pad its numbers. */
function fold(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}]/gu, '')
    .replace(/(?<![\d.])0+(?=\d)/g, '');
}

/** In quotes, with the characters that cannot be seen written out. */
function spell(text: string): string {
  return quote(text).replace(/[^\S ]|\p{Cf}/gu, (odd) => `\\u${odd.codePointAt(0)?.toString(16).padStart(4, '0')}`);
}

function findTwins(
  items: number[],
  textOf: (item: number) => string,
  areApart: (a: number, b: number) => boolean,
): number[] {
  const seen = new Map<string, number>();
  for (const item of items) {
    const folded = fold(textOf(item));
    const twin = seen.get(folded);
    if (twin !== undefined && areApart(twin, item)) return [twin, item];
    seen.set(folded, item);
  }
  return [];
}

function has({ values, samples }: LossMatrix, model: number, sample: number): boolean {
  return !Number.isNaN(values[model * samples + sample]);
}

function modelsSpelledApart(matrix: LossMatrix, lacking: number[]): string | undefined {
  const areApart = (a: number, b: number): boolean =>
    columnOf(matrix, a).every((value, sample) => Number.isNaN(value) || !has(matrix, b, sample));
  const names = findTwins(lacking, (model) => matrix.models[model], areApart).map((model) =>
    spell(matrix.models[model]),
  );
  return (
    names[0] &&
    `The models ${names.join(' and ')} differ only in spelling, and share no sample. If they are one, spell them alike.`
  );
}

function samplesSpelledApart(matrix: LossMatrix, ids: Dictionary, lacking: number[]): string | undefined {
  const all = [...matrix.models.keys()];
  const broken: number[] = [];
  for (let sample = 0; sample < matrix.samples && broken.length < MOST_COMPARED; sample++) {
    if (lacking.some((model) => !has(matrix, model, sample))) broken.push(sample);
  }
  const areApart = (a: number, b: number): boolean =>
    !all.some((model) => has(matrix, model, a) && has(matrix, model, b));
  const twins = findTwins(broken, (sample) => ids.textOf(sample), areApart).map((sample) => {
    const owner = matrix.models.find((_, model) => has(matrix, model, sample)) ?? '';
    return `${spell(showKey(ids.textOf(sample)))} for ${quote(owner)}`;
  });
  return twins[0] && `One sample id seems to be spelled in two ways: ${twins.join(' and ')}. Spell the ids alike.`;
}

/** Whether no sample has a value of two models. */
function neverMeet(matrix: LossMatrix): boolean {
  const taken = new Uint8Array(matrix.samples);
  const { values, samples } = matrix;
  return values.every((value, at) => Number.isNaN(value) || taken[at % samples]++ === 0);
}

export function describeMismatch({ matrix, ids }: Cells, gaps: number[]): Mismatch | undefined {
  const lacking = [...gaps.keys()].filter((model) => gaps[model] > 0);
  const spelled = modelsSpelledApart(matrix, lacking) ?? (ids && samplesSpelledApart(matrix, ids, lacking));
  const present = [...gaps.keys()].filter((model) => gaps[model] < matrix.samples);
  if (!ids || present.length < 2 || !neverMeet(matrix))
    return spelled ? { message: spelled, isFatal: false } : undefined;
  const examples = present.slice(0, 2).map((model) => {
    const sample = columnOf(matrix, model).findIndex((value) => !Number.isNaN(value));
    return `${quote(matrix.models[model])} has ${spell(showKey(ids.textOf(sample)))}`;
  });
  const cause = spelled ?? `${examples.join(', and ')}. Give them the same ids, or name other columns in sampleColumn.`;
  return { message: `The models share no sample id. ${cause}`, isFatal: true };
}

/** Warns if two of these names, of classes or groups or the like, differ only in spelling. */
export function doubtSpelling(names: string[], kinds: string, context: Context): void {
  const twins = findTwins(
    [...names.keys()],
    (at) => names[at],
    () => true,
  ).map((at) => spell(names[at]));
  const message = `The ${kinds} ${twins.join(' and ')} differ only in spelling, and were kept apart. If they are one, spell them alike.`;
  if (twins.length > 0) doubt(context, 'spelled-apart', message, []);
}
