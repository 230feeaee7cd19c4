import type { CheckedOptions } from '../../schemas/options.js';
import type { Warning } from '../../schemas/result.js';
import { columnOf } from '../engine/matrix.js';
import { traitsOf } from '../engine/methods/index.js';
import type { Traits } from '../engine/methods/shared/method.js';
import type { Limits } from '../engine/question/limits.js';
import { pose, type Question } from '../engine/question/question.js';
import { ArgminError } from '../errors.js';
import { Budget } from './budget.js';
import { type Cells, type Tally, tallyOf } from './build/cells.js';
import { finish } from './build/finish.js';
import { build } from './build/index.js';
import { reviewRace } from './build/race.js';
import { type Context, newContext } from './context.js';
import { withFileColumns } from './files/file-columns.js';
import { mergeOptions } from './options.js';
import { type Plan, summarize } from './plan.js';
import { warnOfClusters } from './propose/blocks.js';
import { warnOfAssumedDirection } from './propose/direction.js';
import { propose } from './propose/index.js';
import { reviewModels, warnOfSignedErrors } from './propose/review.js';
import type { Table } from './tables/table.js';
import { applyWhere } from './tables/where.js';
import { declareTables, readLogs } from './tools/index.js';
import type { Declared, LogFile, LogReader } from './tools/tool.js';
import type { Unsettled } from './unsettled.js';

/** The files of a request, as far as they can be read without knowing what their columns mean. */
export interface Parsed {
  contents: Table[] | { files: LogFile[]; read: LogReader };
  /** Their names, if there are several. */
  files?: string[];
  warnings: Warning[];
  doubts: Unsettled[];
  /** Their size, unpacked. */
  bytes: number;
}

/** How far one set of options got. It ends in a question for the engine, or in a refusal. */
export interface Attempt {
  context: Context;
  tables?: Table[];
  plan?: Plan;
  /** The matrix's shape, and each model's values, before missing ones are dealt with. */
  tallied?: { samples: number; models: string[]; tallies: Tally[] };
  question?: Question;
  refusal?: ArgminError;
}

/** The faults that show only once a procedure's question is posed. */
const REVIEWS: Partial<Record<Traits['procedure'], typeof reviewRace>> = { race: reviewRace };

function declare({ contents }: Parsed, attempt: Attempt): Declared {
  const { context } = attempt;
  if (Array.isArray(contents)) {
    attempt.tables = withFileColumns(contents, context.options);
    attempt.tables = applyWhere(attempt.tables, context.options.where);
    return declareTables(attempt.tables, context);
  }
  const declared = readLogs(contents.files, contents.read, context);
  attempt.tables = applyWhere(declared.tables, declared.where ?? context.options.where);
  return { ...declared, tables: attempt.tables };
}

function tally({ matrix }: Cells): NonNullable<Attempt['tallied']> {
  const { samples, models } = matrix;
  return { samples, models, tallies: models.map((_, model) => tallyOf(columnOf(matrix, model))) };
}

function proceed(parsed: Parsed, attempt: Attempt): Question {
  const { context } = attempt;
  const { options, objections, doubts, warnings, budget } = context;
  const traits = traitsOf(options);
  const declared = declare(parsed, attempt);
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
  const { input: mended, kept: _kept, ranking: _ranking, ...marked } = finished;
  warnOfSignedErrors(options.transform ? cells.matrix : marked.matrix, context);
  if (traits.takesClusters) warnOfClusters(plan, cells, finished, context);
  if (plan.sources.objective === 'assumed') warnOfAssumedDirection(finished, context);
  const { records } = plan.parts[0].table;
  const input = {
    ...summarize(plan),
    ...mended,
    ...(parsed.files && { files: parsed.files }),
    ...(records && { records }),
    sources: plan.sources,
  };
  const question = pose({ ...marked, input, warnings }, { ...options, objective: plan.objective }, budget.limits);
  REVIEWS[traits.procedure]?.(cells, question, context);
  if (options.strict && doubts.length > 0) throw doubts[0];
  return question;
}

/** Tables, a plan, a matrix, a question. Nothing that was parsed is changed, so it can be done again with other options. */
export function attemptReading(parsed: Parsed, given: CheckedOptions, limits: Limits): Attempt {
  const context = newContext(given, new Budget(limits));
  context.warnings.push(...parsed.warnings);
  context.doubts.push(...parsed.doubts);
  const attempt: Attempt = { context };
  try {
    const carried = Array.isArray(parsed.contents) ? parsed.contents.flatMap(({ request }) => request ?? []) : [];
    context.options = mergeOptions(given, ...carried);
    attempt.question = proceed(parsed, attempt);
  } catch (error) {
    if (!(error instanceof ArgminError)) throw error;
    attempt.refusal = error;
  }
  return attempt;
}
