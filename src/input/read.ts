import type { JsonRequest } from '../../schemas/request.js';
import type { Limits } from '../engine/question/limits.js';
import { type Dataset, pose, type Question } from '../engine/question/question.js';
import { badData, badRequest } from '../errors.js';
import { quote, quoteSome } from '../wording.js';
import { Budget } from './budget.js';
import { readMemory } from './formats/memory.js';
import { checkOptions } from './options.js';
import { toDataset } from './propose/index.js';
import { invalidLosses } from './request.js';
import type { InputFile, Submission } from './submission.js';
import type { Context, Table } from './tables/table.js';
import { readLogs } from './tools/index.js';
import type { LogFile } from './tools/log.js';

/** What comes along when a whole folder is sent. */
const PAPERWORK =
  /(^|[/\\])((licen[cs]e|notice|readme|copying|changelog)(\.(md|txt|rst))?|\.ds_store|\.git\w+|thumbs\.db|desktop\.ini|_success)$/i;

/** Reads losses that are already in memory. */
export function readLosses(request: JsonRequest, limits: Limits): Question {
  if (typeof request !== 'object' || request === null) throw invalidLosses();
  const { losses, models, ...options } = request;
  if (losses === undefined) throw invalidLosses();
  const context: Context = { options: checkOptions(options), budget: new Budget(limits), warnings: [] };
  const table = readMemory(losses, models, { ...context, alone: true });
  return pose(toDataset([table], context), context.options, limits);
}

function withoutPaperwork(files: InputFile[], { warnings }: Context): InputFile[] {
  const data = files.filter(({ name = '' }) => !PAPERWORK.test(name));
  if (data.length === 0 || data.length === files.length) return files;
  const skipped = files.filter((file) => !data.includes(file)).map(({ name = '' }) => name);
  warnings.push({
    code: 'skipped-files',
    message: `Not read, as their names are not those of data: ${quoteSome(skipped)}.`,
  });
  return data;
}

function combine(contents: (Table | LogFile)[], context: Context): Dataset | Promise<Dataset> {
  const logs = contents.filter((content) => 'log' in content);
  if (logs.length === 0) return toDataset(contents as Table[], context);
  const other = contents.find((content) => !('log' in content) || content.log !== logs[0].log);
  if (!other) return readLogs(logs, context);
  const file = ('log' in other ? other.source.file : other.file) ?? '';
  throw badData(
    'mixed-files',
    `The file ${quote(file)} is not a log of ${logs[0].log.name}, as others are. Send one kind at a time.`,
    { file },
  );
}

/** Reads the files of a request. */
export async function readSubmission({ files, options }: Submission, limits: Limits): Promise<Question> {
  if (files.length === 0) throw badRequest('no-data', 'No file was sent.');
  // Reading adds to the options: a JSON request carries some, and a log knows its objective.
  const context: Context = { options: { ...options }, budget: new Budget(limits), warnings: [] };
  const data = withoutPaperwork(files, context);
  for (const { bytes } of data) context.budget.spendBytes(bytes.length);
  // Loaded here, since a program that calls readLosses has no files.
  const { readFile } = await import('./formats/index.js');
  const contents: (Table | LogFile)[] = [];
  for (const { name, bytes } of data) {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    contents.push(await readFile(buffer, { ...context, file: name, alone: data.length === 1 }));
  }
  const dataset = await combine(contents, context);
  if (data.length > 1) dataset.input.files = data.map(({ name }, position) => name ?? String(position));
  return pose(dataset, context.options, limits);
}
