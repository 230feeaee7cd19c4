import type { JsonRequest } from '../../schemas/request.js';
import { checkSize, type Limits } from '../engine/limits.js';
import { allocateMatrix } from '../engine/matrix.js';
import { pose, type Question } from '../engine/question.js';
import { badData, badRequest } from '../errors.js';
import { quote } from '../wording.js';
import { checkOptions, mergeOptions } from './options.js';
import type { Submission } from './submission.js';

function ask({ losses, models, ...options }: JsonRequest, format: string, limits: Limits): Question {
  const lists = Object.values(losses) as number[][];
  const byRow = Array.isArray(losses);
  const names = models ?? Object.keys(byRow ? (lists[0] ?? []) : losses);
  const samples = byRow ? lists.length : (lists[0]?.length ?? 0);
  checkSize(samples, names.length, limits);
  if (lists.some((list) => list.length !== (byRow ? names.length : samples))) {
    throw badData('ragged-rows', 'The lists differ in length.');
  }
  const matrix = allocateMatrix(samples, names);
  for (const [model, column] of names.entries()) {
    for (let sample = 0; sample < samples; sample++) {
      const cell = byRow ? lists[sample][model] : lists[model][sample];
      if (typeof cell !== 'number' || Number.isNaN(cell)) {
        const row = sample + 1;
        throw badData('not-a-number', `Row ${row}, column ${quote(column)} is not a number.`, { row, column });
      }
      matrix.values[model * samples + sample] = cell;
    }
  }
  const input = { format, layout: 'wide' as const, ignoredColumns: [], droppedSamples: 0 };
  return pose({ matrix, input, warnings: [] }, checkOptions(options), limits);
}

/** Reads losses that are already in memory. */
export function readLosses(request: JsonRequest, limits: Limits): Question {
  return ask(request, 'json', limits);
}

/** Reads the files of a request. */
export async function readSubmission({ files, options }: Submission, limits: Limits): Promise<Question> {
  const text = new TextDecoder().decode(files[0]?.bytes).trim();
  if (!text) throw badRequest('no-data', 'The request is empty.');
  if (!text.startsWith('{')) {
    const [models, ...rows] = text.split(/\r?\n/).map((line) => line.replaceAll('"', '').split(','));
    const losses = rows.map((row) => row.map(Number.parseFloat));
    return ask({ ...options, losses, models }, 'csv', limits);
  }
  let request: JsonRequest;
  try {
    request = JSON.parse(text);
  } catch (error) {
    throw badRequest('malformed-json', `The JSON cannot be read: ${(error as Error).message}.`);
  }
  const { losses, models, ...more } = request;
  return ask({ ...mergeOptions(options, checkOptions(more)), losses, models }, 'json', limits);
}
