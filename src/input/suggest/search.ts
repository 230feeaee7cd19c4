import type { CheckedOptions } from '../../../schemas/options.js';
import type { Suggestion } from '../../../schemas/problem.js';
import type { Attempt } from '../attempt.js';
import { DirectionNeeded } from '../propose/direction.js';
import type { Mend } from '../unsettled.js';
import { hasEvidence } from './evidence.js';
import { optionsToTry } from './options-to-try.js';
import { summaryOf } from './summary.js';

/** Options that gave a matrix, with evidence. */
export interface Tried extends Suggestion {
  options: CheckedOptions;
  firstModels: string[];
  /** The share of the values that were read and not dropped. */
  kept: number;
  /** Set if the direction in them is a mere pick. */
  unsure?: DirectionNeeded;
}

/** Yields options to be tried, and is sent what came of each. So one search serves callers that can and cannot wait. */
export type Search<Found> = Generator<CheckedOptions, Found, Attempt>;

/** What is kept of an attempt, so that its matrix can go. */
interface Outline {
  found?: Tried;
  mends: Mend[];
  direction?: DirectionNeeded;
  /** Its mends only confirm or overrule what was assumed. */
  isDoubt?: boolean;
}

const WANTED = 3;
const MOST_MENDS = 6;
const LEAST_KEPT = 0.3;

function outline(attempt: Attempt, options: CheckedOptions, given: CheckedOptions): Outline {
  const { question, refusal, tallied, context } = attempt;
  if (!question || !tallied) {
    const direction = refusal instanceof DirectionNeeded ? refusal : undefined;
    return {
      mends: optionsToTry(attempt).slice(0, MOST_MENDS),
      direction,
      isDoubt: context.doubts.some((one) => one === refusal),
    };
  }
  if (!hasEvidence(attempt, given)) return { mends: [] };
  const { samples, models } = question.matrix;
  const read = tallied.tallies.reduce((sum, { missing }) => sum + tallied.samples - missing, 0);
  const size = { samples, modelCount: models.length, kept: Math.min(1, (samples * models.length) / read) };
  return {
    found: { options, ...size, summary: summaryOf(question, tallied), firstModels: models.slice(0, 2) },
    mends: [],
  };
}

/** Where the files bear out two sets of models, they are evidence for neither. */
function unlessRivals(found: Tried[]): Tried[] {
  const whole = found.some(({ kept }) => kept === 1) ? found.filter(({ kept }) => kept === 1) : found;
  return new Set(whole.map(({ firstModels }) => String(firstModels))).size > 1 ? [] : whole;
}

/** Tries each of a refusal's mends. Of the later refusals' mends, the first that leads anywhere is taken. */
export function* search(first: Attempt, given: CheckedOptions, trials: number): Search<Tried[]> {
  const textOf = (options: CheckedOptions): string => JSON.stringify(Object.entries(options).sort());
  const seen = new Set([textOf(given)]);

  function* follow(
    options: CheckedOptions,
    { found, mends, direction, isDoubt }: Outline,
    depth: number,
  ): Search<Tried[]> {
    // Dropping most of the values is advice only where the gaps were the question.
    if (found) return found.kept >= LEAST_KEPT || depth === 1 ? [found] : [];
    const areRivals = !isDoubt && mends.filter(({ modelColumn, layout }) => modelColumn ?? layout).length > 1;
    const isUnsure = depth > 0 && direction && direction.evidence !== 'strong';
    const wanted = areRivals ? Infinity : depth === 0 ? WANTED : isUnsure ? 2 : 1;
    const all: Tried[] = [];
    for (const next of mends.map((mend) => ({ ...options, ...mend }))) {
      if (seen.size > trials) return areRivals ? [] : all;
      if (all.length >= wanted || seen.has(textOf(next))) continue;
      seen.add(textOf(next));
      all.push(...(yield* follow(next, outline(yield next, next, given), depth + 1)));
      // That the likelier layout has no evidence is none for the other.
      if (isDoubt && next.layout !== options.layout && all.length === 0) break;
    }
    return areRivals ? unlessRivals(all) : all.map((tried) => (isUnsure ? { ...tried, unsure: direction } : tried));
  }

  return (yield* follow(given, outline(first, given, given), 0)).slice(0, WANTED);
}
