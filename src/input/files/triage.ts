// Which of several files hold results. A file that may be a model's damaged results is refused, never skipped.
import type { CheckedOptions } from '../../../schemas/options.js';
import { type ArgminError, badData } from '../../errors.js';
import { quote } from '../../wording.js';
import { normalize, roleOf } from '../propose/names.js';
import { namesOf, type Table } from '../tables/table.js';
import type { LogFile } from '../tools/tool.js';
import { EmptyFile, OtherCompression } from './damage.js';
import { FILE_COLUMNS } from './file-columns.js';
import { couldBeResults, isNamedAsTable } from './names.js';

export type Content = Table | LogFile;

/** What came of reading one file. */
export interface Outcome {
  name?: string;
  content?: Content;
  refusal?: ArgminError;
}

export function isLog(content: Content | undefined): content is LogFile {
  return content !== undefined && 'tool' in content;
}

const extensionOf = ({ name = '' }: Outcome): string => /\.\w+$/.exec(name)?.[0].toLowerCase() ?? '';
const isJson = ({ name = '' }: Outcome): boolean => /\.(json|jsonl|ndjson)(\.gz)?$/i.test(name);

/** Whether a file was refused for not being results at all. */
function isOtherKind(outcome: Outcome, read: Outcome[]): boolean {
  const { code, status } = outcome.refusal as ArgminError;
  if (status === 413 && code !== 'value-too-large') return false;
  if (outcome.refusal instanceof OtherCompression) return !couldBeResults(outcome.name);
  if (!isNamedAsTable(outcome.name)) {
    return code === 'unknown-format' || !read.some((other) => extensionOf(other) === extensionOf(outcome));
  }
  if (!isJson(outcome) || code === 'malformed-json' || outcome.refusal instanceof EmptyFile) return false;
  if (code === 'no-data' || code === 'no-records') return true;
  return read.some(({ content }) => isLog(content)) || (code === 'records-needed' && !read.some(isJson));
}

/** A tool's folder also has its settings, indexes and summaries. A table that was sent beside its logs is a mistake. */
function amongLogs<One extends Outcome>(
  read: One[],
  { tool }: LogFile,
  isNeeded: (outcome: Outcome) => boolean,
): One[] {
  const isOurs = ({ content }: Outcome): boolean => isLog(content) && content.tool === tool;
  const isSentAlone = (outcome: Outcome): boolean =>
    !isJson(outcome) && isNamedAsTable(outcome.name) && !/[/\\]/.test(outcome.name ?? '');
  const other = read.find(
    (outcome) => !isOurs(outcome) && (isLog(outcome.content) || isSentAlone(outcome) || isNeeded(outcome)),
  );
  if (!other) return read.filter(isOurs);
  const file = other.name ?? '';
  throw badData(
    'mixed-files',
    `The file ${quote(file)} is not a log of ${tool.name}, as others are. Send one kind at a time, or set records to read all as plain JSON.`,
    { file },
  );
}

/** Without the settings, printouts and summaries that lie beside tables of results. */
function amongTables(read: Outcome[]): Outcome[] {
  const tableOf = ({ content }: Outcome): Table => content as Table;
  const namesIn = ({ columns }: Table): string[] => namesOf(columns).map(normalize);
  const isPrintout = (outcome: Outcome): boolean => /^\.(log|out|err)$/.test(extensionOf(outcome));
  const data = read.some(({ name }) => isNamedAsTable(name)) ? read.filter((outcome) => !isPrintout(outcome)) : read;
  const main = data.map(tableOf).reduce((longest, table) => (table.rows > longest.rows ? table : longest));
  const [names, header] = [new Set(namesIn(main)), namesIn(main).join()];
  const alike = data.filter((outcome) => namesIn(tableOf(outcome)).join() === header).length;
  return data.filter((outcome) => {
    const table = tableOf(outcome);
    const own = namesIn(table);
    if (table.rows === main.rows || table.explicit || own.join() === header) return true;
    if (table.columns.some(({ name }) => roleOf(name) === 'id' && names.has(normalize(name)))) return true;
    const isSummary = alike >= 2 && (table.rows <= alike || !own.some((name) => names.has(name)));
    const isUnrelated =
      isJson(outcome) && 2 * own.filter((name) => names.has(name)).length < own.length && 3 * table.rows <= main.rows;
    return !isSummary && !isUnrelated;
  });
}

/** Whether the options name the model, the sample and the value, and a table has those columns, or some that records made. */
function hasNamedRoles({ content }: Outcome, { modelColumn, sampleColumn, valueColumn }: CheckedOptions): boolean {
  if (!content || isLog(content)) return false;
  const has = (name: string): boolean =>
    FILE_COLUMNS.includes(name) || content.columns.some((column) => column.name.toLowerCase() === name.toLowerCase());
  if (content.columns.some(({ isMatched }) => isMatched)) return true;
  return Boolean(
    modelColumn && sampleColumn && valueColumn && [...modelColumn, ...sampleColumn, valueColumn].every(has),
  );
}

/** The files to be compared. Throws the refusal of any that should have been one of them. */
export function chooseResults<One extends Outcome>(outcomes: One[], options: CheckedOptions): One[] {
  const isNeeded = (outcome: Outcome): boolean => options.filePattern !== undefined || hasNamedRoles(outcome, options);
  const read = outcomes.filter(({ content }) => content);
  const refused = outcomes.filter(({ refusal }) => refusal);
  const isSlight = (outcome: Outcome): boolean =>
    !isLog(outcome.content) && (outcome.content as Table).rows < 3 && !isNeeded(outcome);
  // A file of settings that could be read is no reason to skip the results that could not.
  const sound = read.every(isSlight) ? [] : read;
  const fault =
    refused.find((outcome) => isNeeded(outcome) || !isOtherKind(outcome, sound)) ??
    (sound.length === 0 ? refused[0] : undefined);
  if (fault) throw fault.refusal;
  const log = read.map(({ content }) => content).find(isLog);
  if (log) return amongLogs(read, log, isNeeded);
  if (read.length === 1 || read.every(isNeeded)) return read;
  const likely = new Set(amongTables(read));
  return read.filter((outcome) => likely.has(outcome) || isNeeded(outcome));
}
