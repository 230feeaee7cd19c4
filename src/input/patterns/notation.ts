// The one notation of filePattern, records and columnPattern: * matches any text, {name} does too and makes a column of
// it, and a backslash takes the next character as it is. It is no regular expression, and matching never backtracks.
import { type ArgminError, badRequest } from '../../errors.js';
import { count, quote } from '../../wording.js';

export type PatternOption = 'filePattern' | 'records' | 'columnPattern';

/** Texts that must be there, with a wildcard between each two. A * has the empty name. */
export interface Glob {
  texts: string[];
  names: string[];
}

/** What the named wildcards of a pattern matched. */
export type Matched = [name: string, text: string][];

const MOST_LEVELS = 100;
const MOST_WILDCARDS = 100;
const TOKEN = /\\(.)|(\*)|\{([\p{L}\p{N}_-]+)\}|(.)/gsu;

export function badPattern(option: PatternOption, pattern: string, fault: string): ArgminError {
  return badRequest('invalid-option', `${option} ${quote(pattern)} ${fault}`, { option });
}

/** A text as a pattern that matches it alone. */
export function escaped(text: string, separator = ''): string {
  return text.replace(/[\\*{}./]/g, (mark) => ('./'.includes(mark) && mark !== separator ? mark : `\\${mark}`));
}

/** A level with every mark taken as it is. */
export function spelled(level: string): string {
  return level.replace(/\\(.)/gs, '$1');
}

/** The levels of a path, each still in the notation. */
export function levelsOf(pattern: string, option: 'filePattern' | 'records'): string[] {
  const levels = pattern.match(option === 'records' ? /(?:\\.|[^.\\])+/gs : /(?:\\.|[^/\\])+/gs) ?? [];
  if (levels.length <= MOST_LEVELS) return levels;
  throw badPattern(option, pattern, `has ${count(levels.length, 'level')}; the limit is ${MOST_LEVELS}.`);
}

/** One level, or else what is wrong with it. */
export function parseGlob(level: string): Glob | string {
  const glob: Glob = { texts: [''], names: [] };
  for (const [, literal, star, name, other] of level.matchAll(TOKEN)) {
    const last = glob.names.length;
    if (other === '{' || other === '}')
      return 'has a brace that is not around a name. Write {name}, or \\{ for a brace.';
    if (!star && !name) glob.texts[last] += literal ?? other;
    else if (last > 0 && glob.texts[last] === '') return 'has two wildcards with nothing between them.';
    else if (last === MOST_WILDCARDS) return `has over ${MOST_WILDCARDS} wildcards in one name.`;
    else {
      glob.names.push(name ?? '');
      glob.texts.push('');
    }
  }
  return glob;
}

export function requireGlob(level: string, option: PatternOption, pattern = level): Glob {
  const glob = parseGlob(level);
  if (typeof glob === 'string') throw badPattern(option, pattern, glob);
  return glob;
}

/** The columns that a pattern makes. */
export function namesIn(globs: Glob[], option: PatternOption, pattern: string): string[] {
  const names = globs.flatMap((glob) => glob.names).filter(Boolean);
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice !== undefined) throw badPattern(option, pattern, `has {${twice}} twice. Write * for one of them.`);
  return names;
}

/**
 * Where a text could be split in several ways, {model} takes the most, or else the first name. So the texts before that
 * wildcard are found from the left, and those after it from the right.
 */
export function matchGlob({ texts, names }: Glob, text: string): Matched | undefined {
  const last = names.length;
  if (last === 0) return text === texts[0] ? [] : undefined;
  let [from, to] = [texts[0].length, text.length - texts[last].length];
  if (from > to || !text.startsWith(texts[0]) || !text.endsWith(texts[last])) return undefined;
  const widest = names.includes('model') ? names.indexOf('model') : Math.max(0, names.findIndex(Boolean));
  const found: string[] = [];
  for (let at = 0; at < widest; at++) {
    const start = text.indexOf(texts[at + 1], from);
    if (start < 0 || start + texts[at + 1].length > to) return undefined;
    found[at] = text.slice(from, start);
    from = start + texts[at + 1].length;
  }
  for (let at = last - 1; at > widest; at--) {
    const start = to - texts[at].length < from ? -1 : text.lastIndexOf(texts[at], to - texts[at].length);
    if (start < from) return undefined;
    found[at] = text.slice(start + texts[at].length, to);
    to = start;
  }
  found[widest] = text.slice(from, to);
  return names.map((name, at): Matched[number] => [name, found[at]]).filter(([name]) => name);
}
