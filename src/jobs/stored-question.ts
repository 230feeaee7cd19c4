import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { MarkKind } from '../engine/design/marks.js';
import { sharedDoubles } from '../engine/matrix.js';
import { type Question, withWorkloads, workOf } from '../engine/question/question.js';
import { type Range, rangesOf } from '../engine/ranges.js';
import type { Observed } from '../engine/scores/score.js';
import { ArgminError } from '../errors.js';
import type { Facts } from './store.js';

/**
 * A permanent format. The matrix is kept apart, as little-endian doubles, model after model, then mark after mark,
 * and then each observed list. Battles have only the last two.
 */
export interface StoredQuestion extends Omit<Question, 'matrix' | 'marks' | 'observed' | 'workloads'> {
  samples: number;
  models: string[];
  marks?: MarkKind[];
  observed?: (keyof Observed)[];
  /** SHA-256 of the matrix with its marks. */
  checksum: string;
  ranges: Range[];
}

export interface Packed {
  stored: StoredQuestion;
  matrix: Uint8Array;
  facts: Facts;
  format: number;
}

const SLICE_BYTES = 2 ** 20;

/** Nobody knows how many threads will take a job, so it is cut for as many as its size could keep busy. */
const WORK_PER_THREAD = 4e8;
const MOST_THREADS = 16;

/** Views that are each small enough to handle without holding up the event loop. */
export function slicesOf(bytes: Uint8Array): Uint8Array[] {
  const length = Math.ceil(bytes.length / SLICE_BYTES);
  return Array.from({ length }, (_, index) => bytes.subarray(index * SLICE_BYTES, (index + 1) * SLICE_BYTES));
}

function bytesOf({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

async function joined(lists: Float64Array[]): Promise<Uint8Array> {
  if (lists.length === 1) return bytesOf(lists[0]);
  const all = new Uint8Array(lists.reduce((sum, { byteLength }) => sum + byteLength, 0));
  let at = 0;
  for (const slice of lists.map(bytesOf).flatMap(slicesOf)) {
    all.set(slice, at);
    at += slice.length;
    await setImmediate();
  }
  return all;
}

async function checksumOf(bytes: Uint8Array): Promise<string> {
  const hash = createHash('sha256');
  for (const slice of slicesOf(bytes)) {
    hash.update(slice);
    await setImmediate();
  }
  return hash.digest('hex');
}

/** Taken from what was read, so that neither a form's boundary nor the order or place of options matters. */
function fingerprintOf({
  checksum,
  models,
  options,
  input: summary,
  marks,
  groupNames,
  classes,
  costs,
}: StoredQuestion): string {
  // Jobs stored in format 1 say less of how they were read, and their keys must still find them.
  const { sources: _sources, records: _records, ...input } = summary;
  if (input.layout !== 'long' && !input.files) delete input.sampleColumns;
  const content = [
    checksum,
    models,
    JSON.stringify(options, Object.keys(options).sort()),
    input,
    ...(marks ? [marks, groupNames] : []),
    ...[classes, costs].filter(Boolean),
  ];
  return createHash('sha256').update(JSON.stringify(content)).digest('hex');
}

/** The oldest format whose workers would answer it rightly. */
function formatOf({ marks, observed, costs, options }: Question): number {
  const { transform, margin, baseline, valueRange, missing } = options;
  if (observed || costs || missing === 'adjust') return 3;
  return [marks, transform, margin, baseline, valueRange].some((part) => part !== undefined) ? 2 : 1;
}

export async function pack(question: Question): Promise<Packed> {
  const { matrix: losses, marks, observed, workloads: _workloads, ...rest } = question;
  const { samples, models, values } = losses;
  const matrix = await joined([values, ...Object.values({ ...marks, ...observed })]);
  const ranges = rangesOf(question, Math.min(MOST_THREADS, Math.ceil(workOf(question) / WORK_PER_THREAD)));
  const kinds = {
    ...(marks && { marks: Object.keys(marks) as MarkKind[] }),
    ...(observed && { observed: Object.keys(observed) as (keyof Observed)[] }),
  };
  const stored = { ...rest, samples, models, ...kinds, checksum: await checksumOf(matrix), ranges };
  const facts = {
    method: question.options.method,
    samples,
    modelCount: models.length,
    total: ranges[ranges.length - 1].to,
    rangeCount: ranges.length,
    fingerprint: fingerprintOf(stored),
  };
  return { stored, matrix, facts, format: formatOf(question) };
}

export function damagedInput(): ArgminError {
  return new ArgminError(500, 'input-damaged', "The store has lost or altered this job's input. Send it again.");
}

export async function unpack(
  { samples, models, marks, observed, checksum, ranges: _ranges, ...rest }: StoredQuestion,
  readMatrix: (target: Uint8Array) => Promise<void>,
): Promise<Question> {
  const width = observed?.includes('share') ? 0 : models.length;
  const names = [...(marks ?? []), ...(observed ?? [])];
  const all = sharedDoubles(samples * (width + names.length));
  await readMatrix(bytesOf(all));
  if ((await checksumOf(bytesOf(all))) !== checksum) throw damagedInput();
  const columns = (from: number, count: number): Float64Array => all.subarray(from * samples, (from + count) * samples);
  const listsOf = (kinds: typeof names): Record<string, Float64Array> =>
    Object.fromEntries(kinds.map((kind) => [kind, columns(width + names.indexOf(kind), 1)]));
  return withWorkloads({
    ...rest,
    matrix: { samples, models, values: columns(0, width) },
    ...(marks && { marks: listsOf(marks) }),
    ...(observed && { observed: listsOf(observed) }),
  });
}
