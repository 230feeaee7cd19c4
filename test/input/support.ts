import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/engine/question/limits.js';
import { ArgminError, toProblem } from '../../src/errors.js';
import { checkOptions } from '../../src/input/options.js';
import { readSubmission } from '../../src/input/read.js';

/** The table in most fixtures, and in many tests. */
export const MODELS = ['forest', 'net', 'ridge'];
export const ROWS = [
  [0.5, 0.25, 1.5],
  [0.75, 2, 0.125],
  [1.25, 0.375, 3],
  [0.0625, 1, 0.875],
];

export function fixture(name) {
  return readFileSync(new URL(`fixtures/${name}`, import.meta.url));
}

export { delimited, jsonLines } from './texts.js';

export function rowsOf({ samples, models, values }) {
  return Array.from({ length: samples }, (_, sample) => models.map((_, model) => values[model * samples + sample]));
}

/** Text or bytes are one file with no name; an object has a file for each name. */
export function filesOf(content) {
  const isOne = typeof content === 'string' || content instanceof Uint8Array;
  return (isOne ? [[undefined, content]] : Object.entries(content)).map(([name, data]) => ({
    name,
    bytes: Buffer.from(data),
  }));
}

/** `codes` are those of the warnings, apart from the direction's: most tables here have no name that gives one. */
export async function read(content, options = {}, limits = {}) {
  const submission = { files: filesOf(content), options: checkOptions(options) };
  const { matrix, ...question } = await readSubmission(submission, { ...DEFAULT_LIMITS, ...limits });
  const codes = question.warnings.map(({ code }) => code).filter((code) => code !== 'assumed-objective');
  return { ...question, models: matrix.models, rows: rowsOf(matrix), codes };
}

/** The problem that reading ends in. */
export async function refusal(content, options = {}, limits = {}) {
  const outcome = await read(content, options, limits).catch((error) => error);
  expect(outcome).toBeInstanceOf(ArgminError);
  return toProblem(outcome);
}
