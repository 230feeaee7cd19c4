// The answers by group, as text that each format escapes in its own way.

import type { GroupResult, Result } from '../../../schemas/result.js';
import { count, quote, quoteSome } from '../../wording.js';
import { label } from '../text/names.js';
import { percent } from '../text/numbers.js';
import { decisionsByGroup } from './decisions.js';

const NAMES_SHOWN = 4;

export const GROUPS_TITLE = 'Who could be best in each group';

/** The first few of a group's set, and what stands after them or in their place. */
export function membersOf({ confidenceSet = [], skipped }: GroupResult): { names: string[]; rest: string } {
  const more = confidenceSet.length - NAMES_SHOWN;
  const rest = skipped ? 'skipped' : confidenceSet.length === 0 ? 'none' : more > 0 ? `and ${more} more` : '';
  return { names: confidenceSet.slice(0, NAMES_SHOWN).map(label), rest };
}

/** A group's own recommendation, for a table. */
export function modelToUse({ recommendation, skipped }: GroupResult): string {
  return recommendation ? label(recommendation.model) : skipped ? '' : '(none shown)';
}

function about(names: string[], message = ''): string {
  return names.length === 1
    ? `${quote(names[0])}: ${message}`
    : `${count(names.length, 'group')} (${quoteSome(names, 3)}). In the first: ${message}`;
}

/** One that many groups share is said once. */
export function groupWarnings({ groups = [], warnings: overall }: Result): string[] {
  const warned = new Map<string, { names: string[]; message: string }>();
  const warnings = groups.flatMap(({ name, warnings = [] }) => warnings.map((warning) => ({ name, ...warning })));
  for (const { name, code, message } of warnings) {
    if (overall.some((other) => other.message.endsWith(message))) continue;
    const entry = warned.get(code) ?? { names: [], message };
    warned.set(code, entry);
    entry.names.push(name);
  }
  return [...warned.values()].map(({ names, message }) => `Warning for ${about(names, message)}`);
}

/** How far to trust them. */
export function groupNotes(result: Result): string[] {
  const { level, basis } = result.guarantee;
  const skipped = (result.groups ?? []).filter((group) => group.skipped);
  const names = skipped.map(({ name }) => name);
  const notes = [
    basis !== 'none' &&
      `The ${percent(level)} holds for each group on its own. Among many groups, expect a best model to be ruled out in some.`,
    skipped.length > 0 && `Skipped ${about(names, skipped[0].skipped)}`,
  ];
  return [...decisionsByGroup(result), ...notes.filter((note) => note !== false), ...groupWarnings(result)];
}
