import { allocateMatrix } from '../../engine/matrix.js';
import { checkSize } from '../../engine/question/limits.js';
import { type ArgminError, badData } from '../../errors.js';
import { count, quote, quoteSome } from '../../wording.js';
import type { Cells, Layout } from '../plan.js';
import { roleOf } from '../propose/names.js';
import { showKey } from '../propose/sample-key.js';
import type { Dictionary } from '../tables/dictionary.js';
import { isFraction, someTexts } from '../tables/profile.js';
import { type Column, describePlace, namesOf, placeOf, type Table, textOf } from '../tables/table.js';

/** A column of losses, with the model and the sample of each of its rows. */
export interface Series {
  table: Table;
  column: Column;
  /** One for the whole column, or one for each row. */
  model: number | Uint32Array;
  samples: Uint32Array;
  key: Column[];
  /** The table's columns that hold no losses. */
  labels: Column[];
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

/** The columns that differ between two rows, the likeliest cause first. Row numbers always differ. */
function tellingColumns(first: Cell, second: Cell): Column[] {
  const differs = (column: Column): boolean => {
    const twin = first.series.labels.find(({ name }) => name === column.name);
    return twin !== undefined && textOf(twin, first.row) !== textOf(column, second.row);
  };
  const rank = ({ name, numbers }: Column): number =>
    isFraction(numbers[second.row]) ? -2 : ['fold', 'repeat', 'kind'].indexOf(roleOf(name) ?? '');
  const telling = second.series.labels.filter((column) => roleOf(column.name) !== 'index' && differs(column));
  return telling.sort((a, b) => rank(b) - rank(a));
}

function nameSample({ ids }: Axes, sample: number): string {
  return `sample ${ids ? quote(showKey(ids.textOf(sample))) : sample + 1}`;
}

function refuseRepeat(first: Cell, second: Cell, axes: Axes): ArgminError {
  const [earlier, place] = [first, second].map(({ series, row }) =>
    placeOf(series.table, row, series.key[0] ?? series.column),
  );
  const [one, other] = [earlier, place].map(({ file, row }) => describePlace({ file, row }));
  const { series, row } = second;
  const model = quote(axes.models[modelAt(series, row)]);
  const what = `Model ${model} has two values for ${nameSample(axes, series.samples[row])}, in ${one} and ${other}.`;
  const mean = 'Repeats are not more samples: set repeats=mean to average them';
  const isNamedByColumn = series.column.name === axes.models[modelAt(series, row)];
  const perFile =
    isNamedByColumn && first.series.table !== series.table ? ' If each file is one model, set layout=long.' : '';
  const average = { option: 'repeats', choices: ['mean'] };
  const telling = tellingColumns(first, second);
  if (telling.length === 0) {
    const ignore = ` If ${quoteSome(namesOf(series.key))} does not identify a sample, set sampleColumn or ignoreColumns.`;
    return badData('repeated-samples', `${what} ${mean}.${perFile || ignore}`, { ...place, ...average });
  }
  const [column] = telling;
  const where = someTexts([column], 50).map((text) => `${column.name}=${text.slice(0, 200)}`);
  const key = namesOf([...series.key, column]).join(',');
  const detail =
    `${what} They differ in ${quoteSome(namesOf(telling), 3)}. ${mean}, or where=${where[0]} to keep one. ` +
    `If they are different samples, set sampleColumn=${key}; if different models, add the column to modelColumn.`;
  // An average of different metrics means nothing.
  const mend = roleOf(column.name) === 'kind' ? { option: 'where', choices: where } : average;
  return badData('repeated-samples', detail, { ...place, column: column.name, ...mend });
}

function reportAverage(first: Cell, second: Cell, repeats: number, { warnings }: Layout): void {
  const telling = namesOf(tellingColumns(first, second));
  const over = telling.length > 0 ? `, which differ in ${quoteSome(telling, 3)},` : '';
  const message = `${count(repeats, 'repeat')}${over} went into the average of the same model and sample.`;
  warnings.push({ code: 'averaged-repeats', message });
}

/** Puts each value where its model and sample meet. An average with a missing value in it is missing. */
export function pivot(all: Series[], axes: Axes, layout: Layout): Cells {
  const { samples, models } = axes;
  const { repeats, fillValue = Number.NaN } = layout.options;
  checkSize(samples, models.length, layout.budget.limits);
  const matrix = allocateMatrix(samples, models);
  const { values } = matrix;
  const averages = repeats === 'mean' || layout.averaged;
  const counts = new (averages ? Uint32Array : Uint8Array)(values.length);
  const filled = new Uint32Array(models.length);
  let repeat: Cell | undefined;
  let repeated = 0;
  for (const series of all) {
    const { numbers } = series.column;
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
    }
  }
  // Where there was no value, this is 0 / 0.
  for (let at = 0; at < values.length; at++) values[at] /= counts[at];
  if (repeat) reportAverage(firstFor(all, repeat), repeat, repeated, layout);
  const locate: Cells['locate'] = (sample, model) => {
    const cell = findCell(all, model, sample);
    const place = cell ? placeOf(cell.series.table, cell.row, cell.series.column) : {};
    const where = cell ? describePlace(place) : 'no row has it';
    return { place, words: `${nameSample(axes, sample)} of model ${quote(models[model])} (${where})` };
  };
  return { matrix, filled, locate };
}
