import type { InputSummary } from '../../../schemas/input.js';
import { quote, quoteSome } from '../../wording.js';
import type { Layout } from '../plan.js';
import { hasNumbers, hasRepeats, isText, someTexts } from '../tables/profile.js';
import { ask, type Column, findColumn, namesOf, type Table } from '../tables/table.js';
import { isCvResults } from '../tools/cv-results.js';
import { isLabelByName } from './model-columns.js';
import { isMetricName, isPlainValueName, isPredictionName, normalize, roleOf, stemOf } from './names.js';
import { isSummaryColumn, rowNameColumn } from './transposed.js';
import { checkNotLong } from './unmarked-long.js';
import { modelNameColumns, valueCandidates } from './value-column.js';

type Name = InputSummary['layout'];

/** Numbered names with these stems are those of samples, or may be. */
const SURE_STEM = /^(cv_)?(fold|split|sample|question|item|example|obs)(_|$)/;
const LIKELY_STEM = /^(seed|run|trial|q|s|id|task|case|doc|problem)(_|$)/;

function numericNames(table: Table, { setAside }: Layout): string[] {
  const holdsValues = (column: Column): boolean =>
    !setAside.has(column) && hasNumbers(column) && !isLabelByName(column, table) && !isSummaryColumn(column);
  return namesOf(table.columns.filter(holdsValues));
}

function areMetrics(names: string[], least: number): boolean {
  return names.length >= least && names.every(isMetricName);
}

function guessTransposed(label: Column, names: string[], { warnings }: Layout): Name {
  const message = `Each row was read as a model, named in ${quote(label.name)}, and ${quoteSome(names, 3)} as samples. If not, set layout.`;
  warnings.push({ code: 'guessed-layout', message });
  return 'transposed';
}

/** A table with a column that names the model has a row for each value, or a row for each model. */
function withModelColumn(table: Table, label: Column, layout: Layout): Name {
  const names = numericNames(table, layout).filter((name) => name !== label.name);
  const hasId = table.columns.some(({ name }) => roleOf(name) === 'id');
  if (names.length < 3 || hasId) return 'long';
  const stem = stemOf(names);
  const repeats = hasRepeats(label);
  if (stem !== undefined && (SURE_STEM.test(stem) || LIKELY_STEM.test(stem) || (stem === '' && !repeats))) {
    return guessTransposed(label, names, layout);
  }
  if (repeats) return 'long';
  const detail =
    `There is one row for each model. If ${quoteSome(names, 3)} are samples, set layout=transposed. ` +
    'If they are averages or different metrics, they cannot be compared: we need a loss for each sample.';
  throw ask('ambiguous-layout', detail, 'layout', ['transposed']);
}

/** Of several files with no model column, each is a model if each has the same kind of values. */
function isFilePerModel(tables: Table[], layout: Layout): boolean {
  const values = tables.map((table) => namesOf(valueCandidates(table, [], layout)));
  const isKind = (name: string): boolean => isPlainValueName(name) || isPredictionName(name);
  const hasMetricsOnly = (table: Table): boolean => areMetrics(numericNames(table, layout), 1);
  if (
    values.every((names) => names.some(isKind)) ||
    (tables.every(hasMetricsOnly) && new Set(values.map(String)).size === 1)
  )
    return true;
  return values.every((names) => names.length === 1 && normalize(names[0]) === normalize(values[0][0]));
}

/** A table with named rows may have them for its models. */
function wideOrTransposed(table: Table, label: Column, names: string[], layout: Layout): Name {
  if (names.length < 3 || ![undefined, 'index', 'note'].includes(roleOf(label.name)) || hasRepeats(label))
    return 'wide';
  const rowNames = someTexts([label], 100);
  const [stem = '', rowStem = ''] = [stemOf(names), stemOf(rowNames)];
  if (SURE_STEM.test(rowStem) || LIKELY_STEM.test(rowStem) || rowNames.every((name) => /^\d/.test(name))) return 'wide';
  if (SURE_STEM.test(stem)) return guessTransposed(label, names, layout);
  // Most tables have more samples than models.
  if (!LIKELY_STEM.test(stem) && (names.length <= table.rows || /^(m|model)$/.test(stem))) return 'wide';
  const detail =
    `Which are the models: the columns ${quoteSome(names, 3)} (layout=wide), ` +
    `or the rows ${quoteSome(rowNames, 3)} (layout=transposed)?`;
  throw ask('ambiguous-layout', detail, 'layout', ['wide', 'transposed']);
}

/** A table that seems wide may be something else under names that we do not know. */
function checkWide(table: Table, layout: Layout): Name {
  const names = numericNames(table, layout);
  checkNotLong(table, names, layout);
  if (areMetrics(names, 2)) {
    const detail =
      `${quoteSome(names)} look like metrics, not models, and we need each model's loss on each sample. ` +
      'If they are models, set layout=wide.';
    throw ask('ambiguous-layout', detail, 'layout', ['wide']);
  }
  const label = rowNameColumn(table, layout);
  return label && isText(label) ? wideOrTransposed(table, label, names, layout) : 'wide';
}

export function chooseLayout(tables: Table[], layout: Layout): Name {
  const { layout: given = 'auto', modelColumn, valueColumn, columns } = layout.options;
  const [first] = tables;
  // A matrix is turned as it is read.
  if (tables.every(({ turned }) => turned)) return 'wide';
  if (given !== 'auto') return given;
  if (tables.every(isCvResults)) return 'transposed';
  if (valueColumn !== undefined) return 'long';
  if (modelColumn) {
    const named = modelColumn.length === 1 ? findColumn(first, modelColumn[0]) : undefined;
    return named ? withModelColumn(first, named, layout) : 'long';
  }
  if (columns || first.models || (first.explicit && tables.length === 1)) return 'wide';
  const [label] = modelNameColumns(first, layout);
  if (label) return withModelColumn(first, label, layout);
  if (tables.length > 1) return isFilePerModel(tables, layout) ? 'long' : 'wide';
  return checkWide(first, layout);
}
