import type { CheckedOptions } from '../../../schemas/options.js';
import { partingDepth } from '../patterns/file-pattern.js';
import type { Column, Table } from '../tables/table.js';
import { oncePerText } from '../tables/thrift.js';
import { parseCondition } from '../tables/where.js';
import { baseName, folderName } from './names.js';

/** Where a table came from, as columns that options can name. */
export const FILE_COLUMNS = ['folder', 'file'];

function textsOf(name: string, tables: Table[]): string[] {
  if (name === 'file') return tables.map(({ file = '' }) => baseName(file));
  const folders = tables.map(({ file = '' }) => folderName(file));
  const shared = partingDepth([...new Set(folders)].map((folder) => folder.split('/')));
  return folders.map((folder) => folder.split('/').slice(shared).join('/'));
}

/** One such column for each table, unless some table has one of that name. */
export function fileColumns(name: string, tables: Table[]): Column[] {
  if (tables.some(({ columns }) => columns.some((column) => column.name.toLowerCase() === name))) return [];
  const columnOf = oncePerText((text, rows) => {
    const numbers = new Float64Array(rows).fill(Number.NaN);
    return { name, numbers, words: new Uint8Array(rows).fill(1), written: () => text, isLabel: true };
  });
  return textsOf(name, tables).map((text, at) => columnOf(text, tables[at].rows));
}

/** The tables with those of these columns that the options ask for. */
export function withFileColumns(
  tables: Table[],
  { modelColumn = [], sampleColumn = [], where = [], clusterColumn, groupColumn }: CheckedOptions,
): Table[] {
  const named = [
    ...modelColumn,
    ...sampleColumn,
    clusterColumn,
    groupColumn,
    ...where.map((condition) => parseCondition(condition).name),
  ];
  const added = FILE_COLUMNS.filter((name) => tables.length > 1 && named.includes(name)).map((name) =>
    fileColumns(name, tables),
  );
  if (added.length === 0) return tables;
  return tables.map((table, at) => ({
    ...table,
    columns: table.columns.concat(added.flatMap((columns) => columns[at] ?? [])),
  }));
}
