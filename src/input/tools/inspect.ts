import { quote } from '../../wording.js';
import type { JsonNode } from '../formats/json-node.js';
import { TableBuilder } from '../tables/builder.js';
import { type Context, describeFile } from '../tables/table.js';
import {
  chooseScores,
  emptyLog,
  type Fields,
  type LogFile,
  type Logs,
  nameRuns,
  type Run,
  type Scored,
  textIn,
} from './log.js';

/** As Inspect's value_to_float: correct, partial, incorrect and no answer. */
const GRADES = new Map<unknown, number>(Object.entries({ C: 1, P: 0.5, I: 0, N: 0, yes: 1, no: 0 }));
const LABELS = ['run', 'model', 'task', 'id', 'epoch'];

function gradeOf(node: JsonNode | undefined): unknown {
  const cell = node?.cell();
  return GRADES.get(cell) ?? GRADES.get(String(cell).toLowerCase()) ?? cell;
}

/** A sample's scores by scorer. A scorer that gives an object has one for each of its keys. */
function* scoresOf(sample: Fields): Generator<[string, unknown]> {
  for (const [scorer, score] of sample.get('scores')?.entries() ?? []) {
    const value = score.fields().get('value');
    const name = LABELS.includes(scorer) ? `scores.${scorer}` : scorer;
    if (value?.kind !== 'map') yield [name, gradeOf(value)];
    for (const [key, part] of value?.entries() ?? []) yield [`${name}.${key}`, gradeOf(part)];
  }
}

function runOf({ fields }: LogFile): Run {
  const about = fields.get('eval')?.fields();
  return { model: textIn(about, 'model') || 'unnamed', task: textIn(about, 'task'), stamp: textIn(about, 'created') };
}

function readLog({ fields, source }: LogFile, { model, task }: Run, run: string): Scored {
  const samples = fields.get('samples');
  const builder = new TableBuilder(source, 'inspect', samples?.kind === 'list' ? samples.size : 0);
  for (const name of LABELS) builder.add(name);
  let row = 0;
  for (const node of samples?.items() ?? []) {
    const sample = node.fields();
    const labels = { run, model, task, id: sample.get('id')?.cell(), epoch: sample.get('epoch')?.cell() };
    builder.putRecord(row, Object.entries(labels));
    builder.putRecord(row++, scoresOf(sample));
  }
  const scores = builder.table.columns.slice(LABELS.length);
  if (scores.length === 0) throw emptyLog(source.file, 'Log the samples, and score them.');
  const status = textIn(fields, 'status');
  if (status !== '' && status !== 'success') {
    const message = `${describeFile(source.file)} is of a run whose status is ${quote(status)}, so it may lack samples.`;
    source.warnings.push({ code: 'unfinished-run', message });
  }
  return { table: builder.table, scores };
}

/** Inspect's JSON logs: one for each model and task, with an entry for each sample and epoch. */
export function read(files: LogFile[], context: Context): Logs {
  const runs = files.map(runOf);
  const names = nameRuns(runs, context);
  const logs = files.map((file, at) => readLog(file, runs[at], names[at]));
  chooseScores(logs, context);
  return {
    tables: logs.map(({ table }) => table),
    options: { modelColumn: ['run'], sampleColumn: ['task', 'id'] },
    objective: 'max',
    // Under other keys, a repeat may be more than an epoch.
    averaged: !context.options.modelColumn && !context.options.sampleColumn,
  };
}
