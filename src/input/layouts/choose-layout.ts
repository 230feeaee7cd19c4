import type { InputSummary } from '../../../schemas/input.js';
import { quote, quoteSome } from '../../wording.js';
import { ask, type Column, findColumn, namesOf, type Table } from '../table.js';
import { isCvResults } from './cv-results.js';
import { modelNameColumns, valueCandidates } from './long-columns.js';
import { isLabelByName } from './model-columns.js';
import { isPlainValueName, isPredictionName, normalize, roleOf, stemOf } from './names.js';
import { hasNumbers, hasRepeats, isConstant, isText, someTexts } from './profile.js';
import type { Layout } from './reading.js';
import { isSummaryColumn, rowNameColumn } from './transposed.js';

type Name = InputSummary['layout'];

/** Numbered names with these stems are those of samples, or may be. */
const SURE_STEM = /^(cv_)?(fold|split|sample|question|item|example|obs)(_|$)/;
const LIKELY_STEM = /^(seed|run|trial|q|s|id|task|case|doc|problem)(_|$)/;

function numericNames(table: Table, { setAside }: Layout): string[] {
  const holdsValues = (column: Column): boolean =>
    !setAside.has(column) && hasNumbers(column) && !isLabelByName(column, table) && !isSummaryColumn(column);
  return namesOf(table.columns.filter(holdsValues));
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
  const isKind = (name: string): boolean =>
    isPlainValueName(name) || isPredictionName(name) || /^pass_?(at_)?\d*$/.test(normalize(name));
  if (values.every((names) => names.some(isKind))) return true;
  return values.every((names) => names.length === 1 && normalize(names[0]) === normalize(values[0][0]));
}

function checkNotLong(table: Table, names: string[], { setAside }: Layout): void {
  if (!names.some(isPlainValueName)) return;
  const couldName = (column: Column): boolean =>
    isText(column) && !setAside.has(column) && hasRepeats(column) && !isConstant([column]);
  const choices = namesOf(
    table.columns.filter(couldName).sort((a, b) => Number(!roleOf(b.name)) - Number(!roleOf(a.name))),
  );
  if (choices.length === 0) return;
  const detail = `This looks like a long table. Which of ${quoteSome(choices)} names the model? Name it in modelColumn, or set layout=wide if each column is a model.`;
  throw ask('model-column-needed', detail, 'modelColumn', choices);
}

/** A table that seems wide may be long or transposed under names that we do not know. */
function checkWide(table: Table, layout: Layout): Name {
  const label = rowNameColumn(table, layout);
  if (!label || !isText(label)) return 'wide';
  const names = numericNames(table, layout);
  checkNotLong(table, names, layout);
  const stem = names.length >= 3 ? stemOf(names) : undefined;
  if (stem === undefined || ![undefined, 'index', 'note'].includes(roleOf(label.name)) || hasRepeats(label))
    return 'wide';
  const rowNames = someTexts([label], 100);
  const rowStem = stemOf(rowNames) ?? '';
  if (SURE_STEM.test(rowStem) || LIKELY_STEM.test(rowStem) || rowNames.every((name) => /^\d/.test(name))) return 'wide';
  if (SURE_STEM.test(stem)) return guessTransposed(label, names, layout);
  if (!LIKELY_STEM.test(stem) && (names.length <= table.rows || /^(m|model)$/.test(stem))) return 'wide';
  const detail = `Which are the models: the columns ${quoteSome(names, 3)} (layout=wide), or the rows ${quoteSome(rowNames, 3)} (layout=transposed)?`;
  throw ask('ambiguous-layout', detail, 'layout', ['wide', 'transposed']);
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
