import { quote } from '../../wording.js';
import { askForTruth, notANumber } from '../build/losses.js';
import type { Layout } from '../plan.js';
import {
  hasFractions,
  hasNumbers,
  isMostlyText,
  isNumbering,
  isRunning,
  isText,
  isZeroOne,
  someTexts,
} from '../tables/profile.js';
import { ask, type Column, findColumn, type Table, textOf } from '../tables/table.js';
import { normalize, roleOf } from './names.js';

/** "$0.25", "0.5 ± 0.1", "tensor(0.5)", "12.5 ms": a number with something around it. */
const DRESSED_NUMBER = /^([$€£<>~≈[(]|(tensor|array|np\.\w+)\(\[?)?\s*[+-]?\d+[.,]\d+(?!\d|[.,:/-]\d)/;

/** What a run leaves in place of its losses when it fails. */
const FAILURE = /^(error|failed|timeout|timed out|oom|crashed|#\w+(\/0)?[!?])$/i;

/** Below these many rows, losses may well count up by chance: beside fractions, and beside other whole numbers. */
const SURE_ROWS = { unlike: 5, alike: 10 };

function isTruth(column: Column, { columns }: Table): boolean {
  if (roleOf(column.name) !== 'truth') return false;
  // Beside x or z, y is just the next letter.
  return normalize(column.name) !== 'y' || !columns.some(({ name }) => /^[xz]$/i.test(name));
}

/** Whether its name marks a column as something other than a model, and its cells do not say otherwise. */
export function isLabelByName(column: Column, table: Table): boolean {
  const role = roleOf(column.name);
  if (column.namesRows || role === 'date') return true;
  if (role === undefined || role === 'truth') return false;
  // A model may be called "classifier" or "resnet_id", and one stray word does not make its losses labels.
  if (isMostlyText(column) || !hasNumbers(column)) return true;
  if (role === 'model') return false;
  if ((role === 'id' || role === 'note') && table.rows > 2 && isZeroOne(column)) return false;
  const isFirst = column === table.columns[0];
  const isSurely = role === 'index' ? isFirst : /^((sample|question|doc)_)?id$/.test(normalize(column.name));
  return isSurely || !hasFractions(column);
}

function isModel(column: Column, table: Table, truth: Column | undefined): boolean {
  if (isLabelByName(column, table)) return false;
  const role = roleOf(column.name);
  if (role === 'index' || (role === 'note' && isZeroOne(column))) {
    const detail =
      `Column ${quote(column.name)} has values like a model's, but not the name of one. ` +
      'List it in ignoreColumns, or list all the models in columns.';
    throw ask('ambiguous-column', detail, 'ignoreColumns', [column.name]);
  }
  if (!isText(column)) return true;
  if (truth?.words) {
    const classes = new Set(someTexts([truth], 10_000).filter(Boolean));
    return someTexts([column], 100).some((text) => classes.has(text));
  }
  const texts = someTexts([column], 20).filter(Boolean);
  if (texts.every((text) => DRESSED_NUMBER.test(text) || FAILURE.test(text))) throw notANumber(table, column, true);
  return false;
}

function countsRows(column: Column): boolean {
  return (column.numbers[0] === 0 || column.numbers[0] === 1) && isRunning(column);
}

/** Leaves out columns that number the rows, whatever their names. Where losses could look the same, they stay. */
function withoutNumberings(models: Column[], { rows }: Table, { warnings }: Layout, least: number): Column[] {
  const suspects = new Set(rows < 3 ? [] : models.filter(rows < SURE_ROWS.alike ? countsRows : isNumbering));
  const others = models.filter((column) => !suspects.has(column));
  if (suspects.size === 0 || others.length === 0) return models;
  const unlike = others.every((column) => hasFractions(column) || isZeroOne(column));
  for (const column of suspects) {
    const name = quote(column.name);
    const isSure = unlike ? rows >= SURE_ROWS.unlike : rows >= SURE_ROWS.alike && isRunning(column);
    column.namesRows = isSure && others.length >= least;
    if (column.namesRows) {
      const message = `Column ${name} was taken to number the rows. If it is a model, list the models in columns.`;
      warnings.push({ code: 'guessed-id-column', message });
    } else if (countsRows(column)) {
      const message = `Column ${name} counts up from ${textOf(column, 0)}, but was read as a model. If it numbers the rows, list it in ignoreColumns.`;
      warnings.push({ code: 'id-like-model', message });
    }
  }
  return models.filter(({ namesRows }) => !namesRows);
}

function freeColumns(table: Table, { setAside }: Layout): Column[] {
  return (table.models ?? table.columns).filter((column) => !setAside.has(column) && !column.namesRows);
}

/** The columns that hold values: those listed, or else all that are not labels by their names or by being text. */
export function valueColumnsOf(table: Table, layout: Layout, truth?: Column): Column[] {
  const { columns } = layout.options;
  if (columns) return columns.flatMap((name) => findColumn(table, name) ?? []);
  const free = freeColumns(table, layout);
  return table.explicit || table.models ? free : free.filter((column) => isModel(column, table, truth));
}

/** The columns of a wide table that are models. It needs `least` of them to be of use. */
export function modelColumnsOf(table: Table, layout: Layout, truth: Column | undefined, least: number): Column[] {
  const isListed = table.models || layout.options.columns;
  const likelyTruth =
    truth || isListed ? undefined : freeColumns(table, layout).find((column) => isTruth(column, table));
  if (likelyTruth) throw askForTruth(likelyTruth);
  const models = valueColumnsOf(table, layout, truth);
  return table.explicit || isListed ? models : withoutNumberings(models, table, layout, least);
}
