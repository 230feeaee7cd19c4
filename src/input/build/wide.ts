import { allocateMatrix, type LossMatrix } from '../../engine/matrix.js';
import { checkSize } from '../../engine/question/limits.js';
import { badData } from '../../errors.js';
import { quote } from '../../wording.js';
import type { Context } from '../context.js';
import type { Part, Plan } from '../plan.js';
import { Dictionary } from '../tables/dictionary.js';
import { encodeRows } from '../tables/keys.js';
import { isRising, markRepeats } from '../tables/profile.js';
import { type Column, describePlace, distinctNames, inFile, namesOf, placeOf } from '../tables/table.js';
import type { Cells } from './cells.js';
import { checkSomeRight } from './losses.js';
import { pivot, type Series } from './pivot.js';
import type { Values } from './values.js';

/** The columns as a matrix: the very memory that they are in, if a reader laid them out as one. */
function gather(models: Column[], samples: number): LossMatrix {
  const { buffer, byteOffset = 0 } = models[0]?.numbers ?? {};
  const size = samples * Float64Array.BYTES_PER_ELEMENT;
  const isMatrix =
    buffer instanceof SharedArrayBuffer &&
    // The columns beside them stay in memory too, and count under no limit.
    size * models.length >= 0.9 * buffer.byteLength &&
    models.every(({ numbers }, model) => numbers.buffer === buffer && numbers.byteOffset === byteOffset + model * size);
  if (isMatrix)
    return { samples, models: namesOf(models), values: new Float64Array(buffer, byteOffset, samples * models.length) };
  const matrix = allocateMatrix(samples, namesOf(models));
  for (const [model, { numbers }] of models.entries()) matrix.values.set(numbers, model * samples);
  return matrix;
}

function asItStands(part: Part, losses: Column[]): Cells {
  const { table, values } = part;
  const locate: Cells['locate'] = (sample, model) => {
    const place = placeOf(table, sample, values[model]);
    return { place, words: describePlace(place) };
  };
  return { matrix: gather(losses, table.rows), origins: [{ part }], locate };
}

function numberInOrder({ parts, pairing }: Plan): Uint32Array[] {
  let before = 0;
  return parts.map(({ table }) => {
    const first = pairing === 'order' ? 0 : before;
    before += table.rows;
    return new Uint32Array(table.rows).map((_, row) => first + row);
  });
}

/** Whether a table has a model twice. Only rows, as of several seeds, can be repeats to average. */
function hasTwins({ table, values }: Part, { averages }: Plan): boolean {
  const twin = values[markRepeats(namesOf(values)).indexOf(true)];
  if (!twin || (table.turned && averages)) return twin !== undefined;
  const mend = table.turned ? { option: 'repeats', choices: ['mean'] } : {};
  const detail = `Two models are named ${quote(twin.name)}. Rename one${table.turned ? ', or set repeats=mean to average them' : ''}.`;
  throw badData('repeated-model', detail, { ...inFile(table.file), column: twin.name, ...mend });
}

/** One matrix of tables with a column for each model, however many rows and files each sample came in. */
export function buildWide(plan: Plan, values: Values, context: Context): Cells {
  const { parts, pairing } = plan;
  const [first] = parts;
  const losses = parts.map((part) => {
    checkSize(part.table.rows, part.values.length, context.budget.limits);
    return values.of(part);
  });
  checkSomeRight(parts, plan.loss);
  const mayStand = parts.filter((part) => hasTwins(part, plan)).length === 0 && parts.length === 1;
  if (mayStand && (pairing !== 'key' || first.sample.some(isRising))) return asItStands(first, losses[0]);
  const ids = first.sample.length > 0 ? new Dictionary() : undefined;
  const codes = ids ? parts.map(({ table, sample }) => encodeRows(table, sample, ids, 'sample')) : numberInOrder(plan);
  if (mayStand && ids?.size === first.table.rows) return asItStands(first, losses[0]);
  const models = distinctNames(losses.flat());
  const positions = new Map(models.map((name, model) => [name, model]));
  const series = parts.flatMap((part, at) =>
    part.values.map((column, index): Series => {
      const model = positions.get(column.name) as number;
      return { part, column, numbers: losses[at][index].numbers, model, samples: codes[at] };
    }),
  );
  const samples = ids?.size ?? Math.max(...codes.map((own) => (own.at(-1) ?? -1) + 1));
  return pivot(series, { models, ids, samples }, { ...plan, filler: values.filler }, context);
}
