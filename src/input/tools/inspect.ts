import { count, quote, quoteSome } from '../../wording.js';
import type { Context } from '../context.js';
import type { Nodes } from '../formats/json/tables.js';
import { markNames } from '../propose/marks.js';
import { type Column, describeFile } from '../tables/table.js';
import { reduceEpochs } from './inspect-epochs.js';
import { LABELS, scoresOf } from './inspect-scores.js';
import {
  builderFor,
  chooseRuns,
  chooseScores,
  costsIn,
  emptyLog,
  higherUnlessLoss,
  type Run,
  type Scored,
  sharedDirection,
  textIn,
} from './log.js';
import type { Declared, Fields, LogFile } from './tool.js';

const METADATA = { keys: 20, bytes: 200 };
const COSTS = { cost: 'total_cost', tokens: 'total_tokens', latency: 'total_time' };

function statusOf({ fields, isUnfinished }: LogFile): string {
  return isUnfinished ? 'started' : textIn(fields, 'status') || 'success';
}

function runOf(log: LogFile): Run {
  const about = log.fields.get('eval')?.fields();
  const [model, task, stamp] = ['model', 'task', 'created'].map((key) => textIn(about, key));
  return { model: model || 'unnamed', task, stamp, isPartial: statusOf(log) !== 'success' };
}

function argumentsOf({ fields }: LogFile): string {
  const entries = [...(fields.get('eval')?.fields().get('task_args')?.entries() ?? [])];
  return entries
    .map(([key, node]) => `${key}=${node.kind === 'cell' ? node.cell() : JSON.stringify(node.value())}`)
    .sort()
    .join(', ');
}

/**
 * Where one of several models ran a task with different task_args, each set makes a task. The variants of a lone model
 * compete instead. Models that each ran one set may differ only in a setting of their own, so they are paired.
 */
function runsOf(logs: LogFile[], { warnings }: Context): Run[] {
  const runs = logs.map((log) => ({ ...runOf(log), args: argumentsOf(log) }));
  const split = new Set<string>();
  for (const task of new Set(runs.map((run) => run.task))) {
    const own = runs.filter((run) => run.task === task);
    const distinct = (textOf: (run: (typeof runs)[0]) => string): string[] => [...new Set(own.map(textOf))];
    const [models, sets] = [distinct(({ model }) => model).length, distinct(({ args }) => args)];
    if (models < 2 || sets.length < 2) continue;
    const message = `The models ran ${quote(task)} with different task_args: ${quoteSome(sets, 3)}. Samples were paired by id, and may not be the same.`;
    if (distinct(({ model, args }) => `${model}\n${args}`).length > models) split.add(task);
    else warnings.push({ code: 'different-documents', message });
  }
  return runs.map(({ args, ...run }) =>
    split.has(run.task) && args ? { ...run, task: `${run.task} (${args})` } : run,
  );
}

/** The log's own mean of a scorer, under the first of its reducers. */
function reportedIn({ fields }: LogFile, score: string): number | undefined {
  const listed = [...(fields.get('results')?.fields().get('scores')?.items() ?? [])].map((node) => node.fields());
  const metrics = listed
    .find((entry) => textIn(entry, 'name') === score)
    ?.get('metrics')
    ?.fields();
  const value = (metrics?.get('accuracy') ?? metrics?.get('mean'))?.fields().get('value')?.cell();
  return typeof value === 'number' ? value : undefined;
}

/** A sample that was run again is listed again, and the later entry counts. */
function samplesOf({ fields, documents }: LogFile): Fields[] {
  const listed: Nodes = fields.get('samples') ?? documents;
  const samples = Array.from(listed.items(), (node) => node.fields()).filter(
    (sample) => sample.has('id') || sample.has('scores'),
  );
  const keyOf = (sample: Fields, at: number): string =>
    sample.has('epoch') ? `${textIn(sample, 'epoch')} ${textIn(sample, 'id')}` : `${at}`;
  return fields.has('samples')
    ? samples
    : [...new Map(samples.map((sample, at) => [keyOf(sample, at), sample])).values()];
}

/** The samples' metadata that could label them, as columns. What an option names is read whatever its size. */
function metadataOf(log: LogFile, samples: Fields[], context: Context): Column[] {
  const named = [markNames(context.options), context.options.costColumn ?? []]
    .flat()
    .map((name) => name.replace(/^metadata\./, ''));
  const builder = builderFor(log, samples.length, [], context);
  const keys = new Set(named);
  for (const [row, sample] of samples.entries()) {
    for (const [key, node] of sample.get('metadata')?.entries() ?? []) {
      const isLabel = node.end - node.start <= METADATA.bytes && (keys.has(key) || keys.size < METADATA.keys);
      if (node.kind !== 'cell' || !(isLabel || named.includes(key))) continue;
      keys.add(key);
      builder.put(builder.column(`metadata.${key}`), row, node.cell());
    }
  }
  return builder.table.columns;
}

function readLog(log: LogFile, { model, task, isPartial }: Run, run: string, context: Context): Scored {
  const samples = samplesOf(log);
  const builder = builderFor(log, samples.length, LABELS, context);
  for (const [row, sample] of samples.entries()) {
    builder.putRecord(
      row,
      Object.entries({ run, model, task, id: sample.get('id')?.cell(), epoch: sample.get('epoch')?.cell() }),
    );
    for (const [scorer, score] of sample.get('scores')?.entries() ?? [])
      builder.putRecord(row, scoresOf(scorer, score));
  }
  const scores = builder.table.columns.slice(LABELS.length);
  if (scores.length === 0) throw emptyLog(log.file, 'Log the samples, and score them.');
  if (isPartial) {
    const message = `${describeFile(log.file)} is of a run whose status is ${quote(statusOf(log))}, so it may lack samples.`;
    context.warnings.push({ code: 'unfinished-run', message });
  }
  const reported = (score: string): number | undefined => reportedIn(log, score);
  // A grader's usage is listed too, and is no cost of the model.
  const costOf = (sample: Fields, name: string): unknown =>
    (sample.get('model_usage')?.fields().get(model)?.fields().get(name) ?? sample.get(name))?.cell();
  const isScore = scores.some(({ name }) => name === context.options.costColumn);
  const aside = [
    ...metadataOf(log, samples, context),
    ...(isScore ? [] : costsIn(log, samples, COSTS, costOf, context)),
  ];
  return { table: { ...builder.table, aside, reported }, scores };
}

/** A run that failed before it scored anything lies beside its retry. */
function withoutEmptyRuns(files: LogFile[], { warnings }: Context): LogFile[] {
  const isEmpty = (log: LogFile): boolean =>
    statusOf(log) !== 'success' && !samplesOf(log).some((sample) => sample.get('scores')?.size);
  const empty = files.filter(isEmpty);
  if (empty.length === 0 || empty.length === files.length) return files;
  const message = `Skipped ${count(empty.length, 'log')} of runs that failed before any score: ${quoteSome(
    empty.map(({ file = '' }) => file),
    20,
  )}.`;
  warnings.push({ code: 'skipped-files', message });
  return files.filter((log) => !empty.includes(log));
}

/** The perplexity scorers write a negative log-likelihood. */
function directionOf(score: string): 'min' | 'max' | undefined {
  return /^(inspect_ai\/)?(target_)?perplexity\d*$/.test(score) ? 'min' : higherUnlessLoss(score);
}

/** Inspect's logs, as .eval or JSON: one for each model and task, with an entry for each sample and epoch. */
export function read(files: LogFile[], context: Context): Declared {
  const { modelColumn, sampleColumn, where = [] } = context.options;
  const scored = withoutEmptyRuns(files, context);
  const chosen = chooseRuns(runsOf(scored, context), scored, context);
  const kept = chosen.map(({ log }) => log);
  const logs = chosen.map(({ log, run, name }) => readLog(log, run, name, context));
  const scores = chooseScores(logs, context);
  const tables = logs.map(({ table }) => table);
  const wantsEpochs = [...(modelColumn ?? []), ...(sampleColumn ?? []), ...where].some((text) =>
    /^\s*epoch\b/i.test(text),
  );
  return {
    tables: wantsEpochs ? tables : reduceEpochs(tables, kept, context),
    options: { modelColumn: ['run'], sampleColumn: ['task', 'id'] },
    objective: sharedDirection(scores, directionOf),
    // Under other keys, a repeat may be more than an epoch.
    averages: !modelColumn && !sampleColumn,
  };
}
