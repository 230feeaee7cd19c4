import { distance } from 'fastest-levenshtein';
import { Options } from '../../../schemas/options.js';
import { type ArgminError, badRequest } from '../../errors.js';
import { quote, quoteSome } from '../../wording.js';
import { checkOptions, mergeOptions } from '../options.js';
import { invalidLosses, nameModels, SHAPES_OF_LOSSES } from '../request.js';
import { TableBuilder } from '../tables/builder.js';
import { type Column, describeFile, type Source, type Table } from '../tables/table.js';
import type { LogFile } from '../tools/log.js';
import { recognizeLog } from '../tools/recognize.js';
import { documentsOf, type JsonNode } from './json-node.js';
import { fromLists, fromMaps, fromNamedRows, fromRecords, fromRows, type Nodes, putList } from './json-tables.js';
import { JsonText } from './json-text.js';

type Entry = [string, JsonNode];

/** The keys under which programs usually put a list of records. */
const WRAPPERS = ['data', 'records', 'results', 'rows'];

function isOption(key: string): boolean {
  return key === 'models' || Object.hasOwn(Options.properties, key);
}

/** `{"losses": ..., "models": ..., "alpha": ...}`. Its options join those of the submission. */
function readRequest(entries: Entry[], source: Source): Table {
  const given = new Map<string, JsonNode>();
  for (const [key, node] of entries) {
    if (given.has(key)) throw badRequest('conflicting-options', `${quote(key)} is given twice. Give it once.`);
    given.set(key, node);
  }
  const rest = entries.filter(([key]) => key !== 'losses' && key !== 'models');
  const stray = rest.find(([key]) => distance(key.slice(0, 20).toLowerCase(), 'models') <= 1);
  if (stray) throw badRequest('unknown-option', `There is no option ${quote(stray[0])}. The nearest is "models".`);
  const options = checkOptions(Object.fromEntries(rest.map(([key, node]) => [key, node.value()])));
  Object.assign(source.options, mergeOptions(source.options, options));
  const losses = given.get('losses') as JsonNode;
  const models = given.get('models')?.value();
  if (losses.kind === 'cell') throw invalidLosses();
  if (losses.kind === 'map') return nameModels(fromLists(losses, source, true), models, true);
  if (losses.first()?.kind === 'map') return nameModels(fromRecords(losses, 'json', source), models, true);
  return nameModels(fromRows(losses, source), models, false);
}

/** Puts a column of row names before the others. */
function withIndex(table: Table, source: Source, fill: (builder: TableBuilder, index: Column) => void): Table {
  const builder = new TableBuilder(source, 'json', table.rows);
  const index = builder.addIndex();
  fill(builder, index);
  return { ...table, columns: [index, ...table.columns] };
}

/** pandas' orient="split": `{"columns": [...], "index": [...], "data": [[...], ...]}`. */
function readSplit(fields: Map<string, JsonNode>, source: Source): Table {
  const table = fromNamedRows(fields.get('data') as JsonNode, 'json', source, fields.get('columns'));
  const names = fields.get('index');
  return names ? withIndex(table, source, (builder, index) => putList(builder, index, names)) : table;
}

/** An object of objects. Numbered ones with named fields are rows (pandas' orient="index"), and others columns. */
function readMaps(root: JsonNode, entries: Entry[], source: Source): Table {
  const isNumbered = ([key]: Entry): boolean => /^\d+$/.test(key);
  const [field] = entries[0][1].entries();
  if (!entries.every(isNumbered) || !field || isNumbered(field)) return fromMaps(root, source);
  const table = fromRecords({ size: entries.length, items: () => entries.map(([, node]) => node) }, 'json', source);
  return withIndex(table, source, (builder, index) => {
    for (const [row, [key]] of entries.entries()) builder.put(index, row, key);
  });
}

function noLosses(keys: string[], file: string | undefined): ArgminError {
  const misspelt = keys.find((key) => distance(key.slice(0, 20).toLowerCase(), 'losses') <= 2);
  if (misspelt) return badRequest('unknown-option', `There is no option ${quote(misspelt)}. The nearest is "losses".`);
  const found = keys.length > 0 ? `, only ${quoteSome(keys)}` : '';
  return badRequest('no-data', `${describeFile(file)} has no "losses"${found}. ${SHAPES_OF_LOSSES}`);
}

/** An object with no `losses`: a table in one of the shapes that pandas writes, or a request gone wrong. */
function readObject(root: JsonNode, entries: Entry[], source: Source): Table {
  const fields = new Map(entries);
  const keys = [...fields.keys()];
  const allAre = (kind: JsonNode['kind']): boolean => entries.every(([, node]) => node.kind === kind);
  const holds = (node: JsonNode | undefined, kind: JsonNode['kind']): boolean => node?.first()?.kind === kind;
  const someHold = (kind: JsonNode['kind']): boolean => entries.some(([, node]) => holds(node, kind));

  const isSplit = keys.every((key) => ['columns', 'index', 'data'].includes(key)) && allAre('list');
  if (isSplit && fields.has('columns') && fields.has('data')) return readSplit(fields, source);
  const records = WRAPPERS.map((key) => fields.get(key)).find((node) => node?.kind === 'list' && holds(node, 'map'));
  if (records && !keys.some(isOption)) return fromRecords(records, 'json', source);
  if (allAre('map') && someHold('cell')) return readMaps(root, entries, source);
  const isRequest = fields.has('alpha') ? allAre('cell') : fields.has('models') && keys.length < 3;
  if (isRequest) throw noLosses(keys, source.file);
  if (allAre('list') && someHold('cell') && !someHold('list')) return fromLists(root, source, false);
  const isRecord = allAre('cell') && entries.some(([, node]) => typeof node.cell() === 'number');
  if (isRecord) return fromRecords({ size: 1, items: () => [root] }, 'json', source);
  throw noLosses(keys, source.file);
}

function readList(list: JsonNode, source: Source): Table {
  const first = list.first();
  if (first?.kind === 'map') return fromRecords(list, 'json', source);
  const isMatrix = first?.kind !== 'list' || (!source.options.header && typeof first.first()?.cell() !== 'string');
  return isMatrix ? fromRows(list, source) : fromNamedRows(list, 'json', source);
}

function linesOf(text: JsonText, source: Source): Nodes {
  let size = 0;
  for (const _ of documentsOf(text)) {
    if (++size > source.budget.cellsLeft) source.budget.spendCells(size);
  }
  return { size, items: () => documentsOf(text) };
}

/** Reads JSON or JSON Lines: a request, a table or the log of an evaluation tool. */
export function readJson(bytes: Buffer, source: Source): Table | LogFile {
  const text = new JsonText(bytes, source.file);
  const [root, second] = documentsOf(text);
  if (root.kind === 'map') source.budget.checkWidth(root.size);
  const entries = [...root.entries()];
  if (!second && entries.some(([key]) => key === 'losses')) return readRequest(entries, source);
  const documents = second ? linesOf(text, source) : { size: 1, items: () => [root] };
  const log = recognizeLog(new Map(entries), documents, source);
  if (log) return log;
  if (second) return (root.kind === 'map' ? fromRecords : fromNamedRows)(documents, 'jsonl', source);
  return root.kind === 'map' ? readObject(root, entries, source) : readList(root, source);
}
