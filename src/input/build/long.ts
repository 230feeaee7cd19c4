import { traitsOf } from '../../engine/methods/index.js';
import { checkSize } from '../../engine/question/limits.js';
import { count, quote } from '../../wording.js';
import type { Context } from '../context.js';
import { modelAt, type Part, type Plan } from '../plan.js';
import { Dictionary } from '../tables/dictionary.js';
import { encodeRows } from '../tables/keys.js';
import { ask } from '../unsettled.js';
import type { Cells } from './cells.js';
import { pivot, type Series } from './pivot.js';
import type { Values } from './values.js';

/** With no ids, each model's first row is sample one. That holds only if none has a row more than another, or some may stop. */
function numberInOrder(parts: Part[], codes: Series['model'][], models: string[], mayStop: boolean): Uint32Array[] {
  const counts = new Uint32Array(models.length);
  const samples = codes.map((code, at) =>
    new Uint32Array(parts[at].table.rows).map((_, row) => counts[typeof code === 'number' ? code : code[row]]++),
  );
  const odd = counts.findIndex((rows) => rows !== counts[0]);
  if (odd < 0 || mayStop) return samples;
  const detail =
    `Model ${quote(models[0])} has ${count(counts[0], 'row')} and ${quote(models[odd])} has ${counts[odd]}. ` +
    'To say which belong together, add a column of sample ids and name it in sampleColumn.';
  throw ask('sample-column-needed', detail, 'sampleColumn', []);
}

/** One matrix of tables with a row for each value. */
export function buildLong(plan: Plan, values: Values, context: Context): Cells {
  const { parts } = plan;
  const losses = parts.map((part) => values.of(part));
  const known = new Dictionary();
  const codes = parts.map((part) => {
    if (part.model.length === 0) return known.codeOf(modelAt(part, 0));
    const own = encodeRows(part.table, part.model, known, 'model');
    return own.length === 1 ? own[0] : own;
  });
  checkSize(0, known.size, context.budget.limits);
  const models = Array.from({ length: known.size }, (_, model) => known.textOf(model));
  const ids = plan.pairing === 'key' ? new Dictionary() : undefined;
  const samples = ids
    ? parts.map(({ table, sample }) => encodeRows(table, sample, ids, 'sample'))
    : numberInOrder(parts, codes, models, !traitsOf(context.options).needsCompleteRows);
  const series = parts.flatMap((part, at) =>
    part.values.map((column, index): Series => {
      return { part, column, numbers: losses[at][index].numbers, model: codes[at], samples: samples[at] };
    }),
  );
  const longest = (): number =>
    samples.reduce((most, own) => own.reduce((last, sample) => Math.max(last, sample + 1), most), 0);
  return pivot(series, { models, ids, samples: ids?.size ?? longest() }, { ...plan, filler: values.filler }, context);
}
