// The ways to write who won.
import { quote, quoteSome } from '../../wording.js';
import type { Part } from '../plan.js';
import { sideWords } from '../propose/sides.js';
import { type Column, namesOf, textOf } from '../tables/table.js';
import type { ValueMap } from '../tables/value-map.js';
import { badCell } from './bad-cells.js';

/** What one text may mean. */
interface Meaning {
  /** The model of that name, or -1. */
  model: number;
  /** The first side's share, if it is a side, a tie or a number. */
  share: number;
  isTie: boolean;
  isMissing: boolean;
}

function meaningsOf({ model: sides }: Part, column: Column, names: string[]): Meaning[] {
  const [shareOf, codes] = [sideWords(namesOf(sides)), new Map(names.map((name, code) => [name, code]))];
  const known = new Map<string, Meaning>();
  return Array.from(column.numbers, (number, row) => {
    const text = textOf(column, row);
    if (!known.has(text)) {
      const share = column.words?.[row] ? shareOf(text) : number >= 0 && number <= 1 ? number : Number.NaN;
      const isMissing = !column.words?.[row] && Number.isNaN(number);
      known.set(text, { model: codes.get(text.normalize()) ?? -1, share, isTie: share === 0.5, isMissing });
    }
    return known.get(text) as Meaning;
  });
}

/** The first side's share in each battle, or NaN. `sides` are the positions in `names` of each row's models. */
export function readOutcomes(
  part: Part,
  [left, right]: Uint32Array[],
  names: string[],
  valueMap?: ValueMap,
): Float64Array {
  const { table } = part;
  const column = valueMap?.withAll(part.values[0]) ?? part.values[0];
  const meanings = meaningsOf(part, column, names);
  const shares = new Float64Array(table.rows);
  let [areNames, areSides, conflict] = [true, true, -1];
  for (let row = 0; row < shares.length; row++) {
    const { model, share, isTie, isMissing } = meanings[row];
    const byName = model === left[row] ? 1 : model === right[row] ? 0 : Number.NaN;
    shares[row] = Number.isNaN(byName) ? share : byName;
    if (Number.isNaN(shares[row]) && !isMissing) {
      const fault =
        `which is no outcome. Write either model's name (${quoteSome([names[left[row]], names[right[row]]])}), a side (a, b), ` +
        "tie, or the first side's share from 0 to 1; or give that share for each word in valueMap.";
      throw badCell('unknown-outcome', table, row, column, fault);
    }
    if (isMissing) continue;
    areNames &&= isTie || !Number.isNaN(byName);
    areSides &&= !Number.isNaN(share);
    if (conflict < 0 && Math.abs(byName - share) > 0) conflict = row;
  }
  // Where models are called a and b, or 0 and 1, only the whole column can say which is meant.
  if (conflict < 0 || (areNames && !areSides)) return shares;
  if (areSides && (!areNames || valueMap)) return Float64Array.from(meanings, ({ share }) => share);
  const fault = `which may be the model ${quote(textOf(column, conflict))} or a side. If models are meant, rename them. If sides are, set layout=battles, name the columns, and give the first side's share for each in valueMap.`;
  throw badCell('ambiguous-outcome', table, conflict, column, fault);
}
