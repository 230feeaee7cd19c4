import type { Table } from '../tables/table.js';

/** pandas notes in Parquet and Arrow files which columns were the index of its frame. */
export function markPandasIndex(table: Table, note: string | undefined): Table {
  const index = /"index_columns":\s*\[([^\]]*)\]/.exec(note ?? '')?.[1] ?? '';
  // A plain range of numbers is described there in an object, and not stored.
  if (index.includes('{')) return table;
  for (const column of table.columns) column.namesRows = index.includes(JSON.stringify(column.name));
  return table;
}
