// The columns of delimited text. Few cells are ever wanted as text, so each is read again when it is.
import { sharedDoubles } from '../../../engine/matrix.js';
import type { Column } from '../../tables/table.js';
import { cellsOf } from '../../tables/thrift.js';
import type { CsvScanner } from './scanner.js';

/** From this many fields on, a table counts as wide. */
const WIDE = 32;

function narrowColumns(scanner: CsvScanner, starts: Uint32Array, names: string[]): Column[] {
  return names.map((name, position) => ({
    name,
    numbers: cellsOf(Float64Array, starts.length),
    words: undefined,
    written(row) {
      scanner.at = starts[row];
      for (let field = 0; field <= position; field++) scanner.next();
      return scanner.text();
    },
  }));
}

/** They lie as a matrix does, and so can become one with no copy. */
function wideColumns(scanner: CsvScanner, starts: Uint32Array, names: string[]): Column[] {
  const rows = starts.length;
  const values = sharedDoubles(rows * names.length);
  // For each row, the last field that was found and its start. A look at every column would else take quadratic time.
  const [fields, places] = [new Uint32Array(rows), new Uint32Array(rows)];
  return names.map((name, position) => ({
    name,
    numbers: values.subarray(position * rows, (position + 1) * rows),
    words: undefined,
    written(row) {
      const known = fields[row] <= position ? fields[row] : 0;
      scanner.at = known > 0 ? places[row] : starts[row];
      for (let field = known; field < position; field++) scanner.next();
      fields[row] = position;
      places[row] = scanner.at;
      scanner.next();
      return scanner.text();
    },
  }));
}

export function allocateColumns(scanner: CsvScanner, starts: Uint32Array, names: string[]): Column[] {
  return (names.length < WIDE ? narrowColumns : wideColumns)(scanner, starts, names);
}

/** The one array behind those columns, if they are wide. It is quicker to fill than hundreds are. */
export function matrixOf(columns: Column[]): Float64Array | undefined {
  return columns.length < WIDE ? undefined : new Float64Array(columns[0].numbers.buffer);
}
