import { allocateMatrix, type LossMatrix } from '../../engine/matrix.js';
import { badData } from '../../errors.js';
import { count, quote } from '../../wording.js';
import { type Cells, distinctNames, type Layout } from '../plan.js';
import { encodeRows, type SampleKey } from '../propose/sample-key.js';
import { Dictionary } from '../tables/dictionary.js';
import { isRising, markRepeats } from '../tables/profile.js';
import { ask, type Column, describePlace, inFile, namesOf, placeOf, type Table } from '../tables/table.js';
import { pivot, type Series } from './pivot.js';

/** A wide table with its columns sorted out, and its values made losses. */
export interface Sheet {
  table: Table;
  models: Column[];
  labels: Column[];
}

/** The columns as a matrix: the very memory that they are in, if a reader laid them out as one. */
function gather(models: Column[], samples: number): LossMatrix {
  const buffer = models[0]?.numbers.buffer;
  const size = samples * Float64Array.BYTES_PER_ELEMENT;
  const isMatrix =
    buffer instanceof SharedArrayBuffer &&
    buffer.byteLength === size * models.length &&
    models.every(({ numbers }, model) => numbers.buffer === buffer && numbers.byteOffset === model * size);
  if (isMatrix) return { samples, models: namesOf(models), values: new Float64Array(buffer) };
  const matrix = allocateMatrix(samples, namesOf(models));
  for (const [model, { numbers }] of models.entries()) matrix.values.set(numbers, model * samples);
  return matrix;
}

function asItStands({ table, models }: Sheet): Cells {
  const locate: Cells['locate'] = (sample, model) => {
    const place = placeOf(table, sample, models[model]);
    return { place, words: describePlace(place) };
  };
  return { matrix: gather(models, table.rows), locate };
}

/** Whether files with no ids go one after another, as they do if they have the same models, or side by side. */
function isStacked(sheets: Sheet[], { options, warnings }: Layout): boolean {
  const names = sheets.map(({ models }) => JSON.stringify(namesOf(models).sort()));
  if (names.every((own) => own === names[0])) {
    if (sheets.length === 1 || options.layout === 'wide') return true;
    const detail =
      'The files have the same columns and no ids. If each has more samples of the same models, set layout=wide; ' +
      'if each is one model, set layout=long.';
    throw ask('ambiguous-layout', detail, 'layout', ['wide', 'long']);
  }
  const all = sheets.flatMap(({ models }) => models);
  const mend = 'give the files an id column and name it in sampleColumn';
  if (distinctNames(all).length < all.length || sheets.some(({ table }) => table.rows !== sheets[0].table.rows)) {
    const shapes = sheets
      .slice(0, 5)
      .map(({ table, models }) => `${count(table.rows, 'row')} of ${count(models.length, 'model')}`);
    const detail = `The files (${shapes.join('; ')}) cannot be paired. Send one at a time, or ${mend}.`;
    throw ask('sample-column-needed', detail, 'sampleColumn', []);
  }
  warnings.push({ code: 'paired-by-order', message: `Rows were paired by their order. If that may differ, ${mend}.` });
  return false;
}

function numberInOrder(sheets: Sheet[], layout: Layout): Uint32Array[] {
  const stacked = isStacked(sheets, layout);
  let before = 0;
  return sheets.map(({ table }) => {
    const first = stacked ? before : 0;
    before += table.rows;
    return new Uint32Array(table.rows).map((_, row) => first + row);
  });
}

/** Whether a table has a model twice. Only rows, as of several seeds, can be repeats to average. */
function hasTwins({ table, models }: Sheet, { options }: Layout): boolean {
  const twin = models[markRepeats(namesOf(models)).indexOf(true)];
  if (!twin || (table.turned && options.repeats === 'mean')) return twin !== undefined;
  const mend = table.turned ? { option: 'repeats', choices: ['mean'] } : {};
  const detail =
    `Two models are named ${quote(twin.name)}. ` +
    `Rename one${table.turned ? ', or set repeats=mean to average them' : ''}.`;
  throw badData('repeated-model', detail, { ...inFile(table.file), column: twin.name, ...mend });
}

/** One matrix of wide tables, with a row for each sample however many rows and files it came in. */
export function join(sheets: Sheet[], keys: SampleKey[], layout: Layout): Cells {
  const [[first], [key]] = [sheets, keys];
  const mayStand = sheets.filter((sheet) => hasTwins(sheet, layout)).length === 0 && sheets.length === 1;
  if (mayStand && (key.loose || key.columns.length === 0 || key.columns.some(isRising))) return asItStands(first);
  const ids = key.columns.length > 0 ? new Dictionary() : undefined;
  const codes = ids
    ? sheets.map(({ table }, at) => encodeRows(table, keys[at].columns, ids, 'sample'))
    : numberInOrder(sheets, layout);
  if (mayStand && ids?.size === first.table.rows) return asItStands(first);
  const models = distinctNames(sheets.flatMap((sheet) => sheet.models));
  const positions = new Map(models.map((name, model) => [name, model]));
  const series = sheets.flatMap(({ table, labels, models: columns }, at) => {
    const shared = { table, labels, samples: codes[at], key: keys[at].columns };
    return columns.map((column): Series => ({ ...shared, column, model: positions.get(column.name) as number }));
  });
  const samples = ids?.size ?? Math.max(...codes.map((own) => (own.at(-1) ?? -1) + 1));
  return pivot(series, { models, ids, samples }, layout);
}
