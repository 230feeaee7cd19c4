import type { FileContext } from '../context.js';
import type { ZipEntry } from '../files/zip.js';
import { INSPECT } from '../tools/index.js';
import type { LogFile } from '../tools/tool.js';
import { JsonNode } from './json/node.js';
import { JsonText } from './json/text.js';

/**
 * Inspect's .eval, a zip, as the fields of its JSON log. The transcripts are left packed: the summaries have every
 * score. A run that did not end has only its journal. Of two members with one name, the later counts.
 */
export function read(entries: ZipEntry[], { file, budget }: FileContext): LogFile {
  const members = new Map(entries.map((entry) => [entry.name, entry]));
  const parse = (name: string): JsonNode | undefined => {
    const bytes = members.get(name)?.read(budget);
    const text = bytes && new JsonText(bytes, file);
    return text && new JsonNode(text, text.skipSpace(0));
  };
  const within = (folder: string): JsonNode[] => {
    const names = [...members.keys()].filter((name) => name.startsWith(folder) && name.endsWith('.json'));
    return names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).flatMap((name) => parse(name) ?? []);
  };
  const header = parse('header.json');
  const fields = (header ?? (parse('_journal/start.json') as JsonNode)).fields();
  const reductions = parse('reductions.json');
  if (reductions) fields.set('reductions', reductions);
  const summary = parse('summaries.json');
  const summaries = (summary ? [summary] : within('_journal/summaries/')).flatMap((list) => [...list.items()]);
  const samples = summaries.length > 0 ? summaries : within('samples/');
  return {
    tool: INSPECT,
    file,
    fields,
    documents: { size: samples.length, items: () => samples },
    isUnfinished: !header,
  };
}
