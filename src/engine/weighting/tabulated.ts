// The sweep on 0/1 losses, by the kernel's tables.
import type { Bits } from '../differences/bits.js';
import type { DistinctModels } from '../differences/distinct-models.js';
import { asWords, carve, kernel } from '../kernel/kernel.js';
import { BLOCK_SLOTS, RIVAL_FIELDS, SWEEP_BLOCK } from '../kernel/layout.js';
import { Moments } from '../math/moments.js';
import type { Lineup } from './lineup.js';
import { averageWeights, isSteep, writeRecords } from './records.js';

/** The tables are filled again for each so many rows. */
const MOST_ROWS = 2 ** 14;

/** What a block's tables cost in terms of the general kernel: for each row, and to fill. */
const COSTS = { row: 2, filling: 1000 };

/** The predicted cost of comparing and sweeping 0/1 losses. It is never more than that of others. */
export function tabulatedWork(samples: number, models: number, tested: number): number {
  return (samples * Math.min(models / 2, models / 6 + 10) + 100 * models) * tested;
}

/** Tables pay unless the rows, or the rivals in each block, are few. The choice rests on the lineup alone. */
export function isTabulated({ bits, samples }: DistinctModels, lineup: Lineup): boolean {
  if (!bits || isSteep(lineup)) return false;
  const { rivals } = lineup;
  const blocks = Math.min(rivals.length, Math.floor(rivals[rivals.length - 1] / SWEEP_BLOCK) + 1);
  return rivals.length * samples > blocks * (COSTS.row * samples + COSTS.filling);
}

export function sweepBits(
  distinct: DistinctModels,
  lineups: Lineup[],
  pull: number,
  flags: number,
): { moments: Moments; weights: number[]; stretch: number }[] {
  const { samples: n, models } = distinct;
  const { rows: all } = distinct.bits as Bits;
  const [height, blocks] = [Math.min(n, MOST_ROWS), Math.ceil(models.length / SWEEP_BLOCK)];
  const { patterns, records, outcomes, picks, sums, y } = carve({
    patterns: Math.ceil((blocks * height) / 2),
    records: models.length * RIVAL_FIELDS,
    outcomes: blocks * BLOCK_SLOTS * 8,
    picks: Math.ceil(height / 2),
    sums: 3 * height,
    y: height,
  });
  let loaded = -1;
  return lineups.map((lineup) => {
    const { model, rivals, lambda, unit } = lineup;
    const moments = new Moments(unit);
    let stretch = 0;
    writeRecords(records, lineup, { content: 'bits', pull, share: 1 });
    for (let from = 0; from < n; from += height) {
      const rows = Math.min(height, n - from);
      for (let block = 0; block < blocks && loaded !== from; block++) {
        asWords(patterns).set(all.subarray(block * n + from, block * n + from + rows), block * rows);
      }
      loaded = from;
      stretch += kernel.mixBits(
        patterns.byteOffset,
        rows,
        model,
        records.byteOffset,
        rivals.length,
        flags,
        lambda,
        n,
        outcomes.byteOffset,
        picks.byteOffset,
        sums.byteOffset,
        y.byteOffset,
      );
      moments.add(y, 0, rows);
    }
    return { moments, weights: averageWeights(records, lineup, n), stretch: stretch / n };
  });
}
