// A row for each comparison of two models.
import { sharedDoubles } from '../../engine/matrix.js';
import { checkSize } from '../../engine/question/limits.js';
import { badData } from '../../errors.js';
import { quote } from '../../wording.js';
import type { Context } from '../context.js';
import type { Part, Plan } from '../plan.js';
import { Dictionary } from '../tables/dictionary.js';
import { encodeRows } from '../tables/keys.js';
import { describePlace, placeOf } from '../tables/table.js';
import { type Cells, firstRowOf } from './cells.js';
import { readOutcomes } from './outcomes.js';

function sidesOf({ table, model }: Part, known: Dictionary): Uint32Array[] {
  const [first, second] = model.map((column) => encodeRows(table, [column], known, 'model'));
  const row = first.findIndex((code, at) => code === second[at]);
  if (row < 0) return [first, second];
  const place = placeOf(table, row, model[1]);
  const detail = `In ${describePlace(place)}, ${quote(known.textOf(first[row]))} fights itself. That says nothing of any rating: mend the name, or take such rows out.`;
  throw badData('self-battle', detail, place);
}

/** The models are in the order of their names, and so is each battle, so that it does not matter who stood on which side. */
export function buildBattles(plan: Plan, context: Context): Cells {
  const known = new Dictionary();
  const sides = plan.parts.map((part) => sidesOf(part, known));
  checkSize(0, known.size, context.budget.limits);
  const names = Array.from({ length: known.size }, (_, code) => known.textOf(code));
  const models = names.toSorted();
  const positions = new Map(models.map((name, position) => [name, position]));
  const positionOf = Uint32Array.from(names, (name) => positions.get(name) as number);
  const samples = plan.parts.reduce((sum, { table }) => sum + table.rows, 0);
  const [first, second, share] = [0, 1, 2].map(() => sharedDoubles(samples));
  let next = 0;
  const origins = plan.parts.map((part, at) => {
    const [left, right] = sides[at];
    const shares = readOutcomes(part, sides[at], names, plan.valueMap);
    for (let row = 0; row < shares.length; row++) {
      const [one, other] = [positionOf[left[row]], positionOf[right[row]]];
      first[next + row] = Math.min(one, other);
      second[next + row] = Math.max(one, other);
      share[next + row] = one < other ? shares[row] : 1 - shares[row];
    }
    const start = next;
    next += shares.length;
    return { part, samples: left.map((_, row) => start + row) };
  });
  const locate: Cells['locate'] = (sample) => {
    const { place } = firstRowOf({ origins }, sample, ({ values }) => values[0]);
    return { place, words: describePlace(place) };
  };
  const matrix = { samples, models, values: new Float64Array() };
  return { matrix, origins, observed: { first, second, share }, locate };
}
