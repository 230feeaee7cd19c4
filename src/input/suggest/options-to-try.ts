// What might settle a refusal, the likeliest first. None of it fills a gap, or averages across files, metrics or models.
import { type CheckedOptions, InputOptions } from '../../../schemas/options.js';
import type { ArgminError } from '../../errors.js';
import type { Attempt } from '../attempt.js';
import { RepeatedSample } from '../build/pivot.js';
import { FILE_COLUMNS } from '../files/file-columns.js';
import { areGrid, baseName } from '../files/names.js';
import type { Plan } from '../plan.js';
import { areRepeatNames, roleOf } from '../propose/names.js';
import { haveSameColumns } from '../propose/wide.js';
import { isMostlyText } from '../tables/profile.js';
import { namesOf } from '../tables/table.js';
import { conditionsFor } from '../tables/where.js';
import { type Mend, mendOfChoice, plus, Unsettled } from '../unsettled.js';
import { findKey } from './keys.js';
import { findModelColumns } from './models.js';

/** Refusals after which nested JSON may have been read at the wrong level. */
const OF_SHAPE =
  /^(too-few-|ambiguous-(layout|column)|(model|sample|value)-column-needed|unknown-column|not-a-number|repeated-samples)/;

function fromChoices({ place: { option = '', choices = [] } }: ArgminError, options: CheckedOptions): Mend[] {
  if (!Object.hasOwn(InputOptions.properties, option) || option === 'valueMap') return [];
  return choices.filter(Boolean).map((choice) => mendOfChoice(options, option, choice));
}

/** Folders of like files may be the models, or the files' names may be. */
function placeMends({ tables = [], context: { options } }: Attempt): Mend[] {
  const isOpen = !options.modelColumn && areGrid(tables.map(({ file }) => file));
  return isOpen ? FILE_COLUMNS.map((name) => ({ modelColumn: [name] })) : [];
}

function keyMends({ plan, context: { draft, options } }: Attempt, leastFill = 0): Mend[] {
  const { layout, parts } = plan ?? draft;
  if (!parts || layout === 'transposed' || layout === 'battles' || parts[0].table.value) return [];
  const { names, fill } = findKey(parts, options.ignoreColumns ?? []);
  const areRuns = names.includes('file') && areRepeatNames(parts.map(({ table }) => baseName(table.file ?? '')));
  const roles = names.filter((name) => !FILE_COLUMNS.includes(name)).map(roleOf);
  const hasCodes = parts[0].labels.some(({ name, words }) => names.includes(name) && !roleOf(name) && !words);
  // Beside other columns, one of an unknown name may as well be a setting or a repeat as a part of the key.
  const mayBeSetting =
    roles.includes(undefined) &&
    (roles.includes('id') || options.sampleColumn || (roles.length > 1 && (hasCodes || layout === 'wide')));
  // A key that was given is only ever added to.
  const isKept = (options.sampleColumn ?? []).every((name) => names.includes(name) && options.repeats !== 'mean');
  const isNew = names.length > 0 && String(names.toSorted()) !== String(namesOf(parts[0].sample).sort());
  return isNew && !mayBeSetting && isKept && fill >= leastFill && !areRuns ? [{ sampleColumn: names }] : [];
}

function repeatMends({ telling, acrossFiles }: RepeatedSample, { layout, parts }: Plan, attempt: Attempt): Mend[] {
  const { options, objections } = attempt.context;
  const [{ model, quantity }] = parts;
  const ofMetrics = objections.find(({ code }) => code === 'ambiguous-rows');
  if (ofMetrics?.mends) return ofMetrics.mends;
  if (telling[0] && telling[0].name === quantity?.name)
    return conditionsFor([telling[0]]).map((condition) => plus(options, 'where', condition));
  if (acrossFiles && layout === 'wide' && haveSameColumns(parts)) return [...placeMends(attempt), { layout: 'long' }];
  const variant = model.length > 0 && telling.find(({ name }) => roleOf(name) === 'model');
  if (variant) return [{ modelColumn: namesOf([...model, variant]) }];
  // The first two rows may be runs, and later ones different samples all the same.
  const keys = keyMends(attempt).filter(
    ({ sampleColumn = [] }) => !sampleColumn.some((name) => roleOf(name) === 'fold'),
  );
  return [...keys, { repeats: 'mean' }];
}

function ownMends(refusal: ArgminError, attempt: Attempt): Mend[] {
  const { plan, tables = [], context } = attempt;
  const { code, place } = refusal;
  const listed = (refusal instanceof Unsettled && refusal.mends) || fromChoices(refusal, context.options);
  if (refusal instanceof RepeatedSample && plan) return repeatMends(refusal, plan, attempt);
  // Another scale or average is another question, which only the user can choose to ask.
  if (code === 'not-positive' || code === 'too-small-group' || place.option === 'metric') return [];
  // A model with a few bad cells may be the best one, so leaving it out is no advice.
  const spoilt = tables.flatMap(({ columns }) => columns.filter(({ name }) => name === place.column));
  if (code === 'not-a-number' && !spoilt.some(isMostlyText)) return [];
  if (code === 'missing-values') return [...placeMends(attempt), ...keyMends(attempt, 0.9), ...listed];
  if (code === 'sample-column-needed' || code === 'missing-id') return [...keyMends(attempt), ...placeMends(attempt)];
  const needsModel = (code === 'model-column-needed' || code === 'too-few-models') && !context.options.modelColumn;
  return needsModel && context.draft.layout !== 'battles' && tables.length > 0 && !tables[0].value
    ? findModelColumns(tables, context.options.ignoreColumns ?? []).map((name) => ({ modelColumn: [name] }))
    : listed;
}

export function optionsToTry(attempt: Attempt): Mend[] {
  const { refusal, tables: [table] = [], context } = attempt;
  if (refusal?.status !== 422) return [];
  const found = OF_SHAPE.test(refusal.code) && context.options.records === undefined ? table?.otherRecords?.() : [];
  const isFlat = (path: string): boolean => path === table?.records || (path === '*' && table?.rows !== 1);
  const deeper = (found ?? []).flatMap(({ path, size }) => (isFlat(path) || size === 1 ? [] : { records: path }));
  const own = ownMends(refusal, attempt);
  return table && table.rows < 3 ? [...deeper, ...own] : [...own, ...deeper];
}
