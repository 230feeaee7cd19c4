// Finds the column that names the model from its values: a few, each of which has the same samples as the others.
import { areSampleNames, isCostName, isQuantityName, roleOf } from '../propose/names.js';
import { isQuantityColumn } from '../propose/quantities.js';
import { labelsOf } from '../propose/scope.js';
import { hasFractions, isMostlyText, someTexts } from '../tables/profile.js';
import type { Column, Table } from '../tables/table.js';
import { isYesNo } from '../tables/yes-no.js';
import { findKeys } from './keys.js';

const MOST_LEVELS = 2000;
const MOST_TRIED = 5;

interface Candidate {
  name: string;
  /** 0 is named like a model, 1 has words, 2 has numbers, and 3 is named like a sample. */
  tier: number;
  levels: number;
}

function candidateOf(column: Column, tables: Table[], rows: number): Candidate[] {
  const { name } = column;
  const role = roleOf(name);
  if (![undefined, 'model', 'note', 'id'].includes(role) || isQuantityColumn(column)) return [];
  const isWords = isMostlyText(column) && !isYesNo(column);
  if (!isWords && (hasFractions(column) || column.words || isQuantityName(name) || isCostName(name))) return [];
  const texts = someTexts(
    tables.flatMap(({ columns }) => columns.filter((twin) => twin.name === name)),
    MOST_LEVELS,
  );
  if (texts.length < 2 || texts.length === MOST_LEVELS || 3 * texts.length > rows) return [];
  if (role === 'id' && texts.length ** 2 > rows) return [];
  const isNamed = role === 'model' || (isWords && /model|system|method|algo|framework|solver/i.test(name));
  return [
    { name, levels: texts.length, tier: isNamed ? 0 : role === 'id' || areSampleNames(texts) ? 3 : isWords ? 1 : 2 },
  ];
}

/** How full the matrix is under the best key, if any key tells this model's rows apart. */
function fillUnder(name: string, tables: Table[], ignored: string[]): number {
  const parts = tables.map((table) => {
    const model = table.columns.filter((column) => column.name === name);
    return { table, model, sample: [], values: [], ...labelsOf(table, model) };
  });
  const [key] = findKeys('long', parts, ignored);
  return key?.unique === 1 ? Math.round(10 * key.fill) : 0;
}

/** The likeliest first. There are mostly fewer models than samples. */
export function findModelColumns(tables: Table[], ignored: string[]): string[] {
  const rows = tables.reduce((sum, table) => sum + table.rows, 0);
  const all = tables[0].columns
    .flatMap((column) => (ignored.includes(column.name) ? [] : candidateOf(column, tables, rows)))
    .sort((a, b) => a.tier - b.tier || a.levels - b.levels);
  if (all[0]?.tier === 0 || all.length < 2)
    return all.filter(({ tier }) => tier === all[0].tier).map(({ name }) => name);
  const tried = all.slice(0, MOST_TRIED).map((one) => ({ ...one, fill: fillUnder(one.name, tables, ignored) }));
  const fullest = Math.max(...tried.map(({ fill }) => fill));
  const [first, ...rest] = tried
    .filter(({ fill }) => fill === fullest)
    .sort(
      (a, b) =>
        Number(a.tier === 3) - Number(b.tier === 3) || Number(a.levels ** 2 > rows) - Number(b.levels ** 2 > rows),
    );
  return [first, ...rest.filter(({ tier, levels }) => levels ** 2 <= rows || tier <= first.tier)].map(
    ({ name }) => name,
  );
}
