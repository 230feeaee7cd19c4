// Tables in which a row is one comparison of two models.
import { badRequest } from '../../errors.js';
import { quote, quoteSome } from '../../wording.js';
import { doubt } from '../context.js';
import type { Part } from '../plan.js';
import { hasNumbers, isConstant, isMostlyText, spreadRows } from '../tables/profile.js';
import { type Column, describeFile, findColumn, namesOf, requireColumn, type Table, textOf } from '../tables/table.js';
import { isYesNo } from '../tables/yes-no.js';
import { ask } from '../unsettled.js';
import { isPlainValueName, normalize, roleOf } from './names.js';
import { type Arrangement, labelsOf, type Scope, settle } from './scope.js';
import { isContestant, pairingOf, sideWords } from './sides.js';

const SEEN = { rows: 200, columns: 30 };
/** A few rows may be faulty. They are refused later, by their place. */
const MOSTLY = 0.8;
const OUTCOME = /^(winner|win|won|outcome|result|preference|preferred|vote|choice|verdict|judge?ment)(_(model|side))?$/;

interface Found {
  sides: Column[];
  /** The columns that could hold the outcome. */
  outcomes: Column[];
}

function mostRows({ rows }: Table, passes: (row: number) => boolean): boolean {
  const seen = spreadRows(rows, SEEN.rows);
  return seen.length > 0 && seen.filter(passes).length >= MOSTLY * seen.length;
}

/** Those whose words are one of the row's models, a side or a tie. */
function wordedOutcomes(table: Table, sides: Column[], texts: Column[]): Column[] {
  const shareOf = sideWords(namesOf(sides));
  const isOutcome = (text: string, row: number): boolean =>
    !Number.isNaN(shareOf(text)) || sides.some((side) => textOf(side, row) === text);
  return texts.filter(
    (column) => !sides.includes(column) && mostRows(table, (row) => isOutcome(textOf(column, row), row)),
  );
}

function outcomesOf(table: Table, sides: Column[], { setAside, options }: Scope): Column[] {
  const { valueColumn } = options;
  const free = table.columns.filter((column) =>
    valueColumn === undefined ? !setAside.has(column.name) : column === findColumn(table, valueColumn),
  );
  const pairing = pairingOf(namesOf(sides));
  // The winner's own column is an outcome by name.
  if (/^(winner|chosen)$/.test(pairing?.markers[0] ?? '')) return [sides[Number(pairing?.isReversed)]];
  const worded = wordedOutcomes(table, sides, free.filter(isMostlyText).slice(0, SEEN.columns));
  const named = (worded.length > 0 ? worded : free).filter(({ name }) => OUTCOME.test(normalize(name)));
  return named.length > 0 ? named : worded;
}

/** Whether some model stands now on one side and now on the other. */
function changeSides({ rows }: Table, [first, second]: Column[]): boolean {
  const seen = spreadRows(rows, SEEN.rows);
  const names = new Set(seen.map((row) => textOf(first, row)));
  return seen.some((row) => names.has(textOf(second, row)));
}

function asBattles(table: Table, sides: Column[], scope: Scope): Found | undefined {
  const pairing = pairingOf(namesOf(sides));
  const hasWinner = table.columns.some((column) => OUTCOME.test(normalize(column.name)) && !sides.includes(column));
  if (!pairing && !hasWinner) return undefined;
  // Two models' verdicts or classes are often the same, and two sides never.
  if (!mostRows(table, (row) => textOf(sides[0], row) !== textOf(sides[1], row))) return undefined;
  const outcomes = outcomesOf(table, sides, scope);
  const areModels = pairing !== undefined && isContestant(pairing.stem);
  const isWorded = outcomes.some((column) => wordedOutcomes(table, sides, [column]).length > 0 && column.words);
  if (!areModels && !(isWorded && changeSides(table, sides))) return undefined;
  // Two fixed models with a score each are a wide table, whatever else it says.
  const scores = table.columns.filter(
    (column) => hasNumbers(column) && !roleOf(column.name) && !outcomes.includes(column),
  );
  if (sides.every((side) => isConstant([side])) && scores.length >= 2) return undefined;
  return outcomes.length > 0 || (pairing?.stem !== '' && changeSides(table, sides)) ? { sides, outcomes } : undefined;
}

function findBattles(table: Table, scope: Scope): Found | undefined {
  const texts = table.columns
    .filter((column) => column.words && !scope.ignored.has(column.name) && isMostlyText(column) && !isYesNo(column))
    .slice(0, SEEN.columns);
  const pairs = texts.flatMap((first, at) => texts.slice(at + 1).map((second) => [first, second]));
  const rank = (sides: Column[]): number => {
    const pairing = pairingOf(namesOf(sides));
    return pairing ? Number(!isContestant(pairing.stem)) : 2;
  };
  const ranked = pairs.map((sides) => ({ sides, rank: rank(sides) })).sort((a, b) => a.rank - b.rank);
  for (const { sides } of ranked) {
    const found = asBattles(table, sides, scope);
    if (found) return found;
  }
  return undefined;
}

/** Whether a table is one of battles though no option says so, and none says anything else. */
export function areBattles(table: Table, scope: Scope): boolean {
  const { modelColumn, columns, truthColumn, loss, metric, valueColumn } = scope.options;
  if (table.explicit || table.listed || (columns ?? truthColumn ?? loss ?? metric) !== undefined) return false;
  if (modelColumn) {
    // Two columns may also name one model, beside a number.
    const sides = modelColumn.flatMap((name) => findColumn(table, name) ?? []);
    return (
      sides.length === 2 && outcomesOf(table, sides, scope).some((column) => isMostlyText(column) && !isYesNo(column))
    );
  }
  // A model's score against an opponent is a long table.
  const has = (is: (name: string) => boolean): boolean => table.columns.some(({ name }) => is(name));
  if (has((name) => roleOf(name) === 'model') && (valueColumn !== undefined || has(isPlainValueName))) return false;
  return findBattles(table, scope) !== undefined;
}

function chooseSides(table: Table, scope: Scope): Column[] {
  const { modelColumn } = scope.options;
  if (modelColumn && (modelColumn.length !== 2 || modelColumn[0] === modelColumn[1])) {
    const detail = `For battles, modelColumn names the two sides, as in model_a,model_b; not ${quoteSome(modelColumn)}.`;
    throw badRequest('invalid-option', detail, { option: 'modelColumn' });
  }
  const sides =
    modelColumn?.map((name) => requireColumn(table, name, 'modelColumn')) ?? findBattles(table, scope)?.sides;
  if (sides) return sides;
  const detail = `Which two of ${quoteSome(namesOf(table.columns), 8)} are the sides of a battle? Name both in modelColumn.`;
  throw ask('model-column-needed', detail, 'modelColumn', [], []);
}

function chooseOutcome(table: Table, sides: Column[], scope: Scope): Column {
  const { valueColumn, valueMap } = scope.options;
  if (valueColumn !== undefined) return requireColumn(table, valueColumn, 'valueColumn');
  const found = outcomesOf(table, sides, scope);
  if (found.length !== 1) {
    const names = namesOf(found.length > 0 ? found : table.columns.filter((column) => !sides.includes(column)));
    const detail =
      `${describeFile(table.file)} has battles of ${quoteSome(namesOf(sides))}. Which of ${quoteSome(names, 8)} says who won: ` +
      "by name, by side, or as the first side's share from 0 to 1? Name it in valueColumn. If these are no battles, set layout.";
    const mends = namesOf(found).map((name) => ({ layout: 'battles' as const, valueColumn: name }));
    throw ask('value-column-needed', detail, 'valueColumn', names, mends);
  }
  const [{ name, words }] = found;
  if (words || valueMap || scope.sources.valueColumn === 'assumed') return found[0];
  const message = `A 1 in ${quote(name)} was read as a win for ${quote(sides[0].name)}, and a 0 as a loss. If so, name it in valueColumn; if not, name the sides the other way round in modelColumn.`;
  doubt(scope, 'guessed-value-column', message, []);
  scope.sources.valueColumn = 'assumed';
  return found[0];
}

export function arrangeBattles(tables: Table[], scope: Scope): Arrangement {
  scope.draft.layout = 'battles';
  settle(scope, 'modelColumn', 'named');
  settle(scope, 'valueColumn', 'named');
  const parts = tables.map((table): Part => {
    const model = chooseSides(table, scope);
    const values = [chooseOutcome(table, model, scope)];
    return { table, model, values, sample: [], ...labelsOf(table, [...model, ...values]) };
  });
  return { parts, pairing: 'none' };
}
