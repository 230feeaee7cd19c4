import { quote, quoteSome } from '../../wording.js';
import type { Context } from '../context.js';
import { baseName, modelsOfFiles } from '../files/names.js';
import type { JsonNode } from '../formats/json/node.js';
import { isMeritName } from '../propose/names.js';
import { Dictionary } from '../tables/dictionary.js';
import { hasNumbers, someTexts } from '../tables/profile.js';
import { type Column, describeFile, positionsWhere, type Table, textOf, withRows } from '../tables/table.js';
import { parseCondition } from '../tables/where.js';
import { ask } from '../unsettled.js';
import {
  builderFor,
  chooseRuns,
  chooseScores,
  emptyLog,
  type Run,
  type Scored,
  sharedDirection,
  textIn,
} from './log.js';
import type { Declared, LogFile } from './tool.js';

const STAMP = /_(\d{4}-\d\d-\d\dT\d\d[-:]\d\d[-:]\d\d(?:\.\d+)?)/;
const LABELS = ['run', 'model', 'task', 'doc_id', 'filter', 'doc_hash'];
const [TASK, DOC_ID, FILTER, DOC_HASH] = [2, 3, 4, 5];
/** Older versions do not list a document's metrics, which are then its other fields. */
const NOT_METRICS = new Set([
  ...LABELS,
  'doc',
  'target',
  'arguments',
  'resps',
  'filtered_resps',
  'prompt_hash',
  'target_hash',
]);

function stampOf({ file = '' }: LogFile): string {
  return STAMP.exec(baseName(file))?.[1] ?? '';
}

/** Task and time are in a samples file's name. The model is only in the results file of the same time. */
function runsOf(samples: LogFile[], results: LogFile[], { warnings }: Context): Run[] {
  const models = new Map(results.filter(stampOf).map((file) => [stampOf(file), textIn(file.fields, 'model_name')]));
  const renamed = samples.every(stampOf) ? [] : modelsOfFiles(samples.map(({ file }) => file));
  const runs = samples.map((file, at): Run => {
    const path = file.file ?? '';
    const stamp = stampOf(file);
    if (!stamp) return { model: renamed[at], task: '', stamp };
    const [start] = baseName(path).split(STAMP);
    // The harness keeps each model's files in a folder named after it.
    const model = models.get(stamp) || path.split(/[/\\]/).at(-2) || stamp;
    return { model, task: start.replace(/^.*?samples_/, ''), stamp };
  });
  if (runs.some(({ stamp }) => !models.get(stamp))) {
    const message =
      'Some samples came without the results_*.json of the same time, so their models are named after their files.';
    warnings.push({ code: 'unnamed-models', message });
  }
  return runs;
}

function readSamples(log: LogFile, { model, task }: Run, run: string, context: Context): Scored {
  const { documents, file } = log;
  const builder = builderFor(log, documents.size, LABELS, context);
  const cellOf = (node: JsonNode | undefined): unknown => (node?.kind === 'cell' ? node.cell() : node && []);
  let row = 0;
  for (const document of documents.items()) {
    const fields = document.fields();
    const listed = fields.get('metrics');
    context.budget.checkWidth(listed?.size ?? 0);
    const metrics = listed ? Array.from(listed.items(), (name) => String(name.cell())) : [...fields.keys()];
    builder.putRecord(row, Object.entries({ run, model, task }));
    for (const name of [...LABELS.slice(DOC_ID), ...metrics.filter((metric) => !NOT_METRICS.has(metric))]) {
      builder.put(builder.column(name), row, cellOf(fields.get(name)));
    }
    row++;
  }
  // A metric such as bleu or word_perplexity logs the makings of a corpus score, and no score for the document.
  const scores = builder.table.columns.slice(LABELS.length).filter(hasNumbers);
  if (scores.length === 0) throw emptyLog(file, 'Its metrics are computed over the whole corpus.');
  return { table: builder.table, scores };
}

/** Keeps one filter's rows of each task. A task with one filter keeps it, whatever the other tasks' are called. */
function chooseFilters(tables: Table[], wanted: string[]): Table[] {
  const filters = tables.map(({ columns }) => someTexts([columns[FILTER]], 50));
  const unknown = wanted.find((name) => !filters.flat().includes(name));
  return tables.map((table, at) => {
    const kept = filters[at].length === 1 ? filters[at] : filters[at].filter((name) => wanted.includes(name));
    if (kept.length !== 1 || unknown !== undefined) {
      const choices = filters[at].map((name) => `filter=${name}`);
      const cause = unknown === undefined ? 'scores each document under' : `has no filter ${quote(unknown)}, only`;
      const detail =
        `${describeFile(table.file)} ${cause} ${quoteSome(filters[at])}. ` +
        `Scores can differ widely between filters: pick one, as where=${choices[0]}.`;
      throw ask('filter-needed', detail, 'where', choices);
    }
    const rows = positionsWhere(table.rows, (row) => textOf(table.columns[FILTER], row) === kept[0]);
    return withRows(table, rows);
  });
}

/** Runs of different versions of a task may give one id to different documents. */
function warnOfOtherDocuments(tables: Table[], { warnings }: Context): void {
  const [ids, documents] = [new Dictionary(), new Dictionary()];
  for (const { columns, rows } of tables) {
    for (let row = 0; row < rows; row++) {
      const [task, id, hash] = [TASK, DOC_ID, DOC_HASH].map((column) => textOf(columns[column], row));
      if (hash === '' || ids.codeOf(`${task}\n${id}`) === documents.codeOf(`${task}\n${id}\n${hash}`)) continue;
      const message =
        `Document ${quote(id)} of ${quote(task)} has a different doc_hash in different runs. ` +
        'Rows were paired by doc_id, and may not be of the same document.';
      warnings.push({ code: 'different-documents', message });
      return;
    }
  }
}

function directionOf({ name: metric, numbers }: Column, task: string, results: LogFile[]): 'min' | 'max' | undefined {
  // higher_is_better speaks of the aggregate. What is logged for a document is its log-likelihood.
  if (/perplexity|bits_per_byte/.test(metric) && !numbers.some((value) => value > 0)) return 'max';
  const stated = results.map(({ fields }) =>
    fields.get('higher_is_better')?.fields().get(task)?.fields().get(metric)?.cell(),
  );
  const higher = stated.find((value) => typeof value === 'boolean');
  if (higher === undefined) return isMeritName(metric) ? 'max' : undefined;
  return higher ? 'max' : 'min';
}

/** The results' own figure, for a metric that is a plain mean. */
function reportedIn(table: Table, { task, stamp }: Run, results: LogFile[]): Table['reported'] {
  const stated = results
    .find((file) => stamp && stampOf(file) === stamp)
    ?.fields.get('results')
    ?.fields()
    .get(task);
  return (metric) => {
    const value = stated
      ?.fields()
      .get(`${metric},${textOf(table.columns[FILTER], 0)}`)
      ?.cell();
    return typeof value === 'number' && /acc|exact_match/.test(metric) ? value : undefined;
  };
}

/** A results file without its samples is a model that would be left out unnoticed. */
function checkHasSamples(results: LogFile[], samples: LogFile[]): void {
  const stamps = new Set(samples.map(stampOf));
  const lone = results.find(
    (file) => samples.length === 0 || (stampOf(file) && !stamps.has('') && !stamps.has(stampOf(file))),
  );
  const mend = 'Run the harness with --log_samples, and send the samples_*.jsonl files of the same time too.';
  if (lone) throw emptyLog(lone.file, mend);
}

/** The samples_*.jsonl files of lm-evaluation-harness, with the results_*.json files that name their models. */
export function read(files: LogFile[], context: Context): Declared {
  const all = files.filter(({ fields }) => fields.has('doc_id'));
  const results = files.filter(({ fields }) => !fields.has('doc_id'));
  checkHasSamples(results, all);
  const chosen = chooseRuns(runsOf(all, results, context), all, context);
  const logs = chosen.map(({ log, run, name }) => readSamples(log, run, name, context));
  const { where: conditions = [] } = context.options;
  const where = conditions.filter((condition) => !/^\s*filter\s*=/i.test(condition));
  const filters = conditions.filter((condition) => !where.includes(condition)).map((one) => parseCondition(one).text);
  const tables = chooseFilters(
    logs.map(({ table }) => table),
    filters,
  );
  warnOfOtherDocuments(tables, context);
  for (const [at, table] of tables.entries()) table.reported = reportedIn(table, chosen[at].run, results);
  const kept = tables.map((table, at) => ({
    table,
    scores: table.columns.filter(({ name }) => logs[at].scores.some((score) => score.name === name)),
  }));
  const metrics = chooseScores(kept, context);
  const objective = sharedDirection(metrics, (_, at) =>
    directionOf(tables[at].value as Column, chosen[at].run.task, results),
  );
  return { tables, options: { modelColumn: ['run'], sampleColumn: ['task', 'doc_id'] }, where, objective };
}
