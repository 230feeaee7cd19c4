// What might settle a refusal, the likeliest first. None of it averages across files, metrics or models, or fills a gap.
import { type CheckedOptions, InputOptions } from '../../../schemas/options.js';
import type { ArgminError } from '../../errors.js';
import type { Attempt } from '../attempt.js';
import { RepeatedSample } from '../build/pivot.js';
import { FILE_COLUMNS, fileColumns } from '../files/file-columns.js';
import { areGrid, baseName } from '../files/names.js';
import { isListOption, parseOptions } from '../options.js';
import type { Part, Plan } from '../plan.js';
import { areRepeatNames, isCostName, isQuantityName, normalize, roleOf } from '../propose/names.js';
import { haveSameColumns, mayBeModels } from '../propose/wide.js';
import { hasFractions, isMostlyText, someTexts } from '../tables/profile.js';
import { type Column, namesOf } from '../tables/table.js';
import { conditionsFor } from '../tables/where.js';
import { type Mend, plus, Unsettled } from '../unsettled.js';
import { findKeys } from './keys.js';
import { findModelColumns } from './models.js';

const MOST_SETTINGS = 50;
const SETTING = /^(scale|setting|condition|version|config|mode|unit|temperature|shots?)$/;

function fromChoices({ place: { option = '', choices = [] } }: ArgminError, options: CheckedOptions): Mend[] {
  if (!Object.hasOwn(InputOptions.properties, option)) return [];
  return choices.filter(Boolean).map((choice) => {
    if (option === 'where' || option === 'ignoreColumns') return plus(options, option, choice);
    return isListOption(option) ? { [option]: [choice] } : parseOptions([[option, choice]]);
  });
}

/** Folders of like files may be the models, or the files' names may be. */
function placeMends({ tables = [], context: { options } }: Attempt): Mend[] {
  if (options.modelColumn || !areGrid(tables.map(({ file }) => file))) return [];
  return FILE_COLUMNS.filter((name) => fileColumns(name, tables).length > 0).map((name) => ({ modelColumn: [name] }));
}

/** Keys other than the one in use. Those that tell every row apart come alone, if there are any. */
function keyMends({ plan, context: { draft, options } }: Attempt, leastFill = 0): Mend[] {
  const { layout, parts } = plan ?? draft;
  if (!layout || !parts || layout === 'transposed' || parts[0].table.value) return [];
  const used = namesOf(parts[0].sample).sort().join();
  const areRuns = areRepeatNames(parts.map(({ table }) => baseName(table.file ?? '')));
  const keys = findKeys(layout, parts, options.ignoreColumns ?? []).filter(
    ({ names, fill }) => fill >= leastFill && !(areRuns && names.includes('file')),
  );
  const [best] = keys;
  const likely = keys.filter(({ unique, fill }) => unique === best.unique && fill === best.fill).slice(0, 1);
  return likely.filter(({ names }) => names.toSorted().join() !== used).map(({ names }) => ({ sampleColumn: names }));
}

/** Files of the same columns and ids are each a model, or each a task, or runs of the same models. */
function fileMends({ parts }: Plan, attempt: Attempt): Mend[] {
  if (areRepeatNames(parts.map(({ table }) => baseName(table.file ?? '')))) return [];
  const asModels: Mend[] = [...placeMends(attempt), { layout: 'long' }];
  if (!mayBeModels(parts[0].values)) return asModels;
  // runs/MODEL/results.csv is commoner than a folder for each task.
  const haveOneName = new Set(parts.map(({ table }) => baseName(table.file ?? ''))).size === 1;
  return haveOneName ? [...asModels, ...keyMends(attempt)] : [...keyMends(attempt), ...asModels];
}

function repeatMends({ telling, acrossFiles }: RepeatedSample, plan: Plan, attempt: Attempt): Mend[] {
  const { options, objections } = attempt.context;
  const [{ model, quantity }]: Part[] = plan.parts;
  const ofMetrics = objections.find(({ code }) => code === 'ambiguous-rows');
  if (ofMetrics?.mends) return ofMetrics.mends;
  if (acrossFiles && plan.layout === 'wide' && haveSameColumns(plan.parts)) return fileMends(plan, attempt);
  const labels = telling.filter((column) => !hasFractions(column) || isMostlyText(column));
  const keep = (column: Column): Mend[] =>
    conditionsFor([column]).map((condition) => plus(options, 'where', condition));
  if (labels[0] && labels[0].name === quantity?.name) return keep(labels[0]);
  const mean: Mend[] = acrossFiles ? [] : [{ repeats: 'mean' }];
  const isRun = ({ name }: Column): boolean => ['repeat', 'fold'].includes(roleOf(name) ?? '') || name === 'testIdx';
  const levelsOf = (column: Column): number => someTexts([column], MOST_SETTINGS).length;
  const causes = labels.filter((column) => !isRun(column) && !isQuantityName(column.name) && !isCostName(column.name));
  const keys = keyMends(attempt, 0.4);
  const isModel = ({ name }: Column): boolean => roleOf(name) === 'model';
  const asModels = (columns: Column[]): Mend[] =>
    model.length === 0 ? [] : columns.map((column) => ({ modelColumn: namesOf([...model, column]) }));
  if (causes.length === 0 || (labels.some(isRun) && keys.length === 0)) {
    // The first two rows may be runs, and later ones different samples all the same.
    const isFiner = ({ sampleColumn = [] }: Mend): boolean => !sampleColumn.some((name) => roleOf(name) === 'fold');
    return [...keys.filter(isFiner), ...mean];
  }
  const cause = causes.find((column) => levelsOf(column) < MOST_SETTINGS);
  if (!cause) return [...keys, ...(keys.length === 0 ? mean : [])];
  // The same samples under two settings are not twice as many samples.
  const isSetting = cause.words && (levelsOf(cause) === 2 || SETTING.test(normalize(cause.name)));
  const others = isSetting ? [...keep(cause).slice(0, 2), ...keys] : [...keys, ...keep(cause).slice(0, 1)];
  return [...asModels(causes.filter(isModel)), ...others, ...asModels([cause]), ...(cause.words ? [] : mean)];
}

/** Leaves out the models that lack most samples, where they would take the others' with them. */
function sparseMends({ plan, tallied, context: { options } }: Attempt): Mend[] {
  if (!plan || !tallied || options.missing) return [];
  const present = tallied.tallies.map(({ missing }) => tallied.samples - missing);
  const most = present.reduce((largest, count) => Math.max(largest, count), 0);
  const sparse = tallied.models.filter((_, model) => 2 * present[model] < most);
  const whole = present.filter((count) => count === tallied.samples).length;
  // Where the others are complete, missing=drop-models does the same.
  if (sparse.length === 0 || 2 * sparse.length > present.length || sparse.length + whole === present.length) return [];
  const [{ model }] = plan.parts;
  if (plan.layout === 'wide') return options.columns ? [] : [plus(options, 'ignoreColumns', ...sparse)];
  return model.length === 1 ? [plus(options, 'where', ...sparse.map((name) => `${model[0].name}!=${name}`))] : [];
}

/** A model with a few bad cells may be the best one, so leaving it out is no advice. */
function isSpoiltModel({ place }: ArgminError, { tables = [] }: Attempt): boolean {
  const columns = tables.flatMap((table) => table.columns.filter(({ name }) => name === place.column));
  return place.option === 'ignoreColumns' && !columns.some(isMostlyText);
}

function ownMends(refusal: ArgminError, attempt: Attempt): Mend[] {
  const { plan, tables, context } = attempt;
  const listed = (refusal instanceof Unsettled && refusal.mends) || fromChoices(refusal, context.options);
  if (refusal instanceof RepeatedSample && plan) return repeatMends(refusal, plan, attempt);
  // Another scale or average is another question, which only the user can choose to ask.
  if (refusal.code === 'not-positive' || refusal.code === 'too-small-group') return [];
  if (refusal.code === 'not-a-number' && isSpoiltModel(refusal, attempt)) return [];
  if (refusal.code === 'missing-values')
    return [
      ...placeMends(attempt),
      ...keyMends(attempt, 0.9),
      ...(listed.length > 0 ? sparseMends(attempt) : []),
      ...listed,
    ];
  if (refusal.code === 'sample-column-needed' || refusal.code === 'missing-id')
    return [...keyMends(attempt), ...placeMends(attempt)];
  const needsModel = refusal.code === 'model-column-needed' || refusal.code === 'too-few-models';
  return needsModel && tables && !context.options.modelColumn && !tables[0].value
    ? findModelColumns(tables, context.options.ignoreColumns ?? []).map((name) => ({ modelColumn: [name] }))
    : listed;
}

/** Refusals after which nested JSON may have been read at the wrong level. */
const OF_SHAPE =
  /^(too-few-|ambiguous-(layout|column)|(model|sample|value)-column-needed|unknown-column|not-a-number|repeated-samples)/;

export function mendsFor(attempt: Attempt): Mend[] {
  const { refusal, tables, context } = attempt;
  if (refusal?.status !== 422) return [];
  const [table] = tables ?? [];
  const paths =
    OF_SHAPE.test(refusal.code) && context.options.records === undefined ? (table?.otherRecords?.() ?? []) : [];
  const isFlat = (path: string): boolean => path === table?.records || (path === '*' && table?.rows !== 1);
  const deeper = paths.filter((path) => !isFlat(path)).map((records) => ({ records }));
  const own = ownMends(refusal, attempt);
  return table && table.rows < 3 ? [...deeper, ...own] : [...own, ...deeper];
}
