import type { CheckedOptions } from '../../../schemas/options.js';
import { type Column, findColumn, type Table } from './table.js';
import { parseCondition } from './where.js';

/** The names that options give to columns with another job than holding values. */
function labelNames(options: CheckedOptions): string[] {
  const { modelColumn, sampleColumn, ignoreColumns, truthColumn, clusterColumn, weightColumn, groupColumn } = options;
  const filtered = options.where?.map((condition) => parseCondition(condition).name);
  const all = [
    modelColumn,
    sampleColumn,
    ignoreColumns,
    filtered,
    truthColumn,
    clusterColumn,
    weightColumn,
    groupColumn,
    options.costColumn,
  ];
  return all.flatMap((names) => names ?? []);
}

/** Those columns of a table, but for the names that are still to be made. */
export function namedColumns(table: Table, options: CheckedOptions, toBeMade: string[] = []): Set<Column> {
  return new Set(
    labelNames(options).flatMap((name) => (toBeMade.includes(name) ? [] : (findColumn(table, name) ?? []))),
  );
}
