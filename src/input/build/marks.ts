// Each sample's cluster, weight and group, from the rows that it was made of.
import type { Marked } from '../../engine/design/marks.js';
import { MARK_KINDS, type MarkKind, type Marks } from '../../engine/design/marks.js';
import { sharedDoubles } from '../../engine/matrix.js';
import { checkGroupCount } from '../../engine/question/limits.js';
import { type ArgminError, badData, type Place } from '../../errors.js';
import { quote } from '../../wording.js';
import type { Context } from '../context.js';
import { NO_LABEL } from '../tables/cells.js';
import { Dictionary } from '../tables/dictionary.js';
import { idOf } from '../tables/keys.js';
import { type Column, describePlace, placeOf, type Table, textOf } from '../tables/table.js';
import { type Cells, firstRowOf } from './cells.js';
import { doubtSpelling, MOST_COMPARED } from './mismatch.js';

function refuse(code: string, kind: MarkKind, place: Place, fault: string): ArgminError {
  return badData(code, `The ${kind} in ${describePlace(place)} ${fault}`, { ...place, option: `${kind}Column` });
}

function sourceOf(cells: Cells, kind: MarkKind, sample: number): { place: Place; text: string } {
  return firstRowOf(cells, sample, ({ marks }) => marks?.[kind]);
}

/** A weight or a label's number, and NaN for a cell that is neither. */
function markAt({ format }: Table, column: Column, row: number, labels?: Dictionary): number {
  const weight = column.numbers[row];
  if (!labels) return weight >= 0 && weight < Infinity ? weight : Number.NaN;
  const label = idOf(column, row);
  // In .npy a missing text is empty, so NA is North America.
  if (label === 'NA' && format === 'npy') return labels.codeOf(label);
  return NO_LABEL.test(label) || /^(\[\.{3}\]|\{\.{3}\})$/.test(label) ? Number.NaN : labels.codeOf(label);
}

function readMark(cells: Cells, kind: MarkKind, labels?: Dictionary): Float64Array {
  const marks = sharedDoubles(cells.matrix.samples).fill(Number.NaN);
  for (const { part, samples } of cells.origins) {
    const column = part.marks?.[kind];
    for (let row = 0; column && row < part.table.rows; row++) {
      const [mark, sample] = [markAt(part.table, column, row, labels), samples?.[row] ?? row];
      if (Number.isNaN(marks[sample])) marks[sample] = mark;
      if (marks[sample] === mark) continue;
      const [place, text] = [placeOf(part.table, row, column), textOf(column, row)];
      const shown = text === '' ? 'missing' : quote(text);
      if (Number.isNaN(mark)) {
        const need = labels ? `a ${kind}` : 'a weight, which is a finite number and not negative';
        throw refuse(
          labels ? `missing-${kind}` : 'invalid-weight',
          kind,
          place,
          `is ${shown}. Every sample needs ${need}.`,
        );
      }
      const first = sourceOf(cells, kind, sample);
      const fault = `is ${shown}, but the same sample has ${quote(first.text)} in ${describePlace(first.place)}. A sample has one ${kind} for all models; if these are different samples, set sampleColumn.`;
      throw refuse('conflicting-marks', kind, place, fault);
    }
  }
  const bare = marks.findIndex(Number.isNaN);
  if (bare < 0) return marks;
  const { part, samples } = cells.origins.find(({ samples }) => samples?.includes(bare)) as Cells['origins'][0];
  const place = placeOf(part.table, samples?.indexOf(bare) ?? 0, part.values[0]);
  const detail = `No file gives the ${kind} of the sample in ${describePlace(place)}. Add the column to that file.`;
  throw badData(labels ? `missing-${kind}` : 'invalid-weight', detail, { ...place, option: `${kind}Column` });
}

function checkNested(cells: Cells, clusters: Float64Array, groups: Float64Array): void {
  const firsts = new Int32Array(clusters.length).fill(-1);
  for (let sample = 0; sample < clusters.length; sample++) {
    if (firsts[clusters[sample]] < 0) firsts[clusters[sample]] = sample;
    const first = firsts[clusters[sample]];
    if (groups[first] === groups[sample]) continue;
    const [{ place, text }, here, there] = [
      sourceOf(cells, 'cluster', sample),
      ...[sample, first].map((at) => sourceOf(cells, 'group', at)),
    ];
    const fault =
      `is ${quote(text)}, in group ${quote(here.text)}, but that cluster is in group ${quote(there.text)} in ` +
      `${describePlace(there.place)}. A cluster lies in one group; if these are two clusters, give them different names.`;
    throw refuse('cluster-in-two-groups', 'cluster', place, fault);
  }
}

export function readMarks(cells: Cells, context: Context): Omit<Marked, 'matrix'> {
  const kinds = MARK_KINDS.filter((kind) => cells.origins.some(({ part }) => part.marks?.[kind]));
  if (kinds.length === 0) return {};
  const labels = { cluster: new Dictionary(), weight: undefined, group: new Dictionary() };
  const marks: Marks = Object.fromEntries(kinds.map((kind) => [kind, readMark(cells, kind, labels[kind])]));
  for (const kind of ['cluster', 'group'] as const) {
    const length = Math.min(labels[kind].size, MOST_COMPARED);
    doubtSpelling(
      Array.from({ length }, (_, code) => labels[kind].textOf(code)),
      `${kind}s`,
      context,
    );
  }
  if (!marks.group) return { marks };
  checkGroupCount(labels.group.size, 1, context.budget.limits);
  if (marks.cluster) checkNested(cells, marks.cluster, marks.group);
  return { marks, groupNames: Array.from({ length: labels.group.size }, (_, group) => labels.group.textOf(group)) };
}
