import type { Result } from '../../schemas/result.js';
import { count, whole } from '../wording.js';
import {
  aboutMethod,
  absentBest,
  headline,
  opening,
  promise,
  seedNote,
  surprise,
  WHAT_IT_MEANS,
} from './sentences/answer.js';
import { decisions } from './sentences/decisions.js';
import { GROUPS_TITLE, groupNotes, membersOf, modelToUse } from './sentences/groups.js';
import { choiceNote, nextCheaper, recommendationSentence } from './sentences/recommendation.js';
import { namedIn, shortlist } from './shortlist.js';
import { flagsOf } from './text/flags.js';
import { label, printable } from './text/names.js';
import { type Column, columnNotes, columnsOf } from './verdict-table.js';

/** GitHub refuses a comment of over 65,536 characters, and nobody reads one that long. */
const MOST_ROWS = 50;
const MOST_GROUPS = 60;
const LONGEST_COMMAND = 2000;

/** Only in a code span is text safe from links, @mentions, #references, emoji and formulas as well as from markup. */
function code(text: string): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = '`'.repeat(longestRun + 1);
  const padding = /^[` ]|[` ]$/.test(text) ? ' ' : '';
  return `${fence}${padding}${printable(text)}${padding}${fence}`;
}

/** A sentence of ours, in which the user's text stands in double quotes. */
function prose(sentence: string): string {
  return sentence
    .split(/("(?:[^"\\]|\\.)*")/)
    .map((part, index) => (index % 2 ? code(part) : printable(part).replace(/[\\`*_[\]<>&~|$#@!]/g, '\\$&')))
    .join('');
}

/** A table is cut at its pipes before code spans are read, so they are escaped, with any backslashes before them. */
function row(cells: string[]): string {
  const escaped = cells.map((cell) => cell.replace(/\\*\|/g, (run) => run.replace(/./g, '\\$&')));
  return `| ${escaped.join(' | ')} |`;
}

function table(result: Result): string {
  const { shown, rest } = shortlist(
    result,
    namedIn({ ...result, options: { baseline: result.options.baseline } }),
    MOST_ROWS,
    Infinity,
  );
  const columns = columnsOf(result, shown);
  const cellOf = ({ kind }: Column, texts: string[], included: boolean): string => {
    if (kind === 'names') return texts.map(code).join(', ');
    return kind === 'verdict' && included ? `**${texts}**` : prose(texts.join());
  };
  const rows = shown.map((model) => columns.map((column) => cellOf(column, column.cell(model), model.included)));
  const head = [columns.map(({ title }) => title), columns.map(({ kind }) => (kind === 'number' ? '--:' : ':--'))];
  return [...[...head, ...rows].map(row), ...(rest ? ['', rest] : [])].join('\n');
}

function byGroup(result: Result): string[] {
  const { groups } = result;
  if (!groups) return [];
  const rows = groups.slice(0, MOST_GROUPS).map((group) => {
    const { names, rest } = membersOf(group);
    const use = group.recommendation ? code(modelToUse(group)) : modelToUse(group);
    return [code(label(group.name)), whole(group.samples), `${names.map(code).join(', ')} ${rest}`.trim(), use];
  });
  const lines = [['Group', 'Samples', 'Could be best', 'Use'], [':--', '--:', ':--', ':--'], ...rows]
    .map((cells) => row(result.recommendation === undefined ? cells.slice(0, -1) : cells))
    .join('\n');
  const omitted =
    groups.length > MOST_GROUPS ? [`Not shown: ${count(groups.length - MOST_GROUPS, 'more group')}.`] : [];
  return [`#### ${GROUPS_TITLE}`, lines, ...omitted, ...groupNotes(result).map(prose)];
}

function details(result: Result): string {
  const { input, options, version } = result;
  const command = ['argmin run FILE', ...flagsOf(options)].join(' ');
  const read =
    `Read as ${input.layout} ${input.format}, with ${count(input.ignoredColumns.length, 'column')} ignored and ` +
    `${count(input.droppedSamples, 'sample')} dropped.`;
  return [
    '<details><summary>How to read and reproduce this</summary>',
    prose(promise(result)),
    ...aboutMethod(result).assumptions.map((assumption) => `- ${prose(assumption)}`),
    prose(columnNotes(result)),
    prose(`${read} Made by argmin-service ${version}. ${seedNote(result) ?? ''}`.trim()),
    command.length > LONGEST_COMMAND ? 'The JSON result has the options.' : code(command),
    '</details>',
  ].join('\n\n');
}

/** GitHub-flavoured Markdown, short enough for a pull-request comment. */
export function renderMarkdown(result: Result): string {
  const answer = recommendationSentence(result);
  const advice = [choiceNote(result), nextCheaper(result)].filter(Boolean).join(' ');
  const blocks = [
    prose(opening(result)),
    ...result.warnings.map(({ message }) => `> **Warning:** ${prose(message)}`),
    `### ${prose(answer ?? headline(result))}`,
    ...(advice ? [prose(advice)] : []),
    prose(`${answer ? `${headline(result)}. ` : ''}Method: ${result.options.method}. ${WHAT_IT_MEANS}`),
    ...decisions(result).map(prose),
    table(result),
    ...[absentBest(result), surprise(result)].filter((sentence) => sentence !== undefined).map(prose),
    ...byGroup(result),
    details(result),
  ];
  return `${blocks.join('\n\n')}\n`;
}
