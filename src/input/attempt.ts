import type { CheckedOptions } from '../../schemas/options.js';
import type { Warning } from '../../schemas/result.js';
import { columnOf } from '../engine/matrix.js';
import { traitsOf } from '../engine/methods/index.js';
import type { Traits } from '../engine/methods/shared/method.js';
import type { Limits } from '../engine/question/limits.js';
import { pose, type Question } from '../engine/question/question.js';
import { ArgminError, badRequest } from '../errors.js';
import { Budget } from './budget.js';
import { type Cells, type Tally, tallyOf } from './build/cells.js';
import { finish } from './build/finish.js';
import { build } from './build/index.js';
import { reviewRace } from './build/race.js';
import { type Context, newContext } from './context.js';
import { withFileColumns } from './files/file-columns.js';
import { mergeOptions } from './options.js';
import { withStackedColumns } from './patterns/column-pattern.js';
import { takeRoles, withPathColumns } from './patterns/columns.js';
import type { Matched } from './patterns/notation.js';
import { type Plan, summarize } from './plan.js';
import { warnOfClusters } from './propose/blocks.js';
import { warnOfAssumedDirection } from './propose/direction.js';
import { propose } from './propose/index.js';
import { warnOfOtherScores } from './propose/other-scores.js';
import { reviewModels, warnOfSignedErrors } from './propose/review.js';
import { namesOf, type Table } from './tables/table.js';
import { withWordsMapped } from './tables/value-map.js';
import { applyWhere } from './tables/where.js';
import { declareTables, readLogs } from './tools/index.js';
import type { Declared, LogFile, LogReader } from './tools/tool.js';
import type { Unsettled } from './unsettled.js';

/** The files that hold results, as far as they can be read without knowing what their columns mean. */
export interface Chosen {
  contents: Table[] | { files: LogFile[]; read: LogReader };
  /** Their names, if there are several. */
  files?: string[];
  /** What filePattern matched in each path. */
  matches?: Map<string, Matched>;
  warnings: Warning[];
  doubts: Unsettled[];
}

/** The files of a request. Which of them hold results may depend on the columns that options name. */
export interface Parsed {
  choose(options: CheckedOptions): Chosen;
  /** Of those that were read. */
  paths: string[];
  /** Their size, unpacked. */
  bytes: number;
}

/** How far one set of options got. It ends in a question for the engine, or in a refusal. */
export interface Attempt {
  context: Context;
  tables?: Table[];
  plan?: Plan;
  /** The matrix's shape, and each model's values, before missing ones are dealt with. */
  tallied?: { samples: number; models: string[]; tallies: Tally[]; repeats: Cells['repeats'] };
  question?: Question;
  refusal?: ArgminError;
}

/** The faults that show only once a procedure's question is posed. */
const REVIEWS: Partial<Record<Traits['procedure'], typeof reviewRace>> = { race: reviewRace };

/** The tables as the options shape them: with the patterns' columns, and numbers for words. */
function shape(tables: Table[], { matches }: Chosen, context: Context): Table[] {
  const { options } = context;
  const shaped = withStackedColumns(withFileColumns(withPathColumns(tables, matches), options), context);
  takeRoles(namesOf(shaped[0].columns.filter(({ isMatched }) => isMatched)), options);
  return withWordsMapped(shaped, options);
}

function declare(chosen: Chosen, attempt: Attempt): Declared {
  const [{ contents, matches }, { context }] = [chosen, attempt];
  const [matched = []] = matches?.values() ?? [];
  takeRoles(
    matched.map(([name]) => name),
    context.options,
  );
  if (Array.isArray(contents)) {
    // Each step leaves its tables, to be shown if the next refuses them.
    attempt.tables = contents;
    attempt.tables = shape(contents, chosen, context);
    attempt.tables = applyWhere(attempt.tables, context.options.where);
    return declareTables(attempt.tables, context);
  }
  const declared = readLogs(contents.files, contents.read, context);
  attempt.tables = applyWhere(shape(declared.tables, chosen, context), declared.where ?? context.options.where);
  return { ...declared, tables: attempt.tables };
}

/** The mean of predictions or of outcomes is no score. */
function tally({ matrix, repeats, observed }: Cells): NonNullable<Attempt['tallied']> {
  const { samples, models } = matrix;
  const tallies = models.map((_, model) => ({
    ...tallyOf(columnOf(matrix, model)),
    ...(observed && { mean: Number.NaN }),
  }));
  return { samples, models, repeats, tallies };
}

function proceed(chosen: Chosen, attempt: Attempt): Question {
  const { context } = attempt;
  const { options, objections, doubts, warnings, budget } = context;
  const traits = traitsOf(options);
  const declared = declare(chosen, attempt);
  const plan = propose(declared.tables, declared, context);
  attempt.plan = plan;
  const cells = build(plan, context);
  attempt.tallied = tally(cells);
  const { tallies } = attempt.tallied;
  if (cells.matrix.values.length > 0) reviewModels(plan, cells.matrix, context);
  // What the models are comes before which way is better.
  const objection = objections.find(({ code }) => code !== 'objective-needed') ?? objections[0];
  if (objection) throw objection;

  const finished = finish(cells, tallies, plan, context);
  const { input: mended, kept: _kept, scores: _scores, ranking: _ranking, ...marked } = finished;
  warnOfSignedErrors(options.transform ? cells.matrix : marked.matrix, context);
  if (traits.takesClusters && plan.layout !== 'battles') warnOfClusters(plan, cells, finished, context);
  if (plan.sources.objective === 'assumed') warnOfAssumedDirection(finished, context);
  warnOfOtherScores(plan, declared, finished, context);
  const { records } = plan.parts[0].table;
  const input = {
    ...summarize(plan),
    ...mended,
    ...(chosen.files && { files: chosen.files }),
    ...(records && { records }),
    sources: plan.sources,
  };
  const { names = [], positive = -1 } = cells.classes ?? {};
  const resolved = { ...(positive >= 0 && { positiveClass: names[positive] }), ...options, objective: plan.objective };
  const question = pose({ ...marked, input, warnings }, resolved, budget.limits);
  REVIEWS[traits.procedure]?.(cells, question, context);
  if (options.strict && doubts.length > 0) throw doubts[0];
  return question;
}

export function noFiles(): ArgminError {
  const detail = 'filePattern is for files and folders, and a request of losses has none.';
  return badRequest('unused-option', detail, { option: 'filePattern' });
}

/** Tables, a plan, a matrix, a question. Nothing that was parsed is changed, so it can be done again with other options. */
export function attemptReading(parsed: Parsed, given: CheckedOptions, limits: Limits): Attempt {
  const context = newContext(given, new Budget(limits));
  const attempt: Attempt = { context };
  try {
    const chosen = parsed.choose(given);
    context.warnings.push(...chosen.warnings);
    context.doubts.push(...chosen.doubts);
    const carried = Array.isArray(chosen.contents) ? chosen.contents.flatMap(({ request }) => request ?? []) : [];
    context.options = mergeOptions(given, ...carried);
    if (context.options.filePattern !== given.filePattern) throw noFiles();
    attempt.question = proceed(chosen, attempt);
  } catch (error) {
    if (!(error instanceof ArgminError)) throw error;
    attempt.refusal = error;
  }
  return attempt;
}
