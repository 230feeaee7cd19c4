import type { Nodes } from '../formats/json-tables.js';
import type { Source } from '../tables/table.js';
import type { Fields, LogFile, LogFormat } from './log.js';

function isLmEval(fields: Fields): boolean {
  const kindOf = (key: string): string | undefined => fields.get(key)?.kind;
  const hasResponses = ['filtered_resps', 'resps', 'metrics'].some((key) => kindOf(key) === 'list');
  if (kindOf('doc_id') === 'cell') return hasResponses || fields.has('doc_hash');
  return kindOf('results') === 'map' && ['model_name', 'higher_is_better', 'n-shot'].some((key) => fields.has(key));
}

function isInspect(fields: Fields): boolean {
  return fields.get('eval')?.kind === 'map' && (fields.has('samples') || fields.has('status'));
}

function isPromptfoo(fields: Fields): boolean {
  const results = fields.get('results');
  const list = results?.kind === 'map' ? results.fields().get('results') : results;
  const result = list?.first()?.fields() ?? fields;
  return (
    result.get('provider')?.kind === 'map' && result.has('success') && (result.has('testIdx') || result.has('vars'))
  );
}

const LOG_FORMATS: LogFormat[] = [
  { name: 'lm-eval', matches: isLmEval, load: () => import('./lm-eval.js') },
  { name: 'inspect', matches: isInspect, load: () => import('./inspect.js') },
  { name: 'promptfoo', matches: isPromptfoo, load: () => import('./promptfoo.js') },
];

/** Each tool's logs are known by the fields of their first object. */
export function recognizeLog(fields: Fields, documents: Nodes, source: Source): LogFile | undefined {
  const log = LOG_FORMATS.find(({ matches }) => matches(fields));
  return log && { log, fields, documents, source };
}
