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

/** How far to trust them. A warning that many groups share is said once. */
export function groupNotes(result: Result): string[] {
  const {
    groups = [],
    guarantee: { level, basis },
    warnings: overall,
  } = result;
  const warned = new Map<string, { names: string[]; message: string }>();
  const warnings = groups.flatMap(({ name, warnings = [] }) => warnings.map((warning) => ({ name, ...warning })));
  for (const { name, code, message } of warnings) {
    if (overall.some((other) => other.message === message)) continue;
    const entry = warned.get(code) ?? { names: [], message };
    warned.set(code, entry);
    entry.names.push(name);
  }
  const skipped = groups.filter(({ skipped }) => skipped);
  const about = (names: string[], message = ''): string =>
    names.length === 1
      ? `${quote(names[0])}: ${message}`
      : `${count(names.length, 'group')} (${quoteSome(names, 3)}). In the first: ${message}`;
  return [
    ...decisionsByGroup(result),
    ...(basis === 'none'
      ? []
      : [
          `The ${percent(level)} holds for each group on its own. Among many groups, expect a best model to be ruled out in some.`,
        ]),
    ...(skipped.length > 0
      ? [
          `Skipped ${about(
            skipped.map(({ name }) => name),
            skipped[0].skipped,
          )}`,
        ]
      : []),
    ...[...warned.values()].map(({ names, message }) => `Warning for ${about(names, message)}`),
  ];
}
