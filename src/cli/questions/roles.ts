// The four questions: which names the model, which the sample, which is the value, and is higher better?
import type { CheckedOptions } from '../../../schemas/options.js';
import type { Field } from '../../../schemas/problem.js';
import { checkOptions } from '../../input/options.js';
import { isQuantityName, roleOf } from '../../input/propose/names.js';
import { whole } from '../../wording.js';
import { type Choice, choose } from './prompts.js';

type Role = 'model' | 'sample';

const PATTERNS = ['filePattern', 'records', 'columnPattern'] as const;
const EACH_ROW: Field = { name: 'Each row', distinct: 0, examples: [], column: 'row' };

function choiceOf(field: Field): Choice<Field> {
  const { name, distinct, examples } = field;
  return {
    value: field,
    label: distinct > 0 ? `${name}  (${whole(distinct)}: ${examples.slice(0, 3).join(', ')})` : name,
  };
}

function pick(question: string, fields: Field[], isLikely: (column: string) => boolean): Promise<Field> {
  return choose(
    question,
    fields.map(choiceOf),
    fields.findIndex(({ column = '' }) => isLikely(column)),
  );
}

/** The columns that the options give a role, by name or in a pattern. */
export function columnsOf(role: Role, options: CheckedOptions): string[] | undefined {
  return (
    options[`${role}Column`] ?? (PATTERNS.some((option) => options[option]?.includes(`{${role}}`)) ? [role] : undefined)
  );
}

/** A pattern that is already there stays, as an earlier answer may have renamed a part of it. */
function withPattern(options: CheckedOptions, field: Field): CheckedOptions {
  const { ignoreColumns = [], ...patterns } = checkOptions(field.options ?? {});
  const ignored = [...(options.ignoreColumns ?? []), ...ignoreColumns];
  return { ...patterns, ...options, ...(ignored.length > 0 && { ignoreColumns: ignored }) };
}

/** In a pattern, the part takes the role's own name. */
function withRole(before: CheckedOptions, role: Role, field: Field): CheckedOptions {
  const { [`${role}Column` as const]: _, ...options } = withPattern(before, field) as Record<string, unknown>;
  const option = PATTERNS.find((name) => field.options?.[name]);
  if (!option) return { ...options, [`${role}Column`]: [field.column] };
  return { ...options, [option]: String(options[option]).replace(`{${field.column}}`, `{${role}}`) };
}

export async function askDirection(options: CheckedOptions): Promise<CheckedOptions> {
  if (options.metric || options.layout === 'battles') return options;
  const ways: Choice<'max' | 'min'>[] = [
    { value: 'max', label: 'Yes: it is a score' },
    { value: 'min', label: 'No: it is a loss, an error or a time' },
  ];
  return { ...options, objective: options.objective ?? (await choose('Is higher better?', ways)) };
}

/** Gives nothing if the records are those that were read. */
export async function askRecords(fields: Field[], options: CheckedOptions): Promise<CheckedOptions | undefined> {
  const [paths, columns] = [fields.filter(({ column }) => !column), fields.filter(({ options: own }) => !own)];
  if (paths.length === 0 || options.records !== undefined) return undefined;
  const here = {
    value: undefined,
    label: `Those with ${columns
      .slice(0, 5)
      .map(({ name }) => name)
      .join(', ')}`,
  };
  const choices = [
    ...(columns.length > 0 ? [here] : []),
    ...paths.map((path) => choiceOf(path.name === '.' ? { ...path, name: 'Each file is one' } : path)),
  ];
  const field = await choose<Field | undefined>('Which records have a result for each sample?', choices);
  return field && { ...options, records: field.options?.records };
}

/** What the options say already is not asked, unless it is the option at fault. */
export async function askRoles(fields: Field[], given: CheckedOptions, atFault?: string): Promise<CheckedOptions> {
  let options = given;
  let left = fields.filter(({ column }) => column);
  const take = (field: Field): void => {
    // One columnPattern is all that there can be.
    left = left.filter((other) => other !== field && !(other.options?.columnPattern && field.options?.columnPattern));
  };
  const isSaid = (role: Role): boolean => atFault !== `${role}Column` && columnsOf(role, options) !== undefined;
  if (!isSaid('model')) {
    const field = await pick('Which names the model?', left, (column) => roleOf(column) === 'model');
    options = withRole(options, 'model', field);
    take(field);
  }
  if (!isSaid('sample')) {
    const field = await pick(
      'Which names the sample?',
      [...left, ...(options.columnPattern ? [EACH_ROW] : [])],
      (column) => roleOf(column) === 'id',
    );
    options = withRole(options, 'sample', field);
    take(field);
  }
  const values = left.filter(({ options: own }) => !own?.filePattern);
  if (!options.columnPattern && values.length > 0 && (options.valueColumn === undefined || atFault === 'valueColumn')) {
    const field = await pick('Which is the value?', values, isQuantityName);
    options = field.options ? withPattern(options, field) : { ...options, valueColumn: field.column };
  }
  const { ignoreColumns = [], ...rest } = options;
  const ignored = ignoreColumns.filter((name) => ![options.modelColumn, options.sampleColumn].flat().includes(name));
  return askDirection({ ...rest, ...(ignored.length > 0 && { ignoreColumns: ignored }) });
}
