import type { MarkKind } from '../../engine/design/marks.js';
import { checkSize } from '../../engine/question/limits.js';
import type { Context } from '../context.js';
import type { Part, Plan } from '../plan.js';
import { type Column, requireColumn, type Table, textOf } from '../tables/table.js';
import { asNumbers } from '../tables/yes-no.js';

function turn(
  { table: source, values, names = [] }: Part,
  { truthRow, markRows = {} }: Plan,
  { budget }: Context,
): Part {
  checkSize(values.length, names.length, budget.limits);
  const samples = truthRow === undefined ? values.map(asNumbers) : values;
  const rows = samples.length;
  const ids: Column = {
    name: '',
    numbers: new Float64Array(rows).fill(Number.NaN),
    written: (row) => samples[row].name,
  };
  const lines = names.map((name, line): Column => {
    const column: Column = { name, numbers: new Float64Array(rows), written: (row) => textOf(samples[row], line) };
    for (let row = 0; row < rows; row++) column.numbers[row] = samples[row].numbers[line];
    if (samples.some(({ words }) => words?.[line])) {
      column.words = Uint8Array.from(samples, ({ words }) => words?.[line] ?? 0);
    }
    return column;
  });
  const locate: Table['locate'] = (row, column) =>
    column === ids ? { column: samples[row].name } : source.locate(lines.indexOf(column), values[row]);
  const { file, format } = source;
  const table = { file, format, rows, columns: [ids, ...lines], explicit: true, turned: true, locate };
  const truth = truthRow === undefined ? undefined : requireColumn(table, truthRow, 'truthColumn');
  const marks = Object.entries(markRows).map(
    ([kind, name]) => [kind, requireColumn(table, name, `${kind as MarkKind}Column`)] as const,
  );
  const models = lines.filter((line) => line !== truth && !marks.some(([, mark]) => mark === line));
  return { table, model: [], sample: [ids], values: models, truth, marks: Object.fromEntries(marks), labels: [ids] };
}

/** Tables with a row for each model and a column for each sample, as wide ones. */
export function turned(plan: Plan, context: Context): Plan {
  return { ...plan, pairing: 'key', parts: plan.parts.map((part) => turn(part, plan, context)) };
}
