import type { CheckedOptions } from '../../../schemas/options.js';
import type { Warning } from '../../../schemas/result.js';
import type { Limits } from '../../engine/question/limits.js';
import { ArgminError, badRequest } from '../../errors.js';
import { count, quote } from '../../wording.js';
import type { Chosen, Parsed } from '../attempt.js';
import { Budget } from '../budget.js';
import { type Context, type FileContext, newContext } from '../context.js';
import { readFile } from '../formats/index.js';
import type { InputFile } from '../submission.js';
import type { Table } from '../tables/table.js';
import { Unsettled } from '../unsettled.js';
import { couldBeResults, isLitter } from './names.js';
import { Selection } from './selection.js';
import { chooseResults, isLog, type Outcome } from './triage.js';
import { type PlainFile, unpack } from './unpack.js';

const MOST_ALIKE = 3;
const LONGEST_PATH = 77;

/** `context` is kept only if something was said in it: there may be a hundred thousand. */
type Read = Outcome & { file: PlainFile; context?: Context };

/** A hundred files from one program would bring one warning a hundred times. */
function withoutEchoes(warnings: Warning[]): Warning[] {
  return [...new Set(warnings.map(({ code }) => code))].flatMap((code) => {
    const alike = warnings.filter((warning) => warning.code === code);
    if (alike.length <= MOST_ALIKE) return alike;
    return { code, message: `${alike[0].message} Likewise for ${count(alike.length - 1, 'more file')}.` };
  });
}

/** The likeliest to be results come first, and a long path keeps its end. */
function listPaths(files: PlainFile[], most: number): string {
  const paths = files.map(({ name }) => name ?? 'a file with no name');
  const shown = [...paths.filter(couldBeResults), ...paths.filter((path) => !couldBeResults(path))].slice(0, most);
  const texts = shown.map((path) => quote(path.length > LONGEST_PATH ? `...${path.slice(-LONGEST_PATH)}` : path));
  return texts.join(', ') + (paths.length > most ? ` and ${paths.length - most} more` : '');
}

function filesToRead(files: PlainFile[], selection: Selection): PlainFile[] {
  const taken = files.filter(({ name = '', bytes }) => bytes && selection.takes(name));
  if (taken.length > 0) return taken;
  // Whatever their names, these are all that there is.
  if (!selection.pattern) return files;
  const listed = listPaths(
    files.filter(({ name = '' }) => !isLitter(name)),
    5,
  );
  const detail = `No path ends as filePattern ${quote(selection.pattern.text)} says. There are ${listed}.`;
  throw new Unsettled('no-matching-files', detail, { option: 'filePattern' }, []);
}

function skippedWarnings(skipped: PlainFile[], { pattern }: Selection): Warning[] {
  const message = pattern
    ? `Left out ${count(skipped.length, 'file')} that filePattern does not match: ${listPaths(skipped, 5)}.`
    : `Skipped ${count(skipped.length, 'file')} with no results to compare: ${listPaths(skipped, 20)}.`;
  return skipped.length > 0 ? [{ code: 'skipped-files', message }] : [];
}

async function readEach(files: PlainFile[], shared: FileContext): Promise<Read[]> {
  const { options, budget, objections, draft, alone, isOneSample } = shared;
  const outcomes: Read[] = [];
  for (const file of files) {
    const { name, bytes = Buffer.alloc(0) } = file;
    const context = { options, budget, objections, draft, alone, isOneSample, file: name, warnings: [], doubts: [] };
    try {
      const content = await readFile(bytes, context);
      const hasSaid = context.warnings.length + context.doubts.length > 0;
      outcomes.push({ name, file, content, context: hasSaid ? context : undefined });
    } catch (error) {
      if (!(error instanceof ArgminError)) throw error;
      outcomes.push({ name, file, refusal: error });
    }
  }
  return outcomes;
}

/** Makes tables, or logs, of those files of a request that hold results. */
export async function parseFiles(sent: InputFile[], given: CheckedOptions, limits: Limits): Promise<Parsed> {
  if (sent.length === 0) throw badRequest('no-data', 'No file was sent.');
  const budget = new Budget(limits);
  const [selection, ofArchives] = [new Selection(given.filePattern), newContext(given, budget)];
  const files = await unpack(sent, selection, ofArchives);
  if (files.length === 0) throw badRequest('no-data', 'The archive holds no file.');
  const data = filesToRead(files, selection);
  const matches = selection.pattern?.matchAll(data.map(({ name = '' }) => name));
  // A JSON request adds its options to these as it is read.
  const context = { ...newContext(given, budget), alone: data.length === 1 };
  const isOneSample = matches?.get(data[0].name ?? '')?.some(([name]) => name === 'sample');
  let outcomes = await readEach(data, { ...context, isOneSample });
  // Many objects with no table in them are most likely a record each.
  if (data.length > 2 && outcomes.every(({ refusal }) => refusal?.code === 'no-data'))
    outcomes = await readEach(data, { ...context, isOneSample: true });
  const read = (
    await outcomes
      .map(({ content }) => content)
      .find(isLog)
      ?.tool.load()
  )?.read;

  const choose = (roles: CheckedOptions): Chosen => {
    const kept = chooseResults(outcomes, roles);
    const keptFiles = new Set(kept.map(({ file }) => file));
    const contents = kept.map(({ content }) => content);
    const contexts = [ofArchives, ...kept.flatMap(({ context }) => context ?? [])];
    return {
      contents: read ? { files: contents.filter(isLog), read } : (contents as Table[]),
      files: kept.length > 1 ? kept.map(({ name }, position) => name ?? String(position)) : undefined,
      matches,
      warnings: [
        ...skippedWarnings(
          files.filter((file) => !keptFiles.has(file)),
          selection,
        ),
        ...withoutEchoes(contexts.flatMap(({ warnings }) => warnings)),
      ],
      doubts: contexts.flatMap(({ doubts }) => doubts),
    };
  };
  return { choose, paths: data.flatMap(({ name }) => name ?? []), bytes: limits.maxBytes - budget.bytesLeft };
}
