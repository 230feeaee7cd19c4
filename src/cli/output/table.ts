import type { Result, Warning } from '../../../schemas/result.js';
import {
  aboutMethod,
  absentBest,
  headline,
  opening,
  promise,
  surprise,
  WHAT_IT_MEANS,
} from '../../report/sentences/answer.js';
import { decisions } from '../../report/sentences/decisions.js';
import { groupNotes, groupWarnings, membersOf, modelToUse } from '../../report/sentences/groups.js';
import { choiceNote, nextCheaper, recommendationSentence } from '../../report/sentences/recommendation.js';
import { namedIn, shortlist } from '../../report/shortlist.js';
import { label, printable } from '../../report/text/names.js';
import { columnNotes } from '../../report/verdict-table.js';
import { count, whole } from '../../wording.js';
import { grid, narrowed } from './grid.js';
import { standings } from './standings.js';
import { type Screen, wrap } from './terminal.js';

/** One screen, with room for the command above it and a prompt below. */
const MOST_LINES = 48;
/** A table of no more is shown whole, and none is cut to fewer. */
const FEW_ROWS = 12;
const RUNNERS_UP = 3;

export interface View {
  /** Absent for a pipe, which gets every row and column. */
  screen?: Screen;
  explain?: boolean;
  all?: boolean;
  /** Models that the command's own flags name. */
  named?: string[];
}

function byGroup(result: Result, { screen, all }: View): string[] {
  const { groups } = result;
  if (!groups) return [];
  const shown = screen && !all ? groups.slice(0, FEW_ROWS) : groups;
  const sets = shown.map(membersOf).map(({ names, rest }) => `${names.join(', ')} ${rest}`.trim());
  const columns = [
    { texts: ['Group', ...shown.map(({ name }) => label(name))], isName: true },
    { texts: ['Samples', ...shown.map(({ samples }) => whole(samples))], isNumber: true },
    ...(result.recommendation === undefined ? [] : [{ texts: ['Use', ...shown.map(modelToUse)], isName: true }]),
    { texts: ['Could be best', ...sets], isName: true },
  ];
  const rest = groups.length - shown.length;
  const notes = [
    ...(rest > 0 ? [`Not shown: ${count(rest, 'more group')}. --all prints them.`] : []),
    ...groupNotes(result),
  ];
  return [
    grid(screen ? narrowed(columns, screen.width, 5) : columns),
    notes.map((note) => wrap(note, '', screen)).join('\n'),
  ];
}

export function warningLines(warnings: Warning[], screen?: Screen): string[] {
  return warnings.map(({ message }) => wrap(`Warning: ${message}`, '', screen));
}

function lastLine(result: Result, screen?: Screen): string {
  const warnings = result.warnings.length + groupWarnings(result).length;
  const answer = recommendationSentence(result) ?? `${headline(result)}.`;
  const tally = ` (${count(warnings, 'warning')})`;
  if (!screen) return printable(answer) + tally;
  // Narrower, so that the count is never left alone on the line.
  return wrap(answer, '', screen, screen.width - tally.length) + tally;
}

/** The result for a person. What holds for every result is said only when `explain` asks for it. */
export function renderTable(result: Result, view: View = {}): string {
  const { screen, explain = false, all, named } = view;
  const { method } = result.options;
  const paragraphs = (texts: (string | false | undefined)[]): string[] =>
    texts.flatMap((text) => (text ? wrap(text, '', screen) : []));
  const standing = explain
    ? [
        columnNotes(result),
        `${WHAT_IT_MEANS} ${promise(result)}`,
        `${method} assumes: ${aboutMethod(result).assumptions.join(' ')}`,
      ]
    : [`Method: ${method}. A model in the set has only not been shown to be worse; --explain says more.`];
  const above = [
    [wrap(opening(result), '', screen), ...warningLines(result.warnings, screen)].join('\n'),
    ...paragraphs([result.recommendation !== undefined && `${headline(result)}.`]),
  ];
  const below = [
    ...paragraphs(decisions(result, explain)),
    ...byGroup(result, view),
    ...paragraphs([absentBest(result), explain && surprise(result), ...standing]),
    ...paragraphs([[choiceNote(result), nextCheaper(result)].filter(Boolean).join(' ')]),
    lastLine(result, screen),
  ];
  // The table also has its titles, up to two lines of notes, and an empty line.
  const room = MOST_LINES - [...above, ...below].join('\n\n').split('\n').length - 4;
  const isCut = screen && !all && result.models.length > FEW_ROWS;
  const [most, runnersUp] = isCut ? [Math.max(FEW_ROWS, room), RUNNERS_UP] : [Infinity, Infinity];
  const { shown, rest } = shortlist(result, namedIn(result, named), most, runnersUp);
  const { table, unfit } = standings(result, shown, screen);
  const notes = [
    rest && `${rest} --all prints them.`,
    unfit.length > 0 && `A wider window or a pipe adds: ${unfit.join(', ')}.`,
  ];
  const noted = [table, ...paragraphs([notes.filter(Boolean).join(' ')])].join('\n');
  return `${[...above, noted, ...below].filter(Boolean).join('\n\n')}\n`;
}
