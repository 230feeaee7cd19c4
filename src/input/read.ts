import type { CheckedOptions } from '../../schemas/options.js';
import type { JsonRequest, PredictionsRequest } from '../../schemas/request.js';
import type { Limits } from '../engine/question/limits.js';
import type { Question } from '../engine/question/question.js';
import { ArgminError } from '../errors.js';
import { type Attempt, attemptReading, noFiles, type Parsed } from './attempt.js';
import { Budget } from './budget.js';
import { newContext } from './context.js';
import { readMemory } from './formats/memory.js';
import { checkOptions } from './options.js';
import { DATA_KEYS, invalidLosses } from './request.js';
import type { InputFile, Submission } from './submission.js';
import { withSuggestions } from './suggest/index.js';

const PARSING = ['filePattern', 'header', 'delimiter', 'decimalMark', 'sheet', 'encoding', 'records'] as const;

/** Reads losses that are already in memory. */
export function readLosses(request: JsonRequest | PredictionsRequest, limits: Limits): Question {
  if (typeof request !== 'object' || request === null) throw invalidLosses();
  const { losses, predictions } = request as Partial<JsonRequest & PredictionsRequest>;
  if (losses === undefined && predictions === undefined) throw invalidLosses();
  const given = checkOptions(Object.fromEntries(Object.entries(request).filter(([key]) => !DATA_KEYS.includes(key))));
  const table = {
    ...readMemory(request, { ...newContext(given, new Budget(limits)), alone: true }),
    request: {},
  };
  const parsed: Parsed = {
    choose: () => ({ contents: [table], warnings: [], doubts: [] }),
    paths: [],
    bytes: 8 * table.rows * table.columns.length,
  };
  if (given.filePattern !== undefined) throw noFiles();
  const attempt = attemptReading(parsed, given, limits);
  if (attempt.question) return attempt.question;
  const search = withSuggestions(attempt, parsed, given);
  for (let step = search.next(); ; step = search.next(attemptReading(parsed, step.value, limits))) {
    if (step.done) throw step.value;
  }
}

/** The files of one request, to be read with any options. They are parsed again only for options that bear on that. */
export class Trials {
  /** Their size unpacked, once that is known. */
  bytes: number;
  paths: string[] = [];
  #last?: { key: string; parsed: Parsed };

  constructor(
    private readonly files: InputFile[],
    private readonly limits: Limits,
  ) {
    this.bytes = files.reduce((total, { bytes }) => total + bytes.length, 0);
  }

  async attempt(options: CheckedOptions): Promise<Attempt> {
    const { layout, valueColumn = '' } = options;
    const key = JSON.stringify([
      PARSING.map((name) => options[name]),
      layout === 'transposed',
      /^\d$/.test(valueColumn),
    ]);
    try {
      if (this.#last?.key !== key) {
        this.#last = undefined;
        // Loaded here, since a program that calls readLosses has no files.
        const { parseFiles } = await import('./files/index.js');
        this.#last = { key, parsed: await parseFiles(this.files, options, this.limits) };
        this.bytes = Math.max(this.bytes, this.#last.parsed.bytes);
        this.paths = this.#last.parsed.paths;
      }
      return attemptReading(this.#last.parsed, options, this.limits);
    } catch (refusal) {
      if (!(refusal instanceof ArgminError)) throw refusal;
      return { context: newContext(options, new Budget(this.limits)), refusal };
    }
  }

  /** The refusal of an attempt with these options, with suggestions. */
  async explain(attempt: Attempt, given: CheckedOptions): Promise<ArgminError> {
    const search = withSuggestions(attempt, this, given);
    for (let step = search.next(); ; step = search.next(await this.attempt(step.value))) {
      if (step.done) return step.value;
    }
  }
}

/** Reads the files of a request. */
export async function readSubmission({ files, options }: Submission, limits: Limits): Promise<Question> {
  const trials = new Trials(files, limits);
  const attempt = await trials.attempt(options);
  if (attempt.question) return attempt.question;
  throw await trials.explain(attempt, options);
}
