import type { CheckedOptions } from '../../../schemas/options.js';
import { type ArgminError, badData } from '../../errors.js';
import { quote, quoteSome } from '../../wording.js';
import type { JsonNode } from '../formats/json-node.js';
import type { Nodes } from '../formats/json-tables.js';
import { markRepeats } from '../tables/profile.js';
import {
  ask,
  type Column,
  type Context,
  describeFile,
  inFile,
  namesOf,
  type Source,
  type Table,
} from '../tables/table.js';

export type Fields = Map<string, JsonNode>;

export interface LogFormat {
  name: string;
  matches(fields: Fields): boolean;
  load(): Promise<{ read(files: LogFile[], context: Context): Logs }>;
}

/** A file of an evaluation tool, not yet read: what it means may depend on the others. */
export interface LogFile {
  log: LogFormat;
  /** Those of its first object. */
  fields: Fields;
  documents: Nodes;
  source: Source;
}

/** Logs as long tables, with the options that read them. */
export interface Logs {
  tables: Table[];
  options: CheckedOptions;
  /** Whether higher or lower is better, if the logs say. */
  objective?: 'min' | 'max';
  averaged?: boolean;
}

/** One model on one task. */
export interface Run {
  model: string;
  task: string;
  /** What tells it from another run of the same model on the same task. */
  stamp: string;
}

/** A log's table, and those of its columns that are scores. */
export interface Scored {
  table: Table;
  scores: Column[];
}

/** The text of a field, which is empty when there is none. */
export function textIn(fields: Fields | undefined, key: string): string {
  return String(fields?.get(key)?.cell() ?? '');
}

export function emptyLog(file: string | undefined, mend: string): ArgminError {
  return badData('no-samples', `${describeFile(file)} has no score for each sample. ${mend}`, inFile(file));
}

/** A name for each run. Runs of one model on different tasks share its name; runs on the same task compete. */
export function nameRuns(runs: Run[], { options, warnings }: Context): string[] {
  const again = markRepeats(runs.map(({ model, task }) => `${model}\n${task}`));
  const rerun = new Set(runs.filter((_, at) => again[at]).map(({ model }) => model));
  const names = runs.map(({ model, stamp }, at) => (rerun.has(model) ? `${model} (${stamp || at + 1})` : model));
  if (rerun.size > 0 && !options.modelColumn) {
    const message =
      `Several runs name the model ${quoteSome([...rerun])}, and each is compared as a model of its own. ` +
      'To average them, set modelColumn=model and repeats=mean.';
    warnings.push({ code: 'repeated-runs', message });
  }
  const taken = markRepeats(names.map((name, at) => `${name}\n${runs[at].task}`));
  return names.map((name, at) => (taken[at] ? `${name} #${at + 1}` : name));
}

/** Marks each log's score as the value of its table: the one named, or its only one. Returns their names. */
export function chooseScores(logs: Scored[], { options: { valueColumn }, warnings }: Context): string[] {
  const isKnown = valueColumn === undefined || logs.some(({ scores }) => namesOf(scores).includes(valueColumn));
  const names = logs.map(({ table, scores }) => {
    // A log with one score needs no choosing, so that tasks with different metrics can be compared together.
    table.value = scores.length === 1 && isKnown ? scores[0] : scores.find(({ name }) => name === valueColumn);
    if (table.value) return table.value.name;
    const lacks = valueColumn === undefined ? '' : `, and no ${quote(valueColumn)}`;
    const detail = `${describeFile(table.file)} has the scores ${quoteSome(namesOf(scores), 10)}${lacks}. Name one in valueColumn.`;
    throw ask('value-column-needed', detail, 'valueColumn', namesOf(scores));
  });
  const distinct = [...new Set(names)];
  if (distinct.length > 1) {
    const message = `The logs were scored by ${quoteSome(distinct)}. They were compared as if these measure the same thing.`;
    warnings.push({ code: 'different-scorers', message });
  }
  return names;
}
