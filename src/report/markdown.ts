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
import { GROUPS_TITLE, groupNotes, membersOf } from './sentences/groups.js';
import { flagsOf } from './text/flags.js';
import { label, printable } from './text/names.js';
import { type Column, columnNotes, columnsOf, ranked } from './verdict-table.js';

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
  const columns = columnsOf(result);
  const order = ranked(result.models);
  const cellOf = ({ kind }: Column, texts: string[], included: boolean): string => {
    if (kind === 'names') return texts.map(code).join(', ');
    return kind === 'verdict' && included ? `**${texts}**` : prose(texts.join());
  };
  const rows = order
    .slice(0, MOST_ROWS)
    .map((model) => columns.map((column) => cellOf(column, column.cell(model), model.included)));
  const head = [columns.map(({ title }) => title), columns.map(({ kind }) => (kind === 'number' ? '--:' : ':--'))];
  const rest = order.slice(MOST_ROWS);
  const kept = whole(rest.filter(({ included }) => included).length);
  const omitted = rest.length
    ? ['', `Not shown: ${count(rest.length, 'more model')}, of which ${kept} could be best.`]
    : [];
  return [...[...head, ...rows].map(row), ...omitted].join('\n');
}

function byGroup(result: Result): string[] {
  const { groups } = result;
  if (!groups) return [];
  const rows = groups.slice(0, MOST_GROUPS).map((group) => {
    const { names, rest } = membersOf(group);
    return [code(label(group.name)), whole(group.samples), `${names.map(code).join(', ')} ${rest}`.trim()];
  });
  const lines = [['Group', 'Samples', 'Could be best'], [':--', '--:', ':--'], ...rows].map(row).join('\n');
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
  const blocks = [
    prose(opening(result)),
    ...result.warnings.map(({ message }) => `> **Warning:** ${prose(message)}`),
    `### ${prose(headline(result))}`,
    prose(`Method: ${result.options.method}. ${WHAT_IT_MEANS}`),
    ...decisions(result).map(prose),
    table(result),
    ...[absentBest(result), surprise(result)].filter((sentence) => sentence !== undefined).map(prose),
    ...byGroup(result),
    details(result),
  ];
  return `${blocks.join('\n\n')}\n`;
}
