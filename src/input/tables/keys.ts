import { badData } from '../../errors.js';
import type { Dictionary } from './dictionary.js';
import { type Column, describePlace, placeOf, type Table, textOf } from './table.js';
import { cellsOf } from './thrift.js';

/** Joins the parts of a key. No text has it. */
const JOINT = '\x1f';

/** pandas writes the id 12 as 12.0 once its column has held a missing value. */
export function idOf(column: Column, row: number): string {
  const text = textOf(column, row);
  return text.endsWith('.0') && !column.words?.[row] ? text.slice(0, -2) : text;
}

/** Numbers each row by the model or the sample that these columns name. */
export function encodeRows(table: Table, columns: Column[], known: Dictionary, what: 'model' | 'sample'): Uint32Array {
  const [partOf, joint] = what === 'sample' ? [idOf, JOINT] : [textOf, ' / '];
  const blank = joint.repeat(columns.length - 1);
  const codes = cellsOf(Uint32Array, table.rows);
  for (let row = 0; row < table.rows; row++) {
    let key = partOf(columns[0], row);
    for (let part = 1; part < columns.length; part++) key += joint + partOf(columns[part], row);
    if (key === blank) {
      const place = placeOf(table, row, columns[0]);
      const detail = `Nothing names the ${what} in ${describePlace(place)}. Fill it in, or name other columns in ${what}Column.`;
      throw badData('missing-id', detail, { ...place, option: `${what}Column` });
    }
    codes[row] = known.codeOf(key);
  }
  return codes;
}

/** A sample's key for people. */
export function showKey(key: string): string {
  return key.split(JOINT).filter(Boolean).join(' / ');
}
