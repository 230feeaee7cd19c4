import { modelAt } from '../plan.js';
import { isConstant } from '../tables/profile.js';
import type { Column, Table } from '../tables/table.js';
import { asNumbers } from '../tables/yes-no.js';

/** Tables, and the names of the columns that name their rows' models. Without any, each table is a model. */
export interface Naming {
  tables: Table[];
  model: string[];
}

const MOST_ROWS_COMPARED = 200_000;

interface Moments {
  count: number;
  mean: number;
  /** Of the distances from the mean. */
  squares: number;
}

const newMoments = (): Moments => ({ count: 0, mean: 0, squares: 0 });

function add(moments: Moments, value: number): void {
  const step = value - moments.mean;
  moments.mean += step / ++moments.count;
  moments.squares += step * (value - moments.mean);
}

/** The share of a column's variance that lies between the models. It is 0 for one that describes the samples, and little for noise. */
export function separation(column: Column, { tables, model: namers }: Naming): number {
  if (tables.reduce((sum, { rows }) => sum + rows, 0) > MOST_ROWS_COMPARED) return Number(!isConstant([column]));
  const [all, models] = [newMoments(), new Map<string, Moments>()];
  for (const [at, { columns }] of tables.entries()) {
    const twin = columns.find(({ name }) => name === column.name);
    const naming = { model: columns.filter(({ name }) => namers.includes(name)), names: [String(at)] };
    for (const [row, value] of twin ? asNumbers(twin).numbers.entries() : []) {
      if (!Number.isFinite(value)) continue;
      const name = modelAt(naming, row);
      const own = models.get(name) ?? newMoments();
      models.set(name, own);
      for (const moments of [own, all]) add(moments, value);
    }
  }
  if (models.size < 2) return Number(all.squares > 0);
  const between = [...models.values()].reduce((sum, { count, mean }) => sum + count * (mean - all.mean) ** 2, 0);
  return between > 1e-12 * all.squares ? between / all.squares : 0;
}
