import type { CheckedOptions } from '../../../schemas/options.js';
import { ArgminError, type Place } from '../../errors.js';
import { clipped, count, quoteSome } from '../../wording.js';
import type { Attempt, Parsed } from '../attempt.js';
import { fieldsOf, LAST_RESORT } from '../fields/index.js';
import { WHICH_WAY } from '../propose/direction.js';
import { type Search, search, type Tried } from './search.js';

/** Every trial reads all the data, so large files get few. */
const TRIALS = { least: 4, most: 60, bytes: 100e6 };
/** What a file and a column cost a trial beside their cells, as so many bytes would. */
const BYTES_EACH = { file: 2000, column: 2000 };
const LONGEST_SHOWN = 100;

/** Warnings that explain why values are missing or unreadable, and would be lost with a refusal. */
const CAUSES = ['nul-bytes', 'judge-errors', 'unfinished-run'];

function describe({ options, samples, modelCount, firstModels }: Tried, given: CheckedOptions): string {
  const shown = Object.entries(options)
    .filter(([name, value]) => String(value) !== String(given[name as keyof CheckedOptions]))
    .map(([name, value]) => {
      const text = `${name}=${value}`;
      if (name === 'objective') return `${text} (if ${value === 'max' ? 'higher' : 'lower'} is better)`;
      return clipped(text, LONGEST_SHOWN);
    });
  return `Try ${shown.join(' and ')}, which gives ${count(modelCount, 'model')} (${quoteSome(firstModels)}${modelCount > 2 ? ', ...' : ''}) on ${count(samples, 'sample')}.`;
}

/** The refusal of an attempt, with the options that the files bear out, and the fields to choose roles from. */
export function* withSuggestions(
  attempt: Attempt,
  parsed: Pick<Parsed, 'bytes' | 'paths'>,
  given: CheckedOptions,
): Search<ArgminError> {
  const { status, code, message, place: own } = attempt.refusal as ArgminError;
  if (status !== 422) return attempt.refusal as ArgminError;
  const columns = (attempt.tables ?? []).reduce((sum, table) => sum + table.columns.length, 0);
  const work = parsed.bytes + BYTES_EACH.file * parsed.paths.length + BYTES_EACH.column * columns;
  const trials = Math.min(TRIALS.most, Math.max(TRIALS.least, Math.floor(TRIALS.bytes / work)));
  const found = yield* search(attempt, given, trials);
  const fields = fieldsOf(attempt, parsed.paths, found.length > 0);
  const suggestions = found.map(({ options, samples, modelCount, summary }) => ({
    options,
    samples,
    modelCount,
    summary,
  }));
  const cause = attempt.context.warnings.find((warning) => CAUSES.includes(warning.code) && warning.code !== code);
  const refusal = (name: string, place: Place, ...sentences: string[]): ArgminError => {
    const detail = [...sentences, fields && LAST_RESORT].filter(Boolean).join(' ');
    return new ArgminError(status, name, detail, {
      ...place,
      ...(found.length > 0 && { suggestions }),
      ...(fields && { fields }),
    });
  };
  const [first, detail] = [found[0], cause ? `${cause.message} ${message}` : message];
  if (code === 'objective-needed') return refusal(code, own, WHICH_WAY, detail.replace(` ${WHICH_WAY}`, ''));
  if (!first) return refusal(code, own, detail);
  if (!first.unsure) return refusal(code, own, describe(first, given), detail);
  // These suggestions need a direction, and nobody may be led to take a pick of ours for advice.
  return refusal(first.unsure.code, first.unsure.place, WHICH_WAY, 'The files do not settle that. Besides:', detail);
}
