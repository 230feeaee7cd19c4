// The option filePattern, which matches the end of a path from a folder's boundary.
import { badPattern, type Glob, levelsOf, type Matched, matchGlob, namesIn, requireGlob } from './notation.js';

export function partsOf(path: string): string[] {
  return path.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
}

/** The depth at which paths, given as their parts, first differ from the first one. It is -1 if none does. */
export function partingDepth(paths: string[][]): number {
  return paths[0].findIndex((part, depth) => paths.some((parts) => parts[depth] !== part));
}

function matchAt(run: Glob[], parts: string[], from: number): Matched | undefined {
  const matched: Matched = [];
  for (const [at, glob] of run.entries()) {
    const found = matchGlob(glob, parts[from + at]);
    if (!found) return undefined;
    matched.push(...found);
  }
  return matched;
}

export class FilePattern {
  /** The levels, cut at each **. */
  readonly #runs: Glob[][] = [[]];

  constructor(readonly text: string) {
    const levels = levelsOf(text, 'filePattern').filter((level) => level !== '.');
    if (levels.length === 0) throw badPattern('filePattern', text, 'names no file.');
    if (levels.at(-1) === '**') levels.push('*');
    for (const level of levels) {
      if (level === '**') this.#runs.push([]);
      else this.#runs[this.#runs.length - 1].push(requireGlob(level, 'filePattern', text));
    }
    namesIn(this.#runs.flat(), 'filePattern', text);
  }

  matches(path: string): boolean {
    return this.#match(path, 0) !== undefined;
  }

  /** For paths that match. What stands before a ** is looked for below the folders that they all share, if it fits. */
  matchAll(paths: string[]): Map<string, Matched> {
    const depth = Math.max(0, partingDepth(paths.map(partsOf)));
    for (let from = this.#runs.length > 1 ? depth : 0; ; from--) {
      const found = paths.map((path) => this.#match(path, from));
      if (from === 0 || found.every(Boolean)) return new Map(paths.map((path, at) => [path, found[at] ?? []]));
    }
  }

  /** A file is also known by the name that it has once it is unpacked. */
  #match(path: string, from: number): Matched | undefined {
    const unpacked = path.replace(/\.(gz|zst|xz|bz2)$/i, '');
    return this.#place(partsOf(unpacked), from) ?? (unpacked === path ? undefined : this.#place(partsOf(path), from));
  }

  #place(parts: string[], from: number): Matched | undefined {
    const last = this.#runs[this.#runs.length - 1];
    const end = parts.length - last.length;
    const ofLast = end >= from ? matchAt(last, parts, end) : undefined;
    if (!ofLast) return undefined;
    const matched: Matched = [];
    let at = from;
    for (const run of this.#runs.slice(0, -1)) {
      let found: Matched | undefined;
      for (; !found && at + run.length <= end; at += found ? run.length : 1) found = matchAt(run, parts, at);
      if (!found) return undefined;
      matched.push(...found);
    }
    return matched.concat(ofLast);
  }
}
