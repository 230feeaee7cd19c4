import type { Part } from '../plan.js';
import type { Column } from '../tables/table.js';
import type { Cells } from './cells.js';

/** What goes into the matrix for a plan's columns of values: losses, or predictions. */
export interface Values {
  of(part: Part): Column[];
  /** What missing=fill puts in. */
  filler?: number;
  /** What a score needs beside the matrix. */
  beside?(cells: Cells): Pick<Cells, 'observed' | 'classes'>;
}
