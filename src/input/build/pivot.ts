import { allocateMatrix } from '../../engine/matrix.js';
import { checkSize } from '../../engine/question/limits.js';
import { count, quote, quoteSome } from '../../wording.js';
import type { Context } from '../context.js';
import type { Part, Plan } from '../plan.js';
import type { Dictionary } from '../tables/dictionary.js';
import { showKey } from '../tables/keys.js';
import { isFraction } from '../tables/profile.js';
import { type Column, describePlace, namesOf, placeOf, textOf } from '../tables/table.js';
import { conditionsFor } from '../tables/where.js';
import { Unsettled } from '../unsettled.js';
import type { Cells } from './cells.js';

/** A column of values as losses, with the model and the sample of each of its rows. */
export interface Series {
  part: Part;
  column: Column;
  numbers: Float64Array;
  /** One for the whole column, or one for each row. */
  model: number | Uint32Array;
  samples: Uint32Array;
}

/** One model has two values for one sample. */
export class RepeatedSample extends Unsettled {
  /** The columns in which the two rows differ, the likeliest cause first. */
  telling: Column[] = [];
  acrossFiles = false;
}

export interface Axes {
  models: string[];
  samples: number;
  /** The samples' keys, if they have any. */
  ids?: Dictionary;
}

interface Cell {
  series: Series;
  row: number;
}

function modelAt({ model }: Series, row: number): number {
  return typeof model === 'number' ? model : model[row];
}

/** The first row given for a model and a sample. */
function findCell(all: Series[], model: number, sample: number): Cell | undefined {
  for (const series of all.filter((other) => typeof other.model !== 'number' || other.model === model)) {
    const row = series.samples.findIndex((code, at) => code === sample && modelAt(series, at) === model);
    if (row >= 0) return { series, row };
  }
  return undefined;
}

function firstFor(all: Series[], repeat: Cell): Cell {
  return findCell(all, modelAt(repeat.series, repeat.row), repeat.series.samples[repeat.row]) ?? repeat;
}

/** The columns that differ between two rows. Row numbers always do, and other measurements mostly. */
function tellingColumns(first: Cell, second: Cell): Column[] {
  const { labels, counters } = second.series.part;
  const differs = (column: Column): boolean => {
    const twin = first.series.part.labels.find(({ name }) => name === column.name);
    return twin !== undefined && textOf(twin, first.row) !== textOf(column, second.row);
  };
  const isMeasured = ({ numbers }: Column): number => Number(isFraction(numbers[second.row]));
  const telling = labels.filter((column) => !counters?.includes(column) && differs(column));
  return telling.sort((a, b) => isMeasured(a) - isMeasured(b));
}

function nameSample({ ids }: Axes, sample: number): string {
  return `sample ${ids ? quote(showKey(ids.textOf(sample))) : sample + 1}`;
}

function adviseOn(first: Cell, second: Cell, telling: Column[], model: string): string {
  const { part, column } = second.series;
  const mean = 'Repeats are not more samples: set repeats=mean to average them';
  if (telling.length > 0) {
    return (
      `They differ in ${quoteSome(namesOf(telling), 3)}. ${mean}, or where to keep one. If they are different ` +
      'samples, add the column to sampleColumn; if different models, to modelColumn.'
    );
  }
  if (first.series.part !== part && column.name === model) {
    return 'If each file is one model, set layout=long. If the files are runs of the same models, set repeats=mean.';
  }
  if (first.series.part === part && first.series.column !== column) return `${mean}, or name one in valueColumn.`;
  return `${mean}. If ${quoteSome(namesOf(part.sample))} does not identify a sample, set sampleColumn or ignoreColumns.`;
}

function refuseRepeat(first: Cell, second: Cell, axes: Axes): RepeatedSample {
  const { series, row } = second;
  const isOneRow = first.series.part === series.part && first.row === row;
  const [earlier, place] = [first, second].map(({ series: { part, column }, row }) =>
    placeOf(part.table, row, isOneRow ? column : (part.sample[0] ?? column)),
  );
  const [one, other] = [earlier, place].map((at) => describePlace(isOneRow ? at : { file: at.file, row: at.row }));
  const model = axes.models[modelAt(series, row)];
  const what = `Model ${quote(model)} has two values for ${nameSample(axes, series.samples[row])}, in ${one} and ${other}.`;
  const telling = tellingColumns(first, second);
  // An average of different metrics means nothing.
  const mend =
    telling[0] && telling[0] === series.part.quantity
      ? { option: 'where', choices: conditionsFor([telling[0]]) }
      : { option: 'repeats', choices: ['mean'] };
  const detail = `${what} ${adviseOn(first, second, telling, model)}`;
  const refusal = new RepeatedSample('repeated-samples', detail, {
    ...place,
    column: telling[0]?.name ?? place.column,
    ...mend,
  });
  return Object.assign(refusal, { telling, acrossFiles: first.series.part !== series.part });
}

function reportAverage(columns: Column[], repeats: number, { warnings }: Context): void {
  const telling = namesOf(columns);
  const over = telling.length > 0 ? `, which differ in ${quoteSome(telling, 3)},` : '';
  const message = `${count(repeats, 'repeat')}${over} went into the average of the same model and sample.`;
  warnings.push({ code: 'averaged-repeats', message });
}

/** Puts each value where its model and sample meet. An average with a missing value in it is missing. */
export function pivot(
  all: Series[],
  axes: Axes,
  { averages, filler: fillValue = Number.NaN }: Pick<Plan, 'averages'> & Pick<Cells, 'filler'>,
  context: Context,
): Cells {
  const { samples, models } = axes;
  checkSize(samples, models.length, context.budget.limits);
  const matrix = allocateMatrix(samples, models);
  const { values } = matrix;
  const counts = new (averages ? Uint32Array : Uint8Array)(values.length);
  const filled = new Uint32Array(models.length);
  let repeat: Cell | undefined;
  let [repeated, most] = [0, 1];
  for (const series of all) {
    const { numbers } = series;
    for (let row = 0; row < numbers.length; row++) {
      const model = modelAt(series, row);
      const at = model * samples + series.samples[row];
      const fills = Number.isNaN(numbers[row]) && !Number.isNaN(fillValue);
      if (fills) filled[model]++;
      values[at] += fills ? fillValue : numbers[row];
      if (counts[at]++ === 0) continue;
      repeat ??= { series, row };
      if (!averages) throw refuseRepeat(firstFor(all, repeat), repeat, axes);
      repeated++;
      most = Math.max(most, counts[at]);
    }
  }
  // Where there was no value, this is 0 / 0.
  for (let at = 0; at < values.length; at++) values[at] /= counts[at];
  const first = repeat && firstFor(all, repeat);
  const repeats = repeat &&
    first && {
      most,
      areEven: counts.every((own) => own === 0 || own === most),
      telling: tellingColumns(first, repeat),
      acrossFiles: first.series.part !== repeat.series.part,
    };
  if (repeats) reportAverage(repeats.telling, repeated, context);
  const locate: Cells['locate'] = (sample, model) => {
    const cell = findCell(all, model, sample);
    const place = cell ? placeOf(cell.series.part.table, cell.row, cell.series.column) : {};
    const where = cell ? describePlace(place) : 'no row has it';
    return { place, words: `${nameSample(axes, sample)} of model ${quote(models[model])} (${where})` };
  };
  const origins = all.filter(({ part }, at) => part !== all[at - 1]?.part);
  return { matrix, origins, ids: axes.ids, filled, repeats, locate };
}
