import { badData } from '../../errors.js';
import { count, quote, quoteSome } from '../../wording.js';
import type { Context } from '../context.js';
import { numberOf } from '../tables/cells.js';
import { type Column, describeFile, inFile, positionsWhere, type Table, textOf, withRows } from '../tables/table.js';
import { reducerNamed } from './inspect-reducers.js';
import { LABELS, scoresOf } from './inspect-scores.js';
import { textIn } from './log.js';
import type { LogFile } from './tool.js';

/** The first of a log's reducers is the one behind its headline. */
function reducerOf({ fields }: LogFile): string {
  const listed = fields.get('eval')?.fields().get('config')?.fields().get('epochs_reducer');
  return String((listed?.kind === 'list' ? listed.first() : listed)?.cell() ?? 'mean').replace(/^inspect_ai\//, '');
}

/** The log's own reduced scores by sample. Only they reflect a custom reducer or threshold. */
function loggedReductions({ fields }: LogFile, reducer: string, score: string): Map<string, number> {
  const reduced = new Map<string, number>();
  for (const node of fields.get('reductions')?.items() ?? []) {
    const entry = node.fields();
    if (!(textIn(entry, 'reducer') || reducer).endsWith(reducer)) continue;
    for (const sample of entry.get('samples')?.items() ?? []) {
      const found = [...scoresOf(textIn(entry, 'scorer'), sample)].find(([name]) => name === score);
      const value = found && numberOf(String(found[1] ?? ''));
      if (value !== undefined) reduced.set(textIn(sample.fields(), 'sample_id'), value);
    }
  }
  return reduced;
}

/** Leaves the epochs whose average is the log's own score for each sample. Gives the number that were unscored. */
function reduce(table: Table, log: LogFile, reducer: string, { options }: Context): { table: Table; unscored: number } {
  const { numbers, words, name } = table.value as Column;
  const epochs = new Map<string, number[]>();
  for (let row = 0; row < table.rows; row++) {
    const id = textOf(table.columns[LABELS.indexOf('id')], row);
    epochs.set(id, [...(epochs.get(id) ?? []), row]);
  }
  const logged = reducer === 'mean' ? undefined : loggedReductions(log, reducer, name);
  const kept = new Set<number>();
  let unscored = 0;
  for (const [id, rows] of epochs) {
    const scored = rows.filter((row) => !Number.isNaN(numbers[row]) || words?.[row]);
    const skips = scored.length > 0 && (logged !== undefined || options.missing !== 'fill');
    if (skips) unscored += rows.length - scored.length;
    // A reduced score stands in the first epoch's row. A grade that is no number stays, to be refused at its place.
    for (const [at, row] of (skips ? scored : rows).entries()) if (!logged || at === 0 || words?.[row]) kept.add(row);
    if (!logged || scored.length === 0) continue;
    const value = logged.get(id) ?? reducerNamed(reducer)?.(scored.map((row) => numbers[row]));
    if (value === undefined) {
      const detail = `${describeFile(log.file)} reduces its epochs by ${quote(reducer)}, and does not hold the result. To average them, set repeats=mean.`;
      throw badData('unknown-reducer', detail, { ...inFile(log.file), option: 'repeats', choices: ['mean'] });
    }
    numbers[scored[0]] = value;
  }
  return {
    table: withRows(
      table,
      positionsWhere(table.rows, (row) => kept.has(row)),
    ),
    unscored,
  };
}

/** Each log's table with its epochs reduced as Inspect does, or left to be averaged if repeats=mean asks for that. */
export function reduceEpochs(tables: Table[], logs: LogFile[], context: Context): Table[] {
  const names = logs.map((log) => (context.options.repeats === 'mean' ? 'mean' : reducerOf(log)));
  const reduced = tables.map((table, at) => reduce(table, logs[at], names[at], context));
  const unscored = reduced.reduce((sum, one) => sum + one.unscored, 0);
  const reducers = [...new Set(names)];
  if (unscored > 0) {
    const message = `${count(unscored, 'epoch')} had no score. As in Inspect, each such sample was scored by its other epochs.`;
    context.warnings.push({ code: 'unscored-epochs', message });
  }
  if (reducers.some((reducer) => reducer !== 'mean')) {
    const message = `Each sample's epochs were reduced as its log says, by ${quoteSome(reducers)}. To average them instead, set repeats=mean.`;
    context.warnings.push({ code: reducers.length > 1 ? 'different-scorers' : 'reduced-epochs', message });
  }
  return reduced.map(({ table }) => table);
}
