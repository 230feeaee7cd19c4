import { badData } from '../../../errors.js';
import type { FileContext } from '../../context.js';
import { displaced } from '../../patterns/columns.js';
import { raggedRow } from '../../request.js';
import { TableBuilder, unnamed } from '../../tables/builder.js';
import { type Column, describePlace, placeOf, type Table } from '../../tables/table.js';
import type { JsonCell, JsonNode } from './node.js';
import type { Nodes } from './tables.js';

const DEEPEST_FIELD = 3;
const FREE_STARTS = 8;
/** An object's keys are its data, not its columns, once there are this many and a row has under a third of them. */
const MANY_KEYS = { early: 32, atEnd: 10 };

/** A record, or a lone value, with the cells that it has from its place in nested JSON. */
export interface Nested {
  node: JsonNode;
  above?: [name: string, cell: JsonCell][];
}

interface Records {
  size: number;
  items(): Iterable<Nested>;
  /** The names that a path has given to cells from above. */
  matched?: string[];
}

/** The keys that one field's objects have had, and the most that one of them had. */
interface Keys {
  all: Set<string>;
  most: number;
}

function areData({ all, most }: Keys, least: number): boolean {
  return all.size >= least && all.size > 3 * most;
}

/** Fills the table. Stops at a field whose objects turn out to have ever new keys, and gives its name. */
function fill(builder: TableBuilder, records: Records, opaque: Set<string>): string | undefined {
  const lastRows = new Map<Column, number>();
  const keys = new Map<string, Keys>();
  const write = (name: string, row: number, cell: unknown): void => {
    const column = builder.column(records.matched?.includes(name) ? displaced(name) : name);
    if (lastRows.get(column) === row) {
      const place = placeOf(builder.table, row, column);
      throw badData('repeated-column', `There are two values for ${describePlace(place)}.`, place);
    }
    lastRows.set(column, row);
    builder.put(column, row, cell);
  };
  const putObject = (object: JsonNode, name: string, row: number, depth: number): string | undefined => {
    if (opaque.has(name)) return void write(name, row, {});
    const seen = keys.get(name) ?? { all: new Set(), most: 0 };
    keys.set(name, Object.assign(seen, { most: Math.max(seen.most, object.size) }));
    for (const [key] of object.entries()) seen.all.add(key);
    return areData(seen, MANY_KEYS.early) ? name : putFields(object, `${name}.`, row, depth + 1);
  };
  const putFields = (record: JsonNode, prefix: string, row: number, depth: number): string | undefined => {
    for (const [key, node] of record.entries()) {
      if (node.kind !== 'map' || depth === DEEPEST_FIELD) write(prefix + key || unnamed(0), row, node.cell());
      else {
        const found = putObject(node, prefix + key, row, depth);
        if (found !== undefined) return found;
      }
    }
  };
  let row = 0;
  for (const { node, above } of records.items()) {
    for (const [name, cell] of above ?? [])
      builder.put(Object.assign(builder.column(name), { isLabel: true }), row, cell);
    if (node.kind !== 'map' && !above) throw raggedRow(builder.table.file, row + 1, 'no record', 'the first has one');
    const found = node.kind === 'map' ? putFields(node, '', row, 1) : void write('value', row, node.cell());
    if (found !== undefined) return found;
    row++;
  }
  return [...keys].find(([, seen]) => areData(seen, MANY_KEYS.atEnd))?.[0];
}

/** A row for each record. Nested fields become columns like "scores.f1", unless their keys differ from row to row. */
export function fromNested(records: Records, format: string, context: FileContext): Table {
  for (const opaque = new Set<string>(); ; ) {
    const builder = new TableBuilder(context, format, records.size);
    const field = fill(builder, records, opaque);
    for (const column of builder.table.columns) if (records.matched?.includes(column.name)) column.isMatched = true;
    if (field === undefined) return builder.table;
    // Starting again is free only a few times, so that the limit on cells also bounds the work.
    if (opaque.add(field).size <= FREE_STARTS) context.budget.refundCells(builder.table.columns.length * records.size);
  }
}

/** A generator that is declared anew for each file would cost more than a small file does. */
function* unnested(records: Nodes): Generator<Nested> {
  for (const node of records.items()) yield { node };
}

/** `[{"a": 0.1, ...}, ...]`. */
export function fromRecords(records: Nodes, format: string, context: FileContext): Table {
  return fromNested({ size: records.size, items: () => unnested(records) }, format, context);
}
