import type { InputSummary, Sources } from '../../schemas/input.js';
import type { InputOptions } from '../../schemas/options.js';
import type { MarkKind } from '../engine/design/marks.js';
import { type Column, type MarkColumns, type Table, textOf } from './tables/table.js';
import type { ValueMap } from './tables/value-map.js';

/** What each column of one table is for. The table has only the rows that are kept. */
export interface Part {
  table: Table;
  /** The columns that name each row's model. None in a wide table, or where the file does. */
  model: Column[];
  /** The file's model in a long table; each row's in a transposed one. */
  names?: string[];
  /** The columns that identify each row's sample. */
  sample: Column[];
  /** One for each model in a wide table, and for each sample in a transposed one. In a long table, several are repeats. */
  values: Column[];
  truth?: Column;
  /** The columns with each row's cluster, weight and group. */
  marks?: MarkColumns;
  cost?: Column;
  /** The others and those in `sample`, the likeliest to tell repeats apart first. */
  labels: Column[];
  /** The labels that only count the rows. */
  counters?: Column[];
  /** The label that says which quantity a row holds. */
  quantity?: Column;
}

/** All that is needed to make tables a matrix. propose/ does the guessing; build/ follows this and looks at no name. */
export interface Plan {
  layout: InputSummary['layout'];
  parts: Part[];
  /** What makes rows one sample: equal keys, their order in each model, or nothing, so that each row is its own. */
  pairing: 'key' | 'order' | 'none';
  /** Whether several values for one model and sample are averaged, or refused. */
  averages: boolean;
  loss?: InputOptions['loss'];
  valueMap?: ValueMap;
  /** In a transposed table, the name of the row that holds the truth. */
  truthRow?: string;
  /** And those of the rows that hold the clusters, weights and groups. */
  markRows?: Partial<Record<MarkKind, string>>;
  /** Absent when it has to be asked for. */
  objective?: 'min' | 'max';
  sources: Sources;
}

/** The model of one row of a long table. */
export function modelAt({ model, names = [''] }: Pick<Part, 'model' | 'names'>, row: number): string {
  return model.length > 0 ? model.map((column) => textOf(column, row)).join(' / ') : names[0];
}

/** The plan as a result tells of it. Stored jobs are known by these fields, in this order. */
export function summarize({ layout, parts, pairing }: Plan): Omit<InputSummary, 'droppedSamples'> {
  const format = [...new Set(parts.map(({ table }) => table.format))].join(', ');
  const named = (pick: (part: Part) => Column[]): string[] => {
    const names = new Set<string>();
    for (const part of parts) for (const { name } of pick(part)) names.add(name);
    return [...names];
  };
  const labels = named(({ table, labels, marks = {}, cost }) => {
    const unused = new Set<Column | undefined>(labels);
    for (const column of [...Object.values(marks), cost]) unused.delete(column);
    return table.columns.filter((column) => unused.has(column) && !column.isRowNumber);
  });
  const [modelColumns, sampleColumns] = [named(({ model }) => model), named(({ sample }) => sample)];
  if (layout === 'transposed') return { format, layout, ignoredColumns: labels, modelColumns };
  if (layout === 'wide') {
    const joined = pairing === 'key';
    return {
      format,
      layout: parts[0].table.turned ? 'transposed' : layout,
      ignoredColumns: labels,
      ...(joined && { sampleColumns }),
    };
  }
  const ignoredColumns = labels.filter((name) => !sampleColumns.includes(name));
  return { format, layout, ignoredColumns, modelColumns, sampleColumns, valueColumns: named(({ values }) => values) };
}
