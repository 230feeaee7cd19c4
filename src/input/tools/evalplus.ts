import type { Context } from '../context.js';
import { modelsOfFiles } from '../files/names.js';
import type { JsonNode } from '../formats/json/node.js';
import { hasNumbers } from '../tables/profile.js';
import { builderFor, chooseScores, type Scored, textIn } from './log.js';
import type { Declared, LogFile } from './tool.js';

const LABELS = ['model', 'task_id'];

/** The status of each solution on the base tests, and on the added ones. The older form has a list of each. */
function statusesOf(task: JsonNode): [base: string, plus: string][] {
  if (task.kind === 'list') {
    return Array.from(task.items(), (node) => [
      textIn(node.fields(), 'base_status'),
      textIn(node.fields(), 'plus_status'),
    ]);
  }
  const [base, plus] = ['base', 'plus'].map((key) =>
    Array.from(task.fields().get(key)?.items() ?? [], (result) => String(result.first()?.cell())),
  );
  return base.map((status, at) => [status, plus[at] ?? '']);
}

function readResults(log: LogFile, model: string, context: Context): Scored {
  const passes = (status: string): boolean => status === 'pass' || status === 'success';
  const solutions = [...(log.fields.get('eval')?.entries() ?? [])].flatMap(([task_id, task]) =>
    statusesOf(task).map(([base, plus]) => ({
      model,
      task_id,
      base: Number(passes(base)),
      plus: plus === '' ? null : Number(passes(base) && passes(plus)),
    })),
  );
  const builder = builderFor(log, solutions.length, LABELS, context);
  for (const [row, solution] of solutions.entries()) builder.putRecord(row, Object.entries(solution));
  return { table: builder.table, scores: builder.table.columns.slice(LABELS.length).filter(hasNumbers) };
}

/** EvalPlus's eval_results.json. A task's value is the share of its solutions that pass, so the mean is pass@1. */
export function read(files: LogFile[], context: Context): Declared {
  const models = modelsOfFiles(files.map(({ file }) => file?.replace(/(?<=[^/\\])[._]eval_results\.json/, '')));
  const logs = files.map((log, at) => readResults(log, models[at], context));
  const valueColumn = logs.every(({ scores }) => scores.length === 2) ? 'plus' : 'base';
  chooseScores(logs, { ...context, options: { valueColumn, ...context.options } });
  if (new Set(files.map(({ fields }) => textIn(fields, 'hash'))).size > 1) {
    const message = 'The files have different hashes, so they were run on different versions of the tests.';
    context.warnings.push({ code: 'different-documents', message });
  }
  const { modelColumn, sampleColumn } = context.options;
  const options = { modelColumn: ['model'], sampleColumn: ['task_id'] };
  return { tables: logs.map(({ table }) => table), options, objective: 'max', averages: !modelColumn && !sampleColumn };
}
