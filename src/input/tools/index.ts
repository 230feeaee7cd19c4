// Every tool that we know. A new one is a line here, and a file only if its results need code to become a table.
import { badRequest } from '../../errors.js';
import type { Context, FileContext } from '../context.js';
import type { JsonNode } from '../formats/json/node.js';
import type { Nodes } from '../formats/json/tables.js';
import type { Table } from '../tables/table.js';
import { cvResults } from './cv-results.js';
import { alpacaEval, fev, nixtla, ragas, truthList } from './table-tools.js';
import type { Declared, Fields, LogFile, LogReader, LogTool, TableTool } from './tool.js';

const TABLE_TOOLS: TableTool[] = [truthList, cvResults, alpacaEval, ragas, nixtla, fev];

/** A log is known by the fields of its first object: the root, or the first item if that is a list. */
interface JsonTool extends LogTool {
  matches(fields: Fields, root: JsonNode): boolean;
}

const kindIn = (fields: Fields, key: string): string | undefined => fields.get(key)?.kind;
const hasSome = (fields: Fields | undefined, ...keys: string[]): boolean => keys.some((key) => fields?.has(key));

function isLmEval(fields: Fields): boolean {
  const hasResponses = ['filtered_resps', 'resps', 'metrics'].some((key) => kindIn(fields, key) === 'list');
  if (kindIn(fields, 'doc_id') === 'cell') return hasResponses || fields.has('doc_hash');
  return kindIn(fields, 'results') === 'map' && hasSome(fields, 'model_name', 'higher_is_better', 'n-shot');
}

function isPromptfoo(fields: Fields): boolean {
  const results = fields.get('results');
  const list = results?.kind === 'map' ? results.fields().get('results') : results;
  const result = list?.first()?.fields() ?? fields;
  return kindIn(result, 'provider') === 'map' && result.has('success') && hasSome(result, 'testIdx', 'vars');
}

function isHelm(fields: Fields, root: JsonNode): boolean {
  const first = root.kind === 'list' ? root.first()?.fields() : undefined;
  if (first) return first.has('instance_id') && first.has('train_trial_index') && kindIn(first, 'stats') === 'list';
  return kindIn(fields, 'adapter_spec') === 'map' && kindIn(fields, 'scenario_spec') === 'map';
}

/** Other harnesses list resolved_ids too, beside a record of each trial. There an id may be in both lists, or twice. */
function hasOneVerdictEach(fields: Fields): boolean {
  const ids = ['resolved_ids', 'unresolved_ids'].flatMap((key) =>
    Array.from(fields.get(key)?.items() ?? [], (id) => id.cell()),
  );
  const records = [...fields.values()].filter((node) => node.kind === 'list' && node.first()?.kind === 'map');
  return new Set(ids).size === ids.length && records.every(({ size }) => size === ids.length);
}

function isSweBench(fields: Fields, root: JsonNode): boolean {
  if (kindIn(fields, 'resolved_ids') === 'list')
    return hasSome(fields, 'total_instances', 'submitted_ids', 'empty_patch_ids') || hasOneVerdictEach(fields);
  if (kindIn(fields, 'resolved') === 'list') return kindIn(fields, 'no_generation') === 'list';
  return fields.size === 1 && hasSome(root.first()?.fields(), 'patch_successfully_applied');
}

function isEvalPlus(fields: Fields): boolean {
  const task = kindIn(fields, 'eval') === 'map' ? fields.get('eval')?.first() : undefined;
  return task?.kind === 'list' ? hasSome(task.first()?.fields(), 'base_status') : hasSome(task?.fields(), 'base');
}

export const INSPECT: JsonTool = {
  name: 'inspect',
  matches: (fields) => kindIn(fields, 'eval') === 'map' && hasSome(fields, 'samples', 'status'),
  load: () => import('./inspect.js'),
};

const JSON_TOOLS: JsonTool[] = [
  { name: 'lm-eval', matches: isLmEval, load: () => import('./lm-eval.js') },
  INSPECT,
  { name: 'promptfoo', matches: isPromptfoo, load: () => import('./promptfoo.js') },
  { name: 'helm', matches: isHelm, load: () => import('./helm.js') },
  { name: 'swe-bench', matches: isSweBench, load: () => import('./swe-bench.js') },
  { name: 'evalplus', matches: isEvalPlus, load: () => import('./evalplus.js') },
];

const TREC_EVAL: LogTool = { name: 'trec_eval', load: () => import('./trec-eval.js') };

export function recognizeJson(root: JsonNode, fields: Fields, documents: Nodes, file?: string): LogFile | undefined {
  const tool = JSON_TOOLS.find(({ matches }) => matches(fields, root));
  return tool && { tool, file, fields, documents };
}

/** trec_eval pads each measure's name, and ends with the topic "all". Options that number its columns want a plain table. */
export function recognizeText(text: Buffer, { file, options }: FileContext): LogFile | undefined {
  const isPlain = (options.header ?? options.delimiter) !== undefined || /^\d$/.test(options.valueColumn ?? '');
  const starts = /^([A-Za-z]\S*) *\t\S+\t\S+\r?\n/.exec(text.toString('latin1', 0, 200));
  if (isPlain || !starts || starts[0].indexOf('\t') < 22) return undefined;
  return { tool: TREC_EVAL, file, fields: new Map(), documents: { size: 0, items: () => [] }, text };
}

/** Makes long tables of one tool's logs. */
export function readLogs(files: LogFile[], read: LogReader, context: Context): Declared {
  const { layout } = context.options;
  if (layout === 'wide' || layout === 'transposed') {
    const detail = `These are ${files[0].tool.name} logs, which have one layout. Leave layout out.`;
    throw badRequest('unused-option', detail, { option: 'layout' });
  }
  const declared = read(files, context);
  return { ...declared, options: { ...declared.options, layout: 'long' } };
}

export function declareTables(tables: Table[], context: Context): Declared {
  for (const tool of TABLE_TOOLS) {
    const declared = tool(tables, context);
    if (declared) return declared;
  }
  return { tables, options: {} };
}
