import type { Table } from '../../tables/table.js';

function indexNames(note: string | undefined): unknown[] {
  try {
    return [JSON.parse(note ?? '{}').index_columns].flat();
  } catch {
    return [];
  }
}

/** pandas notes in Parquet and Arrow files which columns were the index of its frame. A plain range is not stored. */
export function markPandasIndex(table: Table, note: string | undefined): Table {
  const names = indexNames(note);
  for (const column of table.columns) column.namesRows = names.includes(column.name);
  return table;
}
