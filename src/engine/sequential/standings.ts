// Runs a race over a table, and says of each model all that the result needs from the table.
import { differenceOf } from '../differences/difference.js';
import { byMean, distinctModelsOf } from '../differences/distinct-models.js';
import { summarize } from '../math/summary.js';
import { columnOf, type LossMatrix, pickModels } from '../matrix.js';
import { looksSorted } from './order.js';
import { Race, type RaceOptions, type Runner } from './race.js';

/** Plain JSON, so that a job can store it. */
export interface Standing extends Runner {
  /** The rows that it ran. Its figures are over those. */
  rows: number;
  mean: number;
  standardError: number;
  isLeader: boolean;
  /** From the leader, the survivor with the best mean. */
  gap: number;
  gapStandardError: number;
  /** The first survivor with the same values so far. */
  twin: number | null;
  lacksNextRow: boolean;
  looksSorted: boolean;
}

/** The rows before a model's first missing value. */
export function leadingRows(values: Float64Array): number {
  let rows = 0;
  while (rows < values.length && !Number.isNaN(values[rows])) rows++;
  return rows;
}

export function standingsOf(matrix: LossMatrix, options: RaceOptions): Standing[] {
  const { rows: used, runners, live } = new Race(matrix.models.length, options).advance(matrix);
  const sign = options.objective === 'max' ? -1 : 1;
  // The last test of a planned race might leave nobody.
  const last = live.length > 0 ? live : [...runners.keys()].filter((model) => runners[model].excludedAt === used);
  const distinct = distinctModelsOf(pickModels(matrix, last, used), sign);
  const firstOf = (model: number): number => last[distinct.models[model]];
  const leader = firstOf(byMean(distinct)[0]);
  const twins = new Map(last.map((model, place) => [model, firstOf(distinct.modelOfColumn[place])]));
  const ofLeader = columnOf(matrix, leader).subarray(0, leadingRows(columnOf(matrix, leader)));
  const behind = new Float64Array(ofLeader.length);

  return runners.map((runner, model) => {
    const rows = runner.excludedAt ?? used;
    const column = columnOf(matrix, model);
    const [own, other] = [column.subarray(0, rows), ofLeader.subarray(0, rows)];
    const [{ sum, sumError, sd }, difference] = [summarize(own), differenceOf(own, other)];
    // A race that ends early uses few rows, but a survivor's later ones show the table's order too.
    const seen = runner.excludedAt === null ? column.subarray(0, Math.min(leadingRows(column), ofLeader.length)) : own;
    for (let row = 0; row < seen.length; row++) behind[row] = seen[row] - ofLeader[row];
    const series = [seen, behind.subarray(0, seen.length)];
    return {
      ...runner,
      rows,
      mean: (sum + sumError) / rows,
      standardError: rows > 1 ? sd / Math.sqrt(rows) : 0,
      isLeader: model === leader,
      gap: Math.max(0, sign * difference.mean),
      gapStandardError: difference.sd / Math.sqrt(rows),
      twin: twins.get(model) === model ? null : (twins.get(model) ?? null),
      lacksNextRow: Number.isNaN(column[used] ?? Number.NaN),
      looksSorted: series.some((one) => looksSorted(one, series.length * runners.length)),
    };
  });
}
