// The folder levels and file names that differ between files, as a filePattern that makes columns of them.
import type { Field } from '../../../schemas/problem.js';
import { FilePattern, partingDepth, partsOf } from '../patterns/file-pattern.js';
import { escaped } from '../patterns/notation.js';
import { fieldOf } from './field.js';

const MOST_LEVELS = 12;
const WORD = /[\p{L}\p{N}]+|./gsu;

/** What all the names start and end with, up to a separator, around a wildcard. */
function levelOf(names: string[], column: string): string {
  const words = [...new Set(names)].map((name) => name.match(WORD) ?? []);
  if (words.length === 1) return escaped(names[0]);
  const shortest = words.reduce((least, { length }) => Math.min(least, length), Infinity);
  const start = Math.max(0, Math.min(partingDepth(words), shortest - 1));
  const shared = partingDepth(words.map((own) => own.toReversed()));
  const end = Math.max(0, Math.min(shared < 0 ? shortest : shared, shortest - 1 - start));
  // A model called "gpt-4" keeps its "gpt-", though every other is called so too.
  const before = /^(.*[_=])?/s.exec(words[0].slice(0, start).join(''))?.[0] ?? '';
  const after = /([_.].*)?$/s.exec(end > 0 ? words[0].slice(-end).join('') : '')?.[0] ?? '';
  return `${escaped(before)}{${column}}${escaped(after)}`;
}

function patternOf(paths: string[][]): string {
  const depths = new Set(paths.map(({ length }) => length));
  const from = Math.max(0, partingDepth(paths));
  const shallowest = Math.min(...depths);
  const folders = Array.from({ length: Math.min(MOST_LEVELS, Math.max(0, shallowest - 1 - from)) }, (_, at) =>
    levelOf(
      paths.map((parts) => parts[from + at]),
      `folder${at + 1}`,
    ),
  );
  const hasMore = depths.size > 1 || shallowest - 1 - from > MOST_LEVELS;
  return [
    ...folders,
    ...(hasMore ? ['**'] : []),
    levelOf(
      paths.map((parts) => parts.at(-1) ?? ''),
      'file',
    ),
  ].join('/');
}

export function pathFields(files: string[]): Field[] {
  if (files.length < 2) return [];
  const filePattern = patternOf(files.map((file) => partsOf(file.replace(/\.gz$/i, ''))));
  if (filePattern === '') return [];
  const matches = [...new FilePattern(filePattern).matchAll(files).values()];
  return matches[0].map(([column], at) => {
    const alone = filePattern.replace(/(?<!\\)\{(folder\d+|file)\}/g, (own, name) => (name === column ? own : '*'));
    return {
      ...fieldOf(
        alone,
        matches.map((matched) => matched[at]?.[1] ?? ''),
      ),
      column,
      options: { filePattern },
    };
  });
}
