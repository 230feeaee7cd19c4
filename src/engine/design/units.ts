import type { Marks } from './marks.js';

/** The independent draws among some samples: their clusters, or else the samples themselves. */
export interface Units {
  count: number;
  /** The samples that have any weight, and for each its unit and its share of the whole times `count`. */
  rows: Uint32Array;
  unitOf: Uint32Array;
  factors: Float64Array;
  /** A unit's stratum is its group where groups count equally, and else 0. */
  strata: Uint32Array;
  /** The units in each stratum. */
  sizes: Uint32Array;
}

/** `groups` is their number if each is to count equally. */
export type UnitFinder = (rows: Uint32Array, groups?: number) => Units;

function factorsOf({ weight, group }: Marks, rows: Uint32Array, units: number, groups?: number): Float64Array {
  const stratumOf = (row: number): number => (groups && group ? group[row] : 0);
  const [largest, totals] = [new Float64Array(groups ?? 1), new Float64Array(groups ?? 1)];
  for (const row of rows) largest[stratumOf(row)] = Math.max(largest[stratumOf(row)], weight?.[row] ?? 1);
  // As parts of the largest, equal weights are exactly 1 and no sum overflows.
  const parts = Float64Array.from(rows, (row) => (weight?.[row] ?? 1) / largest[stratumOf(row)]);
  for (const [at, row] of rows.entries()) totals[stratumOf(row)] += parts[at];
  return parts.map((part, at) => (units * part) / (totals.length * totals[stratumOf(rows[at])]));
}

export function unitFinder(marks: Marks): UnitFinder {
  const { cluster, weight, group } = marks;
  // One table serves every call, so that a small group costs little. A unit plus one, or 0 if the cluster is new.
  const known = new Uint32Array(cluster ? cluster.reduce((most, code) => Math.max(most, code), 0) + 1 : 0);
  return (all, groups) => {
    const rows = weight ? all.filter((row) => weight[row] > 0) : all;
    const [unitOf, strata, sizes] = [rows.length, rows.length, groups ?? 1].map((length) => new Uint32Array(length));
    let count = 0;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      const unit = cluster && known[cluster[row]] > 0 ? known[cluster[row]] - 1 : count;
      unitOf[at] = unit;
      if (unit < count) continue;
      strata[count++] = groups && group ? group[row] : 0;
      sizes[strata[unit]]++;
      if (cluster) known[cluster[row]] = count;
    }
    if (cluster) for (const row of rows) known[cluster[row]] = 0;
    const factors = factorsOf(marks, rows, count, groups);
    return { count, rows, unitOf, factors, strata: strata.subarray(0, count), sizes };
  };
}
