import { readFileSync } from 'node:fs';

/** A wide CSV of plain numbers under one header line, as a row per sample. */
export function readRows(path: string | URL): number[][] {
  const [, ...lines] = readFileSync(path, 'utf8').trim().split('\n');
  return lines.map((line) => line.split(',').map(Number));
}

export const REFERENCE_NAMES = [
  'binary-duplicates',
  'flat-correlated',
  'heavy-tail',
  'increasing',
  'near-identical',
  'two-models',
  'wide',
];

export function referenceFile(name: string): URL {
  return new URL(`../reference/${name}`, import.meta.url);
}
