import { quote, quoteSome } from '../../wording.js';
import { notANumber } from '../build/bad-cells.js';
import { doubt } from '../context.js';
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
import { type Column, findColumn, namesOf, type Table, textOf } from '../tables/table.js';
import { isYesNo } from '../tables/yes-no.js';
import { ask, plus, type Unsettled } from '../unsettled.js';
import { isFlagName, isPlainValueName, isPredictionName, normalize, roleOf } from './names.js';
import { type Scope, settle } from './scope.js';

/** "$0.25", "0.5 ± 0.1", "tensor(0.5)", "12.5 ms": a number with something around it. */
const DRESSED_NUMBER = /^([$€£<>~≈[(]|(tensor|array|np\.\w+)\(\[?)?\s*[+-]?\d+[.,]\d+(?!\d|[.,:/-]\d)/;

/** What a run leaves in place of its losses when it fails. */
const FAILURE = /^(error|failed|timeout|timed out|oom|crashed|#\w+(\/0)?[!?])$/i;

/** Below these many rows, losses may well count up by chance: beside fractions, and beside other whole numbers. */
const SURE_ROWS = { unlike: 5, alike: 10 };

/** A column y may be the values themselves, and a label a mere category, unless the others plainly predict it. */
function isPredicted(truth: Column, columns: Column[]): boolean {
  if (columns.some(({ name }) => isPredictionName(name))) return true;
  const others = columns.filter((column) => column !== truth && !roleOf(column.name) && hasNumbers(column));
  const areChances =
    isZeroOne(truth) && others.every(({ numbers }) => !numbers.some((value) => value < 0 || value > 1));
  return others.length > 1 && others.every(hasFractions) && areChances;
}

export function askForTruth(truth: Column, { columns }: Table, { options }: Pick<Scope, 'options'>): Unsettled {
  const { name } = truth;
  const detail =
    `Column ${quote(name)} looks like the true values, and the others like predictions. If so, set ` +
    `truthColumn=${name}${options.metric ? '' : ' and a loss or a metric'}. If not, name it in ignoreColumns, or list the models in columns.`;
  const likely =
    truth.words || isZeroOne(truth) ? (['zero-one', 'log', 'squared'] as const) : (['squared', 'absolute'] as const);
  const losses = options.loss || options.metric ? [options.loss] : likely;
  const mends = losses.map((loss) => ({ truthColumn: name, ...(loss && { loss }) }));
  const isSure = truth.isTruth || !/^(y|labels?|targets?)$/.test(normalize(name)) || isPredicted(truth, columns);
  return ask(
    'truth-column-needed',
    detail,
    'truthColumn',
    [name],
    isSure || options.loss || options.metric ? mends : [],
  );
}

/** The columns that are named like one that names the model of each row, and whose cells could. */
export function modelNameColumns({ columns }: Table, { ignored }: Scope): Column[] {
  const free = columns.filter((column) => !ignored.has(column.name));
  // Numbers under "model" are names beside a column "loss", and losses beside a column "baseline".
  const hasValues = free.some(({ name }) => isPlainValueName(name) || isPredictionName(name));
  const couldName = (column: Column): boolean =>
    (hasValues && hasNumbers(column)) || (isMostlyText(column) && !isYesNo(column)) || (hasValues && isText(column));
  const named = free.filter((column) => roleOf(column.name) === 'model' && couldName(column));
  const plain = named.find(({ name }) => /^model(_?name)?$/.test(normalize(name)));
  if (named.length > 0 || !hasValues) return plain ? [plain] : named;
  // What pandas' melt and R's pivot_longer call it.
  const isMelted = free.some(({ name }) => normalize(name) === 'value');
  return free.filter(({ name }) => normalize(name) === 'variable' || (isMelted && normalize(name) === 'name'));
}

function isTruth(column: Column, { columns }: Table): boolean {
  if (roleOf(column.name) !== 'truth') return false;
  // Beside x or z, y is just the next letter.
  return normalize(column.name) !== 'y' || !columns.some(({ name }) => /^[xz]$/i.test(name));
}

/** Whether its name marks a column as something other than a model, and its cells do not say otherwise. */
export function isLabelByName(column: Column, table: Table): boolean {
  const role = roleOf(column.name);
  if (column.namesRows || column.isLabel || role === 'date') return true;
  if (role === undefined || role === 'truth') return false;
  // A model may be called "classifier" or "resnet_id", and one stray word does not make its losses labels.
  if (role === 'model' && isYesNo(column)) return false;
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
  if (isYesNo(column)) return false;
  const texts = someTexts([column], 20).filter(Boolean);
  if (texts.every((text) => DRESSED_NUMBER.test(text) || FAILURE.test(text))) throw notANumber(table, column, true);
  return false;
}

function countsRows(column: Column): boolean {
  return (column.numbers[0] === 0 || column.numbers[0] === 1) && isRunning(column);
}

/** The columns that number the rows, whatever their names. Where losses could look the same, they are not among them. */
function findNumberings(models: Column[], { rows }: Table, scope: Scope, least: number): Column[] {
  const suspects = rows < 3 ? [] : models.filter(rows < SURE_ROWS.alike ? countsRows : isNumbering);
  const others = suspects.length === 0 ? [] : models.filter((column) => !suspects.includes(column));
  if (others.length === 0) return [];
  const unlike = others.every((column) => hasFractions(column) || isZeroOne(column));
  return suspects.filter((column) => {
    const name = quote(column.name);
    const mends = [plus(scope.given, 'ignoreColumns', column.name), { columns: namesOf(models) }];
    const isSure = unlike ? rows >= SURE_ROWS.unlike : rows >= SURE_ROWS.alike && isRunning(column);
    if (isSure && others.length >= least) {
      const message = `Column ${name} was taken to number the rows. If it is a model, list the models in columns.`;
      doubt(scope, 'guessed-id-column', message, mends);
      return true;
    }
    if (countsRows(column)) {
      const message = `Column ${name} counts up from ${textOf(column, 0)}, but was read as a model. If it numbers the rows, list it in ignoreColumns.`;
      doubt(scope, 'id-like-model', message, mends);
    }
    return false;
  });
}

function freeColumns(table: Table, { setAside }: Scope): Column[] {
  return (table.listed ?? table.columns).filter((column) => !setAside.has(column.name) && !column.namesRows);
}

/** Whether a label's values are of the kind and size that the models' are. */
function isLikeThem(column: Column, models: Column[]): boolean {
  if (column.words || column.isLabel || !hasNumbers(column) || models.length === 0) return false;
  if (isZeroOne(column))
    return models.every(isZeroOne) && !column.numbers.every((value, row, all) => row === 0 || value >= all[row - 1]);
  const sizeOf = ({ numbers }: Column): number =>
    numbers.subarray(0, 200).reduce((sum, value) => sum + (Math.abs(value) || 0), 0);
  const sizes = models.slice(0, 50).map(sizeOf);
  return hasFractions(column) && sizeOf(column) < 10 * Math.max(...sizes) && 10 * sizeOf(column) > Math.min(...sizes);
}

/** Reads yes and no where the other values are 0 and 1 too. Any column that could hold values and is left out is named. */
function withDoubtful(free: Column[], sure: Column[], scope: Scope): Column[] {
  const known = new Set(sure);
  const others = free.filter((column) => !known.has(column));
  const verdicts = others.filter(
    (column) => ['model', undefined].includes(roleOf(column.name)) && !isFlagName(column.name) && isYesNo(column),
  );
  const read = verdicts.length > 0 && sure.every(isZeroOne) ? verdicts : [];
  const among = (more: Column[]): Column[] => free.filter((column) => known.has(column) || more.includes(column));
  const report = (code: string, columns: Column[], text: string, isRead: boolean): void => {
    const mends = [
      plus(scope.given, 'ignoreColumns', ...namesOf(columns)),
      { columns: namesOf(among([...read, ...columns])) },
    ];
    if (columns.length > 0)
      doubt(scope, code, `${quoteSome(namesOf(columns))} ${text}`, isRead ? mends.reverse() : mends);
  };
  if (sure.length > 0)
    report(
      'unlike-column',
      read,
      'was read as 1 and 0, like the columns of numbers. If it holds no results, list it in ignoreColumns.',
      true,
    );
  const unread = others.filter(
    (column) => !read.includes(column) && (verdicts.includes(column) || isLikeThem(column, sure)),
  );
  report(
    'unread-column',
    unread,
    'could hold results, but was left out. If it does, list all that do in columns.',
    false,
  );
  return read.length > 0 ? among(read) : sure;
}

/** The columns that hold values: those listed, or else all that are not labels by their names or by being text. */
export function valueColumnsOf(table: Table, scope: Scope, truth?: Column): Column[] {
  const { columns } = scope.options;
  const isListed = table.explicit || table.listed;
  settle(scope, 'columns', isListed ? 'declared' : 'named');
  if (columns) return columns.flatMap((name) => findColumn(table, name) ?? []);
  const free = freeColumns(table, scope);
  if (isListed) return free;
  const sure = free.filter((column) => isModel(column, table, truth));
  return truth || sure.length === free.length ? sure : withDoubtful(free, sure, scope);
}

/** The columns of a wide table that are models, of which it needs `least` to be of use, and those that number its rows. */
export function modelColumnsOf(
  table: Table,
  scope: Scope,
  truth: Column | undefined,
  least: number,
): { models: Column[]; numberings: Column[] } {
  const isListed = table.listed || scope.options.columns;
  const likelyTruth =
    truth || isListed ? undefined : freeColumns(table, scope).find((column) => isTruth(column, table));
  if (likelyTruth) throw askForTruth(likelyTruth, table, scope);
  const models = valueColumnsOf(table, scope, truth);
  const numberings = table.explicit || isListed ? [] : findNumberings(models, table, scope, least);
  return { models: models.filter((column) => !numberings.includes(column)), numberings };
}
