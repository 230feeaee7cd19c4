// Inputs are made by arithmetic alone, so that no change to the project's generators can alter what a release was asked.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const pathOf = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const bytesOf = (path: string) => readFileSync(pathOf(path));
export const range = (length: number) => [...Array(length).keys()];
export const one = (content, options = {}) => ({ files: { 'data.csv': content }, options });

export const EXAMPLE = pathOf('../examples/losses.csv');
export const API_KEY = 'key-of-the-fixtures';

/** From 0 to about 1. */
export const scatter = (row, model) => (((row + 3) * (model + 7) * 7919 + row * row * 104_729) % 1009) / 1000;

export function plainCsv(samples: number, models: number): string {
  const rows = range(samples).map((row) => range(models).map((at) => (scatter(row, at) + at / 500).toFixed(3)));
  return [range(models).map((model) => `m${model}`), ...rows].join('\n');
}

/** The same losses, with three tasks and passages of two rows. */
export function markedCsv(samples: number, models: number): string {
  const marksOf = (row) => (row < 0 ? 'task,passage' : `t${(row >> 1) % 3},p${row >> 1}`);
  return plainCsv(samples, models)
    .split('\n')
    .map((line, at) => `${marksOf(at - 1)},${line}`)
    .join('\n');
}
