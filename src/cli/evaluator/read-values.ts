// A values file, however it was last saved, to the values that it holds for this race.
import { ArgminError, badData } from '../../errors.js';
import { Budget } from '../../input/budget.js';
import { type FileContext, newContext } from '../../input/context.js';
import { chooseMark, type DecimalMark, hasComma, localNumberOf } from '../../input/formats/csv/decimal-mark.js';
import { readCsv } from '../../input/formats/csv/read.js';
import { toUtf8 } from '../../input/formats/shared/encoding.js';
import { DECIMAL } from '../../input/options.js';
import { numberOf } from '../../input/tables/cells.js';
import { findColumn, textOf } from '../../input/tables/table.js';
import { checkValue, type PaidValue } from '../../race/request.js';
import { quote } from '../../wording.js';
import { commandSettings } from '../arguments/run.js';
import { columnsOf, type Field } from './values-csv.js';

const SAME_RACE = 'Resume with the same models, samples and seed; only another race needs another file in --values.';

interface Row {
  sample: string;
  model: string;
  value: number | undefined;
  /** Such as '2 of "race.csv"'. Counting lines is slow, so it is done only for a refusal. */
  line(): string;
}

export interface Reading {
  values: PaidValue[];
  /** What was assumed, or left out. */
  notes: string[];
  /** The samples first appear in the order in which the race takes them. */
  isInOrder: boolean;
}

function markOf(cells: string[], delimiter: string | undefined, field: Field, context: FileContext): DecimalMark {
  if (!cells.some(hasComma)) return 'point';
  const hasNoThousands = field.valueRange.every((end) => Math.abs(end) < 1000);
  try {
    return chooseMark(cells, delimiter === ';' || hasNoThousands ? 'comma' : undefined, context);
  } catch (error) {
    if (!(error instanceof ArgminError)) throw error;
    // Its advice is an option that a race does not have.
    throw badData(error.code, error.message.replace(/Set decimalMark.*/, 'Save its values as plain numbers.'));
  }
}

function rowsOf(bytes: Buffer, field: Field, context: FileContext & { file: string }): Row[] {
  const names = columnsOf(field);
  const foreign = (): Error =>
    badData(
      'foreign-values',
      `${quote(context.file)} does not start with ${quote(names.join())} as text, so it is not the CSV of a race with this objective. ${SAME_RACE}`,
    );
  const text = toUtf8(bytes, context);
  if (!text) throw foreign();
  // A few rows of odd names could mislead a guess, and the header tells.
  const delimiter = /^"?sample"?([,;\t|])/im.exec(text.toString('latin1', 0, 4096))?.[1];
  const table = readCsv(text, context, delimiter ? { delimiter: delimiter.charCodeAt(0), format: 'csv' } : undefined);
  const [samples, models, values] = names.map((name) => findColumn(table, name));
  if (!samples || !models || !values) throw foreign();
  const cells = Array.from({ length: table.rows }, (_, row) => textOf(values, row));
  const mark = markOf(cells, delimiter, field, context);
  return cells.map((cell, row) => ({
    sample: textOf(samples, row),
    model: textOf(models, row),
    value: cell.includes(',') ? localNumberOf(cell, mark) : (numberOf(cell) ?? localNumberOf(cell, mark)),
    line: () => `${table.locate(row, values).row} of ${quote(context.file)}`,
  }));
}

/** An exact name wins. A guarding apostrophe may have lost the quotes that mark it, and accents may be composed anew. */
function positionsOf(names: string[]): Map<string, number> {
  const others = names.flatMap((name, at) =>
    [name.replace(/^'/, ''), `'${name}`, name.normalize('NFC'), name.normalize('NFD')].map(
      (text) => [text, at] as const,
    ),
  );
  return new Map([...others, ...names.map((name, at) => [name, at] as const)]);
}

/** The names that a spreadsheet would take for numbers, by how it would write them: "046" under "46". */
function byNumber(names: string[]): Map<string, number[]> {
  const found = new Map<string, number[]>();
  for (const [at, name] of names.entries()) {
    if (!DECIMAL.test(name)) continue;
    const number = String(Number(name));
    found.set(number, [...(found.get(number) ?? []), at]);
  }
  return found;
}

function unknown(row: Row, kind: 'sample' | 'model', likely: string | undefined): Error {
  const where = likely === undefined ? '' : `, where this race would have ${quote(likely)}`;
  return badData(
    'foreign-values',
    `Line ${row.line()} has the ${kind} ${quote(row[kind])}, which is not in --${kind}s${where}. If a spreadsheet has changed names, change them back, and the values are kept. ${SAME_RACE}`,
  );
}

/** Rows that were sorted or thinned still hold the race's first samples. Where those are all, only their order tells. */
function showsSeed(seen: Set<number>[], begun: Set<number>, order: number[]): boolean {
  if (begun.size < order.length) return order.slice(0, begun.size).every((sample) => begun.has(sample));
  return seen.every((own) => String([...own]) === String(order.filter((sample) => own.has(sample))));
}

export function readValuesFile(bytes: Buffer, path: string, field: Field): Reading {
  const { models, samples, order, valueRange } = field;
  const options = { header: true, decimalMark: 'point' } as const;
  const context = { ...newContext(options, new Budget(commandSettings().limits)), file: path, alone: true };
  const rows = rowsOf(bytes, field, context);
  const [modelAt, sampleAt, numbered] = [positionsOf(models), positionsOf(samples), byNumber(samples)];
  const seen = models.map(() => new Set<number>());
  const begun = new Set<number>();
  let renamed: string | undefined;
  let misplaced: Row | undefined;

  const sampleOf = (row: Row): number => {
    const [exact, alike = []] = [sampleAt.get(row.sample), numbered.get(row.sample)];
    if (exact !== undefined) return exact;
    if (alike.length !== 1) throw unknown(row, 'sample', samples[alike[0] ?? order[begun.size]]);
    renamed ??= `Ids in ${quote(path)} have changed, as ${quote(samples[alike[0]])} to ${quote(row.sample)}. A spreadsheet does that; each was read as the one sample with that number.`;
    return alike[0];
  };
  const values = rows.map((row): PaidValue => {
    const [at, { value }] = [modelAt.get(row.model), row];
    if (value === undefined || Number.isNaN(value) || row.model === '' || row.sample === '')
      throw badData(
        'foreign-values',
        `Line ${row.line()} is not a sample, a model and a number. Mend it, or remove it.`,
      );
    // Versions 1.1 and 1.10 are two models, so here no number is taken for a name.
    if (at === undefined) throw unknown(row, 'model', models[byNumber(models).get(row.model)?.[0] ?? -1]);
    const [model, sample] = [models[at], sampleOf(row)];
    if (seen[at].has(sample)) {
      const detail = `Line ${row.line()} repeats a value of ${quote(model)} on ${quote(row.sample)}. Remove the line, or change back an id that a spreadsheet has changed.`;
      throw badData('foreign-values', detail);
    }
    if (!(value >= valueRange[0] && value <= valueRange[1])) checkValue(value, model, `line ${row.line()}`, valueRange);
    if (!begun.has(sample) && sample !== order[begun.size]) misplaced ??= row;
    seen[at].add(sample);
    begun.add(sample);
    return { model, sample, value };
  });
  if (misplaced && !showsSeed(seen, begun, order))
    throw badData(
      'foreign-values',
      `Line ${misplaced.line()} has its samples in another order than this race. If rows were sorted or removed, or ids changed, undo that. ${SAME_RACE}`,
    );
  const notes = context.warnings.filter(({ code }) => code === 'skipped-lines').map(({ message }) => message);
  return { values, notes: renamed ? [...notes, renamed] : notes, isInOrder: !misplaced };
}
