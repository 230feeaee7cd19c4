// What can be said against a plan once its matrix is there.
import { columnOf, type LossMatrix } from '../../engine/matrix.js';
import { quote } from '../../wording.js';
import { type Context, doubt } from '../context.js';
import type { Plan } from '../plan.js';
import { distinctNames, namesOf } from '../tables/table.js';
import { isFiltered } from '../tables/where.js';
import { ask, type Mend, plus } from '../unsettled.js';
import { derivedColumns } from './derived.js';
import { type NotModel, notModelsByName, strayColumns } from './not-models.js';
import { look } from './sampled-values.js';

const MOST_NAMED = 5;
const SAMPLES_SEEN = { least: 10, most: 500 };

/** Asks about the plain ones, and warns of the others. `mendsFor` leaves them out, or else keeps them. */
function report(
  found: NotModel[],
  what: string,
  advice: string,
  mendsFor: (names: string[]) => Mend[],
  context: Context,
): void {
  const distinct = found.filter((one, at) => found.findIndex(({ name }) => name === one.name) === at);
  for (const evidence of ['plain', 'likely', 'open']) {
    const some = distinct.filter((one) => one.evidence === evidence);
    if (some.length === 0) continue;
    const names = some.map(({ name }) => name);
    const listed = some.slice(0, MOST_NAMED).map(({ name, reason }) => `${quote(name)} ${reason}`);
    const more = some.length > MOST_NAMED ? `; and ${some.length - MOST_NAMED} more` : '';
    const message = `Not all that was read as ${what} looks like one: ${listed.join('; ')}${more}. ${advice}`;
    const mends = mendsFor(names);
    const [[option, choices]] = Object.entries(mends[0]) as ['where', string[]][];
    if (evidence === 'plain')
      context.objections.push(ask('unlike-column', message, option, choices, mends.slice(0, 1)));
    else doubt(context, 'unlike-column', message, evidence === 'open' ? [] : mends);
  }
}

function reviewColumns({ parts, layout, loss }: Plan, matrix: LossMatrix, context: Context): void {
  const all = distinctNames(parts.flatMap(({ values }) => values));
  const columns = layout === 'wide' ? modelsOf(matrix) : parts[0].values;
  const seen = look(columns);
  // Tasks may well differ in scale, so a row for each model is judged by few rows and shows little else.
  const stray = layout === 'wide' || matrix.models.length >= 5 ? strayColumns(columns, seen) : [];
  // Predictions may be on any scale, and one model's may well be the average of others'.
  const byValues = context.options.metric ? [] : [...(loss ? [] : derivedColumns(seen)), ...stray];
  const found = [...notModelsByName(columns), ...byValues];
  const what = layout === 'wide' ? 'model' : 'sample';
  const advice = `Leave such a column out with ignoreColumns, or list the ${what}s in columns.`;
  const mendsFor = (names: string[]): Mend[] => [plus(context.options, 'ignoreColumns', ...names), { columns: all }];
  report(found, `a ${what}`, advice, mendsFor, context);
}

function modelsOf(matrix: LossMatrix): { name: string; numbers: Float64Array }[] {
  return matrix.models.map((name, model) => ({ name, numbers: columnOf(matrix, model) }));
}

/** Where a column names the models, only a total among them is suspect. */
function reviewRows({ parts: [{ model }] }: Plan, matrix: LossMatrix, context: Context): void {
  const { options } = context;
  if (model.length !== 1 || isFiltered(model[0], options.where)) return;
  const [column] = namesOf(model);
  const mendsFor = (names: string[]): Mend[] => [
    plus(options, 'where', ...names.map((name) => `${column}!=${name}`)),
    plus(options, 'where', ...matrix.models.map((name) => `${column}=${name}`)),
  ];
  report(
    derivedColumns(look(modelsOf(matrix))),
    'a model',
    'Leave it out with where, or list the models there.',
    mendsFor,
    context,
  );
}

/** A column that has one value for each model holds its average, or a setting. */
function reviewValues({ parts: [{ values }] }: Plan, matrix: LossMatrix, context: Context): void {
  const isFlat = ({ numbers }: { numbers: Float64Array }): boolean => numbers.every((value) => value === numbers[0]);
  if (matrix.samples < SAMPLES_SEEN.least || !modelsOf(matrix).every(isFlat)) return;
  const [{ name }] = values;
  const message = `Column ${quote(name)} has one value for each model, as an average has. If another has one for each sample, name it in valueColumn.`;
  doubt(context, 'guessed-value-column', message, []);
}

/** Looks for "models" that are none. What an option, a format or a tool has listed is not second-guessed. */
export function reviewModels(plan: Plan, matrix: LossMatrix, context: Context): void {
  const { columns, modelColumn, valueColumn } = plan.sources;
  if (valueColumn === 'named') reviewValues(plan, matrix, context);
  if (columns === 'named' || columns === 'assumed') reviewColumns(plan, matrix, context);
  if (plan.layout !== 'wide' && modelColumn !== 'declared' && !plan.loss && !context.options.metric)
    reviewRows(plan, matrix, context);
}

function straddlesZero(values: Float64Array): boolean {
  let negative = 0;
  let positive = 0;
  let sum = 0;
  let squares = 0;
  for (let at = 0; at < values.length; at++) {
    negative += Number(values[at] < 0);
    positive += Number(values[at] > 0);
    sum += values[at];
    squares += values[at] * values[at];
  }
  const share = negative / values.length;
  // Centred: the mean accounts for under a third of the mean square.
  return positive > 0 && share >= 0.2 && share <= 0.8 && 3 * sum * sum < squares * values.length;
}

/** The lowest mean of signed errors belongs to the most biased model, not the most accurate. */
export function warnOfSignedErrors(matrix: LossMatrix, { options, warnings }: Context): void {
  if (options.loss || options.metric || matrix.samples < SAMPLES_SEEN.least) return;
  if (!matrix.models.every((_, model) => straddlesZero(columnOf(matrix, model).subarray(0, SAMPLES_SEEN.most)))) return;
  warnings.push({
    code: 'signed-errors',
    message:
      "Every model's values lie on both sides of zero. If they are signed errors, set loss=squared or loss=absolute.",
  });
}
