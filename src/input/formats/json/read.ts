import { distance } from 'fastest-levenshtein';
import { MethodOptions, Options } from '../../../../schemas/options.js';
import { type ArgminError, badRequest } from '../../../errors.js';
import { quote, quoteSome } from '../../../wording.js';
import type { FileContext } from '../../context.js';
import { checkOptions, mergeOptions } from '../../options.js';
import {
  DATA_KEYS,
  invalidLosses,
  MARK_LISTS,
  type MarkList,
  nameModels,
  SHAPES_OF_LOSSES,
  tableKey,
  withMarkLists,
} from '../../request.js';
import { TableBuilder } from '../../tables/builder.js';
import { hasNumbers } from '../../tables/profile.js';
import { type Column, describeFile, type Table } from '../../tables/table.js';
import { compact } from '../../tables/thrift.js';
import { recognizeJson } from '../../tools/index.js';
import type { LogFile } from '../../tools/tool.js';
import { ask, type RecordsFound } from '../../unsettled.js';
import { findRecords, stepsToResult, withWholeFile } from './find-records.js';
import { documentsOf, type JsonNode } from './node.js';
import { fromPath } from './paths.js';
import { fromRecords } from './records.js';
import { fromLists, fromMaps, fromNamedRows, fromRows, type Nodes, putList } from './tables.js';
import { JsonText } from './text.js';

type Entry = [string, JsonNode];

/** The keys under which programs usually put a list of records. */
const WRAPPERS = ['data', 'records', 'results', 'rows'];

function isOption(key: string): boolean {
  return key === 'models' || Object.hasOwn(Options.properties, key);
}

function readLosses(key: string, given: Map<string, JsonNode>, context: FileContext): Table {
  const [losses, models] = [given.get(key) as JsonNode, given.get('models')?.value()];
  if (losses.kind === 'cell') throw invalidLosses(key);
  if (losses.kind === 'map') return nameModels(fromLists(losses, context, true), models, true);
  if (losses.first()?.kind === 'map') return nameModels(fromRecords(losses, 'json', context), models, true);
  return nameModels(fromRows(losses, context), models, false);
}

/** `{"losses": ..., "models": ..., "alpha": ...}`. Its options join those of the submission. */
function readRequest(entries: Entry[], context: FileContext): Table {
  const given = new Map<string, JsonNode>();
  for (const [key, node] of entries) {
    if (given.has(key)) throw badRequest('conflicting-options', `${quote(key)} is given twice. Give it once.`);
    given.set(key, node);
  }
  const rest = entries.filter(([key]) => !DATA_KEYS.includes(key));
  const stray = rest.find(([key]) => distance(key.slice(0, 20).toLowerCase(), 'models') <= 1);
  const single = rest.find(([key, node]) => node.kind === 'list' && MARK_LISTS.includes(`${key}s`));
  if (single)
    throw badRequest('unknown-option', `There is no option ${quote(single[0])}. The nearest is "${single[0]}s".`);
  if (stray) throw badRequest('unknown-option', `There is no option ${quote(stray[0])}. The nearest is "models".`);
  const options = checkOptions(Object.fromEntries(rest.map(([key, node]) => [key, node.value()])));
  Object.assign(context.options, mergeOptions(context.options, options));
  const table = readLosses(
    tableKey((key) => given.has(key), context.options),
    given,
    context,
  );
  const listOf = (key: string): MarkList | undefined => {
    const list = given.get(key);
    return (
      list && {
        length: list.kind === 'list' ? list.size : undefined,
        fill: (builder, column) => putList(builder, column, list),
      }
    );
  };
  return Object.assign(withMarkLists(table, listOf, context), { request: options });
}

/** Other files have predictions too: one model's as a plain list, or records beside the settings of their run. */
function isRequest(fields: Map<string, JsonNode>): boolean {
  if (fields.has('losses')) return true;
  const shape = fields.get('predictions')?.first()?.kind;
  const hasTruth = fields.get('truth')?.kind === 'list' || fields.has('truthColumn');
  const isOurs = [...fields.keys()].every((key) => DATA_KEYS.includes(key) || isOption(key));
  const isScored = (['metric', 'loss'] as const).some((name) =>
    (Options.properties[name].enum as unknown[]).includes(fields.get(name)?.cell()),
  );
  return shape === 'list' ? hasTruth || (isOurs && isScored) : shape === 'map' && hasTruth && isOurs;
}

/** Puts a column of row names before the others. */
function withIndex(table: Table, context: FileContext, fill: (builder: TableBuilder, index: Column) => void): Table {
  const builder = new TableBuilder(context, 'json', table.rows);
  const index = builder.addIndex();
  fill(builder, index);
  return { ...table, columns: [index, ...table.columns] };
}

/** pandas' orient="split": `{"columns": [...], "index": [...], "data": [[...], ...]}`. */
function readSplit(fields: Map<string, JsonNode>, context: FileContext): Table {
  const table = fromNamedRows(fields.get('data') as JsonNode, 'json', context, fields.get('columns'));
  const names = fields.get('index');
  return names ? withIndex(table, context, (builder, index) => putList(builder, index, names)) : table;
}

/** An object of objects. Numbered ones with named fields are rows (pandas' orient="index"), and others columns. */
function readMaps(root: JsonNode, entries: Entry[], context: FileContext): Table {
  const isNumbered = ([key]: Entry): boolean => /^\d+$/.test(key);
  const [field] = entries[0][1].entries();
  if (!entries.every(isNumbered) || !field || isNumbered(field)) return fromMaps(root, context);
  const table = fromRecords({ size: entries.length, items: () => entries.map(([, node]) => node) }, 'json', context);
  return withIndex(table, context, (builder, index) => {
    for (const [row, [key]] of entries.entries()) builder.put(index, row, key);
  });
}

function isMisspelt(key: string): boolean {
  return distance(key.slice(0, 20).toLowerCase(), 'losses') <= 2;
}

function noLosses(root: JsonNode, keys: string[], file: string | undefined): ArgminError {
  const misspelt = keys.find(isMisspelt);
  if (misspelt) return badRequest('unknown-option', `There is no option ${quote(misspelt)}. The nearest is "losses".`);
  const found = keys.length > 0 ? `, only ${quoteSome(keys)}` : '';
  const steps = stepsToResult(root) ?? [];
  // Quoting doubles the notation's backslashes.
  const path = quote(steps.join('.')).replaceAll('\\\\', '\\');
  const example =
    steps.length > 1
      ? `. One is at ${path}: write {model} and {sample} for the steps that name those.`
      : ', such as results.*.';
  return badRequest(
    'no-data',
    `${describeFile(file)} has no "losses"${found}. ${SHAPES_OF_LOSSES} For other nested JSON, name the path to its values in records${example}`,
  );
}

/** An object with no `losses`, if it is a table in one of the shapes that pandas writes. */
function readObject(root: JsonNode, entries: Entry[], context: FileContext): Table | undefined {
  const fields = new Map(entries);
  const keys = [...fields.keys()];
  const allAre = (kind: JsonNode['kind']): boolean => entries.every(([, node]) => node.kind === kind);
  const holds = (node: JsonNode | undefined, kind: JsonNode['kind']): boolean => node?.first()?.kind === kind;
  const someHold = (kind: JsonNode['kind']): boolean => entries.some(([, node]) => holds(node, kind));

  const hasRaggedRecords = someHold('map') && entries.some(([, node]) => node.size !== entries[0][1].size);
  const isSplit = keys.every((key) => ['columns', 'index', 'data'].includes(key)) && allAre('list');
  if (isSplit && fields.has('columns') && fields.has('data')) return readSplit(fields, context);
  const records = WRAPPERS.map((key) => fields.get(key)).find((node) => node?.kind === 'list' && holds(node, 'map'));
  const asksForTest = keys.some((key) => key === 'models' || Object.hasOwn(MethodOptions.properties, key));
  if (records && !asksForTest) return fromRecords(records, 'json', context);
  if (allAre('map') && someHold('cell')) return readMaps(root, entries, context);
  const lacksLosses = fields.has('alpha') ? allAre('cell') : fields.has('models') && keys.length < 3;
  if (lacksLosses) return undefined;
  if (allAre('list') && someHold('cell') && !someHold('list') && !hasRaggedRecords)
    return fromLists(root, context, false);
  const isRecord = allAre('cell') && entries.some(([, node]) => typeof node.cell() === 'number');
  return isRecord ? fromRecords({ size: 1, items: () => [root] }, 'json', context) : undefined;
}

function readList(list: JsonNode, context: FileContext): Table {
  const first = list.first();
  if (first?.kind === 'map') return fromRecords(list, 'json', context);
  const isMatrix = first?.kind !== 'list' || (!context.options.header && typeof first.first()?.cell() !== 'string');
  return isMatrix ? fromRows(list, context) : fromNamedRows(list, 'json', context);
}

function linesOf(text: JsonText, context: FileContext): Nodes {
  let size = 0;
  for (const _ of documentsOf(text)) {
    if (++size > context.budget.cellsLeft) context.budget.spendCells(size);
  }
  return { size, items: () => documentsOf(text) };
}

/** Reads the one likely path to records, asks among several, and gives nothing if there is none. */
function readNested(root: JsonNode, documents: Nodes, format: string, context: FileContext): Table | undefined {
  const found = findRecords(documents);
  const named = found.filter(({ isNamed }) => isNamed);
  const likely = named.length > 0 ? named : found;
  if (likely.length < 2) return likely[0] && fromPath(documents, likely[0].path, format, context);
  const paths = found.map(({ path }) => path);
  const detail = `${describeFile(context.file)} has records at ${quoteSome(paths)}. Name the path to the results in records.`;
  throw Object.assign(ask('records-needed', detail, 'records', paths), {
    records: withWholeFile(found, root, documents),
  });
}

function readTable(root: JsonNode, entries: Entry[], documents: Nodes, context: FileContext): Table {
  const format = documents.size > 1 ? 'jsonl' : 'json';
  const { records } = context.options;
  if (records !== undefined) return fromPath(documents, records, format, context);
  if (context.isOneSample && root.kind === 'map') return fromRecords(documents, format, context);
  const readFlat = (): Table | undefined => {
    if (documents.size > 1) return (root.kind === 'map' ? fromRecords : fromNamedRows)(documents, format, context);
    return root.kind === 'map' ? readObject(root, entries, context) : readList(root, context);
  };
  const flat = readFlat();
  if (flat?.explicit || flat?.columns.some(hasNumbers)) return flat;
  const keys = entries.map(([key]) => key);
  const isMistyped =
    !flat && context.alone && keys.some(isMisspelt) && keys.every((key) => isMisspelt(key) || isOption(key));
  const nested = isMistyped ? undefined : readNested(root, documents, format, context);
  // Verdicts in words are values too.
  const table = nested && !(flat && nested.records === '*') ? nested : flat;
  if (table) return table;
  throw noLosses(root, keys, context.file);
}

/** Starts again from the bytes, so that no table has to keep what was made on the way to it. */
function recordsIn(bytes: Buffer, file: string | undefined, size: number): RecordsFound[] {
  const text = new JsonText(bytes, file);
  const [[root], documents] = [documentsOf(text), { size, items: () => documentsOf(text) }];
  return withWholeFile(findRecords(documents), root, documents);
}

/** Reads JSON or JSON Lines: a request, a table, nested records or the log of an evaluation tool. */
export function readJson(bytes: Buffer, context: FileContext): Table | LogFile {
  const text = new JsonText(bytes, context.file);
  const [root, second] = documentsOf(text);
  if (root.kind === 'map') context.budget.checkWidth(root.size);
  const entries = [...root.entries()];
  const isOwnPath = context.options.records !== undefined;
  if (!second && !isOwnPath && !context.isOneSample && isRequest(new Map(entries)))
    return readRequest(entries, context);
  const documents = second ? linesOf(text, context) : { size: 1, items: () => [root] };
  const log = isOwnPath ? undefined : recognizeJson(root, new Map(entries), documents, context.file);
  if (log) return log;
  const table = readTable(root, entries, documents, context);
  table.columns = compact(table.columns);
  table.otherRecords = recordsIn.bind(undefined, bytes, context.file, documents.size);
  return table;
}
