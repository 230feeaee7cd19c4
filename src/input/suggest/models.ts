// Finds the columns that could name the model: a few names or codes, each of which has the same samples as the others.
import { areSampleNames, isCostName, isQuantityName, roleOf } from '../propose/names.js';
import { isCountName } from '../propose/not-models.js';
import { isQuantityColumn } from '../propose/quantities.js';
import { labelsOf } from '../propose/scope.js';
import { hasFractions, isMostlyText, isZeroOne, someTexts } from '../tables/profile.js';
import { type Column, namesOf, type Table } from '../tables/table.js';
import { isYesNo } from '../tables/yes-no.js';
import { findKey } from './keys.js';

const MOST = { names: 2000, codes: 12, tried: 5 };

export function findModelColumns(tables: Table[], ignored: string[]): string[] {
  const rows = tables.reduce((sum, table) => sum + table.rows, 0);
  const twinsOf = (name: string, { columns }: Table): Column[] => columns.filter((twin) => twin.name === name);
  const couldName = (column: Column): boolean => {
    const { name } = column;
    const isNamed = roleOf(name) === 'model';
    if (ignored.includes(name) || (roleOf(name) && !isNamed && name !== 'name') || isYesNo(column)) return false;
    const isMeasured =
      hasFractions(column) ||
      (isZeroOne(column) && !isNamed) ||
      isQuantityName(name) ||
      isCostName(name) ||
      isCountName(name);
    if (isMostlyText(column) ? isQuantityColumn(column) : isMeasured) return false;
    const texts = someTexts(
      tables.flatMap((table) => twinsOf(name, table)),
      MOST.names,
    );
    const most = isNamed ? rows / 3 : Math.min(Math.sqrt(rows), isMostlyText(column) ? MOST.names - 1 : MOST.codes);
    return texts.length > 1 && texts.length <= most && !areSampleNames(texts);
  };
  const sharesSamples = (column: Column): boolean => {
    const parts = tables.map((table) => {
      const model = twinsOf(column.name, table);
      return { table, model, sample: [], values: [], ...labelsOf(table, model) };
    });
    const { names, isUnique, fill } = findKey(parts, ignored);
    return names.length > 0 && ((isUnique && fill === 1) || isMostlyText(column));
  };
  const possible = tables[0].columns.filter(couldName);
  const all = possible.some(isMostlyText) ? possible.filter((one) => isMostlyText(one) || roleOf(one.name)) : possible;
  const named = all.filter(({ name }) => roleOf(name) === 'model');
  return namesOf(named.length > 0 ? named : all.length > MOST.tried ? [] : all.filter(sharesSamples));
}
