import type { CheckedOptions } from '../../../schemas/options.js';
import { quote, quoteSome } from '../../wording.js';
import { doubt } from '../context.js';
import type { Plan } from '../plan.js';
import { hasNumbers, hasRepeats, isText, someTexts } from '../tables/profile.js';
import { type Column, findColumn, namesOf, type Table } from '../tables/table.js';
import { isYesNo } from '../tables/yes-no.js';
import { ask } from '../unsettled.js';
import { areBattles } from './battles.js';
import { isLabelByName, modelNameColumns } from './model-columns.js';
import {
  areSampleNames,
  isMetricName,
  isPlainValueName,
  isPredictionName,
  isQuantityName,
  normalize,
  roleOf,
  SAMPLE_STEMS,
  stemOf,
} from './names.js';
import { type Scope, settle } from './scope.js';
import { isSummaryColumn, rowNameColumn } from './transposed.js';
import { checkNotLong } from './unmarked-long.js';
import { valueCandidates } from './value-column.js';

type Layout = Plan['layout'];

/** Nobody compares more models than this by hand, or gives one so long a name. */
const LIKE_MODELS = { rows: 1000, nameLength: 80 };

function numericNames(table: Table, { setAside }: Scope): string[] {
  const holdsValues = (column: Column): boolean =>
    !setAside.has(column.name) &&
    (hasNumbers(column) || isYesNo(column)) &&
    !isLabelByName(column, table) &&
    !isSummaryColumn(column);
  const columns = table.columns.filter(holdsValues);
  // Beside numbers, yes and no may be mere properties of the rows.
  return namesOf(columns.some(hasNumbers) ? columns.filter(hasNumbers) : columns);
}

function areMetrics(names: string[], least: number): boolean {
  return names.length >= least && names.every(isMetricName);
}

function guess(layout: Layout, other: Layout | undefined, message: string, scope: Scope): Layout {
  doubt(scope, 'guessed-layout', message, other ? [{ layout }, { layout: other }] : [{ layout }]);
  scope.sources.layout = 'assumed';
  return layout;
}

function guessTransposed(label: Column, names: string[], scope: Scope): Layout {
  const message = `Each row was read as a model, named in ${quote(label.name)}, and ${quoteSome(names, 3)} as samples. If not, set layout.`;
  return guess('transposed', undefined, message, scope);
}

/** A table with a column that names the model has a row for each value, or a row for each model. */
function withModelColumn(table: Table, label: Column, scope: Scope): Layout {
  const names = numericNames(table, scope).filter((name) => name !== label.name);
  const hasId = table.columns.some(({ name }) => roleOf(name) === 'id');
  if (names.length < 3 || hasId) return 'long';
  const repeats = hasRepeats(label);
  if (areSampleNames(names) || (stemOf(names) === '' && !repeats)) return guessTransposed(label, names, scope);
  if (repeats) return 'long';
  const detail =
    `There is one row for each model. If ${quoteSome(names, 3)} are samples, set layout=transposed. ` +
    'If they are averages or different metrics, they cannot be compared: we need a loss for each sample.';
  const metrics = new Set(names.filter(isQuantityName).map((name) => normalize(name).split('_').find(isQuantityName)));
  throw ask('ambiguous-layout', detail, 'layout', ['transposed'], metrics.size > 1 ? [] : undefined);
}

/** Of several files with no model column, each is a model if each has the same kind of values. */
function isFilePerModel(tables: Table[], scope: Scope): boolean {
  const values = tables.map((table) => namesOf(valueCandidates(table, [], scope)));
  const isKind = (name: string): boolean => isPlainValueName(name) || isPredictionName(name);
  const hasMetricsOnly = (table: Table): boolean => areMetrics(numericNames(table, scope), 1);
  if (values.every((names) => names.some(isKind))) return true;
  if (tables.every(hasMetricsOnly) && new Set(values.map(String)).size === 1) return true;
  return values.every((names) => names.length === 1 && normalize(names[0]) === normalize(values[0][0]));
}

/** A table with named rows may have them for its models. */
function wideOrTransposed(table: Table, label: Column, names: string[], scope: Scope): Layout {
  const isUnmarked = [undefined, 'index', 'note'].includes(roleOf(label.name));
  // Named benchmarks against numbered columns may be baselines against levels.
  const isOdd = roleOf(label.name) === 'group' && stemOf(names) !== undefined;
  if (names.length < 3 || !(isUnmarked || isOdd) || hasRepeats(label)) return 'wide';
  const rowNames = someTexts([label], 100);
  const stem = stemOf(names) ?? '';
  if (areSampleNames(rowNames) || rowNames.every((name) => /^\d[\d\s.:/TZ+-]*$/.test(name))) return 'wide';
  const mayAsk = isUnmarked && !rowNames.every((name) => /^\d/.test(name));
  if (SAMPLE_STEMS.sure.test(stem) && mayAsk) return guessTransposed(label, names, scope);
  const which = `the columns ${quoteSome(names, 3)} (layout=wide), or the rows ${quoteSome(rowNames, 3)} (layout=transposed)`;
  const areModels = /^(m|model)$/.test(stem);
  // Most tables have more samples than models.
  if (mayAsk && (SAMPLE_STEMS.likely.test(stem) || (names.length > table.rows && !areModels))) {
    throw ask(
      'ambiguous-layout',
      `Which are the models: ${which}?`,
      'layout',
      ['wide', 'transposed'],
      [{ layout: 'transposed' }, { layout: 'wide' }],
    );
  }
  if (areModels || table.rows > LIKE_MODELS.rows || rowNames.some(({ length }) => length > LIKE_MODELS.nameLength))
    return 'wide';
  return guess(
    'wide',
    'transposed',
    `The columns were read as the models, though no name says which they are: ${which}.`,
    scope,
  );
}

/** A table that seems wide may be something else under names that we do not know. */
function checkWide(table: Table, scope: Scope): Layout {
  const names = numericNames(table, scope);
  const suspicion = checkNotLong(table, names, scope);
  if (areMetrics(names, 2)) {
    const detail =
      `${quoteSome(names)} look like metrics, not models, and we need each model's loss on each sample. ` +
      'If they are models, set layout=wide.';
    throw ask('ambiguous-layout', detail, 'layout', ['wide'], []);
  }
  if (suspicion) return guess('wide', 'long', suspicion, scope);
  const label = rowNameColumn(table, scope);
  if (label && isText(label)) return wideOrTransposed(table, label, names, scope);
  if (table.rows < 3 || table.rows >= 20 || names.length <= 2 * table.rows || /^(m|model)$/.test(stemOf(names) ?? ''))
    return 'wide';
  const message = `The ${names.length} columns were read as models, on only ${table.rows} samples. If each row is a model, set layout=transposed.`;
  return guess('wide', 'transposed', message, scope);
}

export function chooseLayout(tables: Table[], scope: Scope): Layout {
  const { layout = 'auto', modelColumn, valueColumn, columns } = scope.options;
  const [first] = tables;
  const isListed = first.listed !== undefined || (first.explicit === true && tables.length === 1);
  const impliedBy = (options: CheckedOptions): boolean =>
    Boolean(options.valueColumn ?? options.modelColumn ?? options.columns);
  settle(
    scope,
    'layout',
    impliedBy(scope.given) ? 'given' : isListed || impliedBy(scope.options) ? 'declared' : 'named',
  );
  // A matrix is turned as it is read.
  if (tables.every(({ turned }) => turned)) return 'wide';
  if (layout !== 'auto') return layout;
  if (areBattles(first, scope)) return 'battles';
  if (valueColumn !== undefined) return 'long';
  if (modelColumn) {
    const named = modelColumn.length === 1 ? findColumn(first, modelColumn[0]) : undefined;
    return named && !named.isMatched ? withModelColumn(first, named, scope) : 'long';
  }
  if (columns || isListed) return 'wide';
  const [label] = modelNameColumns(first, scope);
  if (label) return withModelColumn(first, label, scope);
  if (tables.length > 1) return isFilePerModel(tables, scope) ? 'long' : 'wide';
  return checkWide(first, scope);
}
