// What the readers of logs share.
import { type ArgminError, badData } from '../../errors.js';
import { count, quote, quoteSome } from '../../wording.js';
import type { Context } from '../context.js';
import { isCostName, isLossName, isQuantityName, mayBeMeritName } from '../propose/names.js';
import { TableBuilder } from '../tables/builder.js';
import { markRepeats } from '../tables/profile.js';
import { type Column, describeFile, inFile, namesOf, type Table } from '../tables/table.js';
import { ask } from '../unsettled.js';
import type { Declaration, Fields, LogFile } from './tool.js';

/** One model on one task. */
export interface Run {
  model: string;
  task: string;
  /** What tells it from another run of the same model on the same task. */
  stamp: string;
  /** It did not end well. */
  isPartial?: boolean;
}

/** A log's table, and those of its columns that are scores. */
export interface Scored {
  table: Table;
  scores: Column[];
}

/** The text of a field, which is empty when there is none. */
export function textIn(fields: Fields | undefined, key: string): string {
  return String(fields?.get(key)?.cell() ?? '');
}

/** Starts a log's table with these columns. */
export function builderFor({ tool, file }: LogFile, rows: number, labels: string[], context: Context): TableBuilder {
  const builder = new TableBuilder({ ...context, file, alone: false }, tool.name, rows);
  for (const name of labels) builder.add(name);
  return builder;
}

export function emptyLog(file: string | undefined, mend: string): ArgminError {
  return badData('no-samples', `${describeFile(file)} has no score for each sample. ${mend}`, inFile(file));
}

/**
 * The positions of the runs to be read. A model that was run on several tasks, and on some again, counts with its
 * latest run of each: as models of their own, its runs would each lack the other tasks.
 */
function latestRuns(runs: Run[], files: LogFile[], { options, warnings }: Context): number[] {
  const tasks = new Map<string, Set<string>>();
  for (const { model, task } of runs) tasks.set(model, (tasks.get(model) ?? new Set()).add(task));
  const order = [...runs.keys()].sort(
    (a, b) =>
      Number(!runs[b].isPartial) - Number(!runs[a].isPartial) || runs[b].stamp.localeCompare(runs[a].stamp) || b - a,
  );
  const again = markRepeats(order.map((at) => `${runs[at].model}\n${runs[at].task}`));
  const earlier = new Set(
    options.modelColumn ? [] : order.filter((at, place) => again[place] && Number(tasks.get(runs[at].model)?.size) > 1),
  );
  if (earlier.size > 0) {
    const message =
      `Left out ${count(earlier.size, 'earlier run')} of a model on a task: ${quoteSome([...earlier].map((at) => files[at].file ?? ''))}. ` +
      'To average all runs, set modelColumn=model and repeats=mean.';
    warnings.push({ code: 'repeated-runs', message });
  }
  return [...runs.keys()].filter((at) => !earlier.has(at));
}

/** A name for each run. Runs of one model on different tasks share its name; runs on the same task compete. */
function nameRuns(runs: Run[], { options, warnings }: Context): string[] {
  const again = markRepeats(runs.map(({ model, task }) => `${model}\n${task}`));
  const rerun = new Set(runs.filter((_, at) => again[at]).map(({ model }) => model));
  const names = runs.map(({ model, stamp }, at) => (rerun.has(model) ? `${model} (${stamp || at + 1})` : model));
  if (rerun.size > 0 && !options.modelColumn) {
    const message =
      `Several runs name the model ${quoteSome([...rerun])}, and each is compared as a model of its own. ` +
      'To average them, set modelColumn=model and repeats=mean.';
    warnings.push({ code: 'repeated-runs', message });
  }
  const taken = markRepeats(names.map((name, at) => `${name}\n${runs[at].task}`));
  return names.map((name, at) => (taken[at] ? `${name} #${at + 1}` : name));
}

/** The logs to be read, each with its run and the name under which it is compared. `runs` has one for each file. */
export function chooseRuns(
  runs: Run[],
  files: LogFile[],
  context: Context,
): { log: LogFile; run: Run; name: string }[] {
  const kept = latestRuns(runs, files, context);
  const names = nameRuns(
    kept.map((at) => runs[at]),
    context,
  );
  return kept.map((at, place) => ({ log: files[at], run: runs[at], name: names[place] }));
}

/** How likely a score is to be the one wanted. Logs also count tokens and time. */
function meritOf(name: string): number {
  if (/^(num|finish_reason|batch)_|_(cost|runtime)$/.test(name) || isCostName(name)) return 0;
  return mayBeMeritName(name) ? 3 : isQuantityName(name) ? 2 : 1;
}

/** Marks each log's score as the value of its table: the one named, or its only one. Returns their names. */
export function chooseScores(logs: Scored[], { options: { valueColumn }, warnings }: Context): string[] {
  const isKnown = valueColumn === undefined || logs.some(({ scores }) => namesOf(scores).includes(valueColumn));
  const names = logs.map(({ table, scores }) => {
    // A log with one score needs no choosing, so that tasks with different metrics can be compared together.
    table.value = scores.length === 1 && isKnown ? scores[0] : scores.find(({ name }) => name === valueColumn);
    if (table.value) return table.value.name;
    const lacks = valueColumn === undefined ? '' : `, and no ${quote(valueColumn)}`;
    const likely = namesOf(scores).sort((a, b) => meritOf(b) - meritOf(a));
    const detail = `${describeFile(table.file)} has the scores ${quoteSome(likely, 10)}${lacks}. Name one in valueColumn.`;
    throw ask(
      'value-column-needed',
      detail,
      'valueColumn',
      namesOf(scores),
      likely.map((name) => ({ valueColumn: name })),
    );
  });
  const distinct = [...new Set(names)];
  if (distinct.length > 1) {
    const message = `The logs were scored by ${quoteSome(distinct)}. They were compared as if these measure the same thing.`;
    warnings.push({ code: 'different-scorers', message });
  }
  return names;
}

/** The direction that all the scores have, if they have one. */
export function sharedDirection(
  scores: string[],
  directionOf: (score: string, at: number) => 'min' | 'max' | undefined,
): Declaration['objective'] {
  const directions = new Set(scores.map(directionOf));
  const [direction] = directions.size === 1 ? directions : [];
  return direction ?? { unknown: `The logs give no one direction for ${quoteSome([...new Set(scores)])}.` };
}

/** For a tool whose scores are better when higher, unless their own names cast doubt on that. */
export function higherUnlessLoss(score: string): 'max' | undefined {
  return isLossName(score.split('.').at(-1) ?? '') ? undefined : 'max';
}

/**
 * The column that costColumn names, if the log records it for some sample. `costOf` gets that name, or what `names` say
 * the tool calls cost, tokens and latency.
 */
export function costsIn<Sample>(
  log: LogFile,
  samples: Sample[],
  names: Record<'cost' | 'tokens' | 'latency', string>,
  costOf: (sample: Sample, name: string) => unknown,
  context: Context,
): Column[] {
  const { costColumn } = context.options;
  if (costColumn === undefined) return [];
  const name = Object.hasOwn(names, costColumn) ? names[costColumn as keyof typeof names] : costColumn;
  const costs = samples.map((sample) => costOf(sample, name));
  if (costs.some((cost) => typeof cost === 'number')) {
    const builder = builderFor(log, samples.length, [costColumn], context);
    for (const [row, cost] of costs.entries()) builder.put(builder.table.columns[0], row, cost);
    return builder.table.columns;
  }
  if (name === costColumn && !Object.hasOwn(names, name)) return [];
  const detail = `${describeFile(log.file)} records no ${name} for its samples. Set costColumn to another of cost, tokens and latency, or list the models' costs in costs.`;
  throw badData('missing-cost', detail, { ...inFile(log.file), option: 'costColumn' });
}
