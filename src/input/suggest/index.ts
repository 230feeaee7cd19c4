import type { CheckedOptions } from '../../../schemas/options.js';
import { ArgminError } from '../../errors.js';
import { count, quoteSome } from '../../wording.js';
import type { Attempt, Parsed } from '../attempt.js';
import { WHICH_WAY } from '../propose/direction.js';
import { type Search, search, type Tried } from './search.js';

/** Every trial reads all the data, so large files get few. */
const TRIALS = { least: 4, most: 60, bytes: 100e6 };
const LONGEST_SHOWN = 100;

/** Warnings that explain why values are missing or unreadable, and would be lost with a refusal. */
const CAUSES = ['nul-bytes', 'judge-errors', 'unfinished-run'];

function describe({ options, samples, modelCount, firstModels }: Tried, given: CheckedOptions): string {
  const shown = Object.entries(options)
    .filter(([name, value]) => String(value) !== String(given[name as keyof CheckedOptions]))
    .map(([name, value]) => {
      const text = `${name}=${value}`;
      if (name === 'objective') return `${text} (if ${value === 'max' ? 'higher' : 'lower'} is better)`;
      return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}...` : text;
    });
  return `Try ${shown.join(' and ')}, which gives ${count(modelCount, 'model')} (${quoteSome(firstModels)}${modelCount > 2 ? ', ...' : ''}) on ${count(samples, 'sample')}.`;
}

/** The refusal of an attempt, with the options that have been found to settle it. */
export function* withSuggestions(
  attempt: Attempt,
  parsed: Pick<Parsed, 'bytes'>,
  given: CheckedOptions,
): Search<ArgminError> {
  const { status, code, message, place } = attempt.refusal as ArgminError;
  if (status !== 422) return attempt.refusal as ArgminError;
  const trials = Math.min(TRIALS.most, Math.max(TRIALS.least, Math.floor(TRIALS.bytes / parsed.bytes)));
  const found = yield* search(attempt, given, trials);
  const causes = attempt.context.warnings.filter((warning) => CAUSES.includes(warning.code) && warning.code !== code);
  const detail = [...causes.slice(0, 1).map((warning) => warning.message), message].join(' ');
  const [first] = found;
  if (!first) return new ArgminError(status, code, detail, place);
  const suggestions = found.map(({ options, samples, modelCount }) => ({ options, samples, modelCount }));
  if (code === 'objective-needed') {
    return new ArgminError(status, code, `${WHICH_WAY} ${detail.replace(` ${WHICH_WAY}`, '')}`, {
      ...place,
      suggestions,
    });
  }
  // These suggestions need a direction, and nobody may be led to take a pick of ours for advice.
  if (first.unsure) {
    const lead = `${WHICH_WAY} The files do not settle that. Besides:`;
    return new ArgminError(status, first.unsure.code, `${lead} ${detail}`, { ...first.unsure.place, suggestions });
  }
  return new ArgminError(status, code, `${describe(first, given)} ${detail}`, { ...place, suggestions });
}
