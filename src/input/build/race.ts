// A race's table may have any values, or none, where the race does not look.
import { columnOf } from '../../engine/matrix.js';
import type { Question } from '../../engine/question/question.js';
import { Race, type RaceOptions } from '../../engine/sequential/race.js';
import { leadingRows } from '../../engine/sequential/standings.js';
import { badData } from '../../errors.js';
import { count, quote } from '../../wording.js';
import { type Context, doubt } from '../context.js';
import type { Cells } from './cells.js';

/** The first row that is so, or Infinity. */
function firstRow(values: Float64Array, from: number, isSo: (value: number) => boolean): number {
  for (let row = from; row < values.length; row++) if (isSo(values[row])) return row;
  return Infinity;
}

function checkStart({ matrix, locate }: Cells): void {
  const absent = matrix.models.findIndex((_, model) => Number.isNaN(columnOf(matrix, model)[0]));
  if (absent < 0) return;
  const { place, words } = locate(0, absent);
  throw badData(
    'missing-values',
    `A race starts with a value of every model on the first sample, but there is none at ${words}.`,
    place,
  );
}

/** Whether a stray value or a gap matters depends on who is still in, so with either the race is run here too. */
export function reviewRace(cells: Cells, question: Question, context: Context): void {
  const { matrix, locate } = cells;
  const options = question.options as RaceOptions;
  const [low, high] = options.valueRange;
  checkStart(cells);
  const columns = matrix.models.map((_, model) => columnOf(matrix, model));
  const strays = columns.map((values) => firstRow(values, 0, (value) => value < low || value > high));
  const gaps = columns.map((values) => {
    const rows = leadingRows(values);
    return firstRow(values, rows, (value) => !Number.isNaN(value)) < Infinity ? rows : Infinity;
  });
  if ([...strays, ...gaps].every((row) => row === Infinity)) return;

  const { live, rows, isFinished } = new Race(columns.length, options).advance(matrix);
  const [stray] = live.filter((model) => strays[model] < Infinity).sort((a, b) => strays[a] - strays[b]);
  if (stray !== undefined) {
    const { place, words } = locate(strays[stray], stray);
    const detail =
      `The value at ${words} is ${columns[stray][strays[stray]]}, outside the valueRange of ${low} to ${high}. ` +
      'Set valueRange to the least and the greatest value that any model could have, not just those seen so far.';
    throw badData('value-out-of-range', detail, { ...place, option: 'valueRange' });
  }
  const [gapped] = isFinished ? [] : live.filter((model) => gaps[model] < Infinity).sort((a, b) => gaps[a] - gaps[b]);
  if (gapped === undefined) return;
  const { place, words } = locate(gaps[gapped], gapped);
  const message =
    `${quote(matrix.models[gapped])} is still in, and has a gap at ${words}. The race has got through ` +
    `${count(rows, 'row')}, and uses none past a gap until it is filled.`;
  doubt(context, 'race-gap', message, [], place);
}
