import { quote } from '../../wording.js';
import { allocateMatrix, columnOf } from '../matrix.js';
import type { Estimate } from './score.js';

function joined(lists: (Float64Array | undefined)[], into?: Float64Array): Float64Array {
  const all = into ?? new Float64Array(lists.reduce((sum, list) => sum + (list?.length ?? 0), 0));
  let at = 0;
  for (const list of lists) {
    all.set(list ?? [], at);
    at += list?.length ?? 0;
  }
  return all;
}

/** The groups' own tables, one below the other. With each group counting equally, its means are their averages. */
export function averageOf(groups: Estimate[], groupNames: string[]): Estimate {
  const [{ matrix, marks, scores, counts, draws }] = groups;
  const group = joined(groups.map(({ matrix: { samples } }, at) => new Float64Array(samples).fill(at)));
  const table = allocateMatrix(group.length, matrix.models);
  for (const model of matrix.models.keys()) {
    const columns = groups.map((one) => columnOf(one.matrix, model));
    joined(columns, columnOf(table, model));
  }
  const [cluster, weight] = (['cluster', 'weight'] as const).map(
    (kind) => marks?.[kind] && joined(groups.map((one) => one.marks?.[kind])),
  );
  const total = (name: 'scores' | 'counts', model: number): number =>
    groups.reduce((sum, one) => sum + (one[name]?.[model] ?? 0), 0);
  // What weakens one group's score weakens their average.
  const warnings = groups.flatMap((one, at) =>
    one.warnings.map(({ code, message }) => ({ code, message: `In group ${quote(groupNames[at])}: ${message}` })),
  );
  return {
    matrix: table,
    marks: { group, cluster, weight },
    groupNames,
    scores: scores?.map((_, model) => total('scores', model) / groups.length),
    counts: counts?.map((_, model) => total('counts', model)),
    draws: draws && groups.reduce((sum, one) => sum + (one.draws ?? 0), 0),
    warnings: warnings.filter(({ code }, at) => warnings.findIndex((first) => first.code === code) === at),
  };
}
