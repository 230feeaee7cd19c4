// The sweep and the stability check on 0/1 losses, by the kernel's tables.
import type { Bits } from '../differences/bits.js';
import type { DistinctModels } from '../differences/distinct-models.js';
import { asWords, carve, kernel } from '../kernel/kernel.js';
import { PERTURB_BLOCK, RIVAL_FIELDS, SWEEP_BLOCK } from '../kernel/layout.js';
import { Moments } from '../math/moments.js';
import type { Lineup } from './lineup.js';
import { averageWeights, isSteep, writeRecords } from './records.js';

/** The tables are filled again for each so many rows. */
const MOST_ROWS = 2 ** 14;

/** What a block's tables cost in terms of the general kernel: for each row, and to fill. */
const COSTS = { [SWEEP_BLOCK]: { row: 2, filling: 1000 }, [PERTURB_BLOCK]: { row: 1.5, filling: 60 } };

/** The predicted cost of comparing and sweeping 0/1 losses. It is never more than that of others. */
export function tabulatedWork(samples: number, models: number, tested: number): number {
  return (samples * Math.min(models / 2, models / 6 + 10) + 100 * models) * tested;
}

/** Tables pay unless the rows, or the rivals in each block, are few. The choice rests on the lineup alone. */
export function isTabulated(
  { bits }: DistinctModels,
  lineup: Lineup,
  rows: number,
  block: keyof typeof COSTS,
): boolean {
  if (!bits || isSteep(lineup)) return false;
  const { rivals } = lineup;
  const blocks = Math.min(rivals.length, Math.floor(rivals[rivals.length - 1] / block) + 1);
  return rivals.length * rows > blocks * (COSTS[block].row * rows + COSTS[block].filling);
}

export function sweepBits(
  distinct: DistinctModels,
  lineups: Lineup[],
  pull: number,
  flags: number,
): { moments: Moments; weights: number[] }[] {
  const { samples: n, models } = distinct;
  const { rows: all } = distinct.bits as Bits;
  const [height, blocks] = [Math.min(n, MOST_ROWS), Math.ceil(models.length / SWEEP_BLOCK)];
  const { patterns, records, outcomes, starts, sums, y } = carve({
    patterns: Math.ceil((blocks * height) / 2),
    records: models.length * RIVAL_FIELDS,
    outcomes: blocks * SWEEP_BLOCK * 8,
    starts: Math.ceil(height / 2),
    sums: 2 * height,
    y: height,
  });
  let loaded = -1;
  return lineups.map((lineup) => {
    const { model, rivals, lambda, unit } = lineup;
    const moments = new Moments(unit);
    writeRecords(records, lineup, { content: 'bits', pull, share: 1 });
    for (let from = 0; from < n; from += height) {
      const rows = Math.min(height, n - from);
      for (let block = 0; block < blocks && loaded !== from; block++) {
        asWords(patterns).set(all.subarray(block * n + from, block * n + from + rows), block * rows);
      }
      loaded = from;
      kernel.mixBits(
        patterns.byteOffset,
        rows,
        model,
        records.byteOffset,
        rivals.length,
        flags,
        lambda,
        n,
        outcomes.byteOffset,
        starts.byteOffset,
        sums.byteOffset,
        y.byteOffset,
      );
      moments.add(y, 0, rows);
    }
    return { moments, weights: averageWeights(records, lineup, n) };
  });
}

/** Eight models' losses, two to a byte, with room after each for its loss on another row. */
const SPREAD = Int32Array.from({ length: 256 }, (_, losses) => {
  let word = 0;
  for (let model = 0; model < PERTURB_BLOCK; model++)
    word |= ((losses >> model) & 1) << (8 * (model >> 1) + 2 * (model & 1));
  return word;
});

function writePatterns(words: Int32Array, { samples, bits }: DistinctModels, drawn: number[], blocks: number): void {
  const { rows: all } = bits as Bits;
  const rows = drawn.length;
  for (let block = 0, at = 0; block < blocks; block++, at += 3 * rows) {
    const first = block * PERTURB_BLOCK;
    const start = Math.floor(first / SWEEP_BLOCK) * samples;
    for (let row = 0; row < rows; row++) words[at + row] = SPREAD[(all[start + drawn[row]] >> first) & 0xff];
    for (let row = 0; row < rows; row++) {
      words[at + rows + row] = words[at + row] | (words[at + ((row + 1) % rows)] << 1);
      words[at + 2 * rows + row] = words[at + row] | (words[at + ((row + 2) % rows)] << 1);
    }
  }
}

/** Each drawn row j has the next two as i and k. */
export function perturbBits(
  distinct: DistinctModels,
  lineups: Lineup[],
  drawn: number[],
): { y: Moments; changes: Moments }[] {
  const { samples: n, models } = distinct;
  const [rows, blocks] = [drawn.length, Math.ceil(models.length / PERTURB_BLOCK)];
  const { patterns, records, starts, sums, y, changes } = carve({
    patterns: Math.ceil((3 * rows * blocks) / 2),
    records: models.length * RIVAL_FIELDS,
    starts: 2 * rows,
    sums: 6 * rows,
    y: rows,
    changes: rows,
  });
  writePatterns(asWords(patterns), distinct, drawn, blocks);
  return lineups.map((lineup) => {
    const { model, rivals, unit } = lineup;
    const tally = { y: new Moments(unit), changes: new Moments(unit) };
    writeRecords(records, lineup, { content: 'bits', pull: 1 / (n - 2), share: 1 / 2 });
    kernel.perturbBits(
      patterns.byteOffset,
      rows,
      model,
      records.byteOffset,
      rivals.length,
      n,
      starts.byteOffset,
      sums.byteOffset,
      y.byteOffset,
      changes.byteOffset,
    );
    tally.y.add(y, 0, rows);
    tally.changes.add(changes, 0, rows);
    return tally;
  });
}
