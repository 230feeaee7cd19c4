// What each model costs: as the option costs lists it, or as the average of a column.
import type { Marks } from '../../engine/design/marks.js';
import type { Costs } from '../../engine/question/question.js';
import { badData, badRequest } from '../../errors.js';
import { nearest, quote, quoteSome } from '../../wording.js';
import type { Context } from '../context.js';
import { DECIMAL } from '../options.js';
import type { Part, Plan } from '../plan.js';
import { Dictionary } from '../tables/dictionary.js';
import { encodeRows } from '../tables/keys.js';
import { type Column, describePlace, placeOf, textOf } from '../tables/table.js';
import type { Cells } from './cells.js';

const LARGEST_COST = 1e200;

const isCost = (value: number): boolean => value >= 0 && value <= LARGEST_COST;

/** `models` are all that were read, dropped ones too. */
function listedCosts(entries: string[], models: string[]): (number | null)[] {
  const [costs, known] = [new Map<string, number>(), new Map(models.map((name) => [name.trim().normalize(), name]))];
  const refuse = (code: string, fault: string): never => {
    throw badRequest(code, `costs ${fault}.`, { option: 'costs' });
  };
  for (const entry of entries) {
    const equals = entry.lastIndexOf('=');
    const [name, text] = [entry.slice(0, Math.max(0, equals)), entry.slice(equals + 1).trim()];
    if (equals < 1) refuse('invalid-option', `must be like small=0.1,large=0.7, not ${quote(entry)}`);
    const model = models.includes(name) ? name : known.get(name.trim().normalize());
    if (model === undefined)
      return refuse(
        'unknown-model',
        `names ${quote(name)}, which is not a model. The nearest is ${quote(nearest(name, models))}`,
      );
    if (!DECIMAL.test(text) || !isCost(Number(text)))
      refuse('invalid-option', `has ${quote(text)} for ${quote(name)}. A cost is a number, and not negative`);
    if (costs.has(model)) refuse('invalid-option', `has ${quote(name)} twice`);
    costs.set(model, Number(text) + 0);
  }
  return models.map((name) => costs.get(name) ?? null);
}

/** The model of each row, as a code. A row of a transposed table may be the truth or a mark, and so have a new one. */
function modelsOfRows({ table, model, names, values }: Part, { layout }: Plan, known: Dictionary): Uint32Array {
  if (layout === 'long' && model.length > 0) return encodeRows(table, model, known, 'model');
  if (layout === 'transposed') return Uint32Array.from(names ?? [], (name) => known.codeOf(name));
  return new Uint32Array(table.rows).fill(known.codeOf(names?.[0] ?? values[0].name));
}

function checkCost({ table, values }: Part, column: Column, row: number): boolean {
  if (isCost(column.numbers[row])) return true;
  const isMissing = ({ numbers, words }: Column): boolean => Number.isNaN(numbers[row]) && !words?.[row];
  // A run that failed has neither.
  if (isMissing(column) && values.every(isMissing)) return false;
  const place = placeOf(table, row, column);
  const [code, shown] = isMissing(column) ? ['missing-cost', 'missing'] : ['invalid-cost', quote(textOf(column, row))];
  const detail = `The cost in ${describePlace(place)} is ${shown}. A cost is a number, and not negative. Mend it, or list the models' costs in costs.`;
  throw badData(code, detail, { ...place, option: 'costColumn' });
}

/** Each model's average over all its rows, and then over those in each group. */
function averagedCosts({ matrix, origins }: Cells, plan: Plan, groups?: { of: Marks['group']; count: number }): Costs {
  const known = new Dictionary();
  const codes = matrix.models.map((name) => known.codeOf(name));
  const width = known.size;
  const tallies = Array.from(
    { length: 1 + (groups?.count ?? 0) },
    () => new Map<number, { mean: number; rows: number }>(),
  );
  const add = (section: number, model: number, cost: number): void => {
    const tally = tallies[section].get(model) ?? { mean: 0, rows: 0 };
    tallies[section].set(model, tally);
    // A running mean leaves a cost that is the same on every row exact.
    tally.mean += (cost - tally.mean) / ++tally.rows;
  };
  const originOf = new Map(origins.map((origin) => [origin.part, origin]));
  for (const part of plan.parts) {
    const [{ cost }, origin] = [part, originOf.get(part)];
    for (const [row, model] of cost ? modelsOfRows(part, plan, known).entries() : []) {
      if (!cost || model >= width || !checkCost(part, cost, row)) continue;
      add(0, model, cost.numbers[row]);
      if (origin && groups?.of) add(1 + groups.of[origin.samples?.[row] ?? row], model, cost.numbers[row]);
    }
  }
  return tallies.map((own) => codes.map((code) => (own.get(code) ?? tallies[0].get(code))?.mean ?? null));
}

/** For the models that are `kept`. Each that is reported must have one. */
export function readCosts(
  cells: Cells,
  plan: Plan,
  { kept, marks, groupNames = [] }: { kept?: number[]; marks?: Marks; groupNames?: string[] },
  { options: { costs, costColumn, candidates } }: Context,
): Costs | undefined {
  const { models } = cells.matrix;
  if (!costs && costColumn === undefined) return undefined;
  const all = costs
    ? [listedCosts(costs, models)]
    : averagedCosts(cells, plan, { of: marks?.group, count: groupNames.length });
  const [positions, reported] = [kept ?? [...models.keys()], new Set(candidates ?? models)];
  const lacking = positions.filter((model) => all[0][model] === null && reported.has(models[model]));
  if (lacking.length === 0) return all.map((own) => positions.map((model) => own[model]));
  const option = costs ? 'costs' : 'costColumn';
  const detail = `${option} has no cost for ${quoteSome(lacking.map((model) => models[model]))}. Give each model one, or list those that have one in candidates.`;
  throw badData('missing-cost', detail, { option });
}
