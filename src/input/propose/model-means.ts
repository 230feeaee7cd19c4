import { modelAt } from '../plan.js';
import type { Table } from '../tables/table.js';
import { asNumbers } from '../tables/yes-no.js';

/** Tables, and the names of the columns that name their rows' models. Without any, each table is a model. */
export interface Naming {
  tables: Table[];
  model: string[];
}

/** Each model's mean of the column of this name. A model that is a table is known by that table's position. */
export function meansByModel(name: string, { tables, model }: Naming): Map<string, number> {
  const totals = new Map<string, [sum: number, count: number]>();
  for (const [at, { columns }] of tables.entries()) {
    const column = columns.find((one) => one.name === name);
    const naming = { model: model.flatMap((own) => columns.filter((one) => one.name === own)), names: [String(at)] };
    for (const [row, value] of column ? asNumbers(column).numbers.entries() : []) {
      if (!Number.isFinite(value)) continue;
      const key = modelAt(naming, row);
      const [sum, count] = totals.get(key) ?? [0, 0];
      totals.set(key, [sum + value, count + 1]);
    }
  }
  return new Map([...totals].map(([key, [sum, count]]) => [key, sum / count]));
}

/** A column that describes the samples has one mean for all models. */
export function tellsModelsApart(name: string, naming: Naming): boolean {
  const [first, ...others] = meansByModel(name, naming).values();
  return others.length === 0 || others.some((mean) => Math.abs(mean - first) > 1e-9 * Math.abs(first));
}
