import type { CheckedOptions } from '../../../schemas/options.js';
import type { Attempt } from '../attempt.js';
import { DirectionNeeded } from '../propose/direction.js';
import type { Mend } from '../unsettled.js';
import { mendsFor } from './options-to-try.js';

/** Options that gave a matrix. */
export interface Tried {
  options: CheckedOptions;
  samples: number;
  modelCount: number;
  firstModels: string[];
  /** The share of the values that were read and not dropped. */
  kept: number;
  /** Set if the direction in them is a mere pick. */
  unsure?: DirectionNeeded;
}

/** Yields options to be tried, and is sent what came of each. So one search serves callers that can and cannot wait. */
export type Search<Found> = Generator<CheckedOptions, Found, Attempt>;

const WANTED = 3;
const DEEPEST = 7;
const LEAST_KEPT = 0.3;
const MOST_MENDS = { first: 8, later: 4 };

/** Follows a refusal's mends, and theirs in turn, until some give a matrix or so many trials are spent. */
export function* search(first: Attempt, given: CheckedOptions, trials: number): Search<Tried[]> {
  const seen = new Set<string>();
  const isNew = (options: CheckedOptions): boolean =>
    seen.size < seen.add(JSON.stringify(Object.entries(options).sort())).size;
  isNew(given);
  // A likely reading that ends in a doubt which no option settles is no reason to advise a less likely one.
  let isStuck = false;

  function* follow(options: CheckedOptions, wanted: number, depth: number): Search<Tried[]> {
    if (isStuck || seen.size > trials || !isNew(options)) return [];
    // Only the outline of an attempt is kept, so that its matrix can go.
    const { found, mends, direction, isDoubt } = outline(yield options, options, depth);
    isStuck = isDoubt === true && mends.length === 0;
    // Options that leave most of the matrix empty are a wrong guess at its shape, unless the gaps were the question.
    if (found) return found.kept >= LEAST_KEPT || depth === 1 ? [found] : [];
    if (!direction) return yield* followEach(options, mends.slice(0, MOST_MENDS.later), wanted, depth);
    const ways = yield* followEach(options, mends.slice(0, direction.evidence === 'strong' ? 1 : 2), 2, depth);
    return ways.map((tried) => (direction.evidence !== 'strong' ? { ...tried, unsure: direction } : tried));
  }

  function* followEach(options: CheckedOptions, mends: Mend[], wanted: number, depth: number): Search<Tried[]> {
    const all: Tried[] = [];
    for (const [at, mend] of mends.entries()) {
      if (all.length >= wanted) break;
      const share = Math.ceil((wanted - all.length) / (mends.length - at));
      all.push(...(yield* follow({ ...options, ...mend }, share, depth + 1)));
    }
    return all;
  }

  const found = yield* followEach(given, mendsFor(first).slice(0, MOST_MENDS.first), WANTED, 0);
  return found.sort((a, b) => Number(a.kept < 1) - Number(b.kept < 1)).slice(0, WANTED);
}

function outline(
  attempt: Attempt,
  options: CheckedOptions,
  depth: number,
): { found?: Tried; mends: Mend[]; direction?: DirectionNeeded; isDoubt?: boolean } {
  const { question, refusal, tallied } = attempt;
  if (question && tallied) {
    const { samples, models } = question.matrix;
    const read = tallied.tallies.reduce((sum, { missing }) => sum + tallied.samples - missing, 0);
    const kept = Math.min(1, (samples * models.length) / read);
    return { found: { options, samples, modelCount: models.length, firstModels: models.slice(0, 2), kept }, mends: [] };
  }
  return {
    mends: depth < DEEPEST ? mendsFor(attempt) : [],
    isDoubt: attempt.context.doubts.some((doubt) => doubt === refusal),
    direction: refusal instanceof DirectionNeeded ? refusal : undefined,
  };
}
