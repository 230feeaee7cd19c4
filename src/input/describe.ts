import type { ColumnReading, Reading } from '../../schemas/reading.js';
import { checkNameLengths, type Limits } from '../engine/question/limits.js';
import { toProblem } from '../errors.js';
import type { Attempt } from './attempt.js';
import { checkOptions } from './options.js';
import { type Part, summarize } from './plan.js';
import { namedMarks } from './propose/marks.js';
import { Trials } from './read.js';
import type { Submission } from './submission.js';
import { hasNumbers } from './tables/profile.js';
import { type Column, type Table, textOf, withAside } from './tables/table.js';
import { isFiltered } from './tables/where.js';
import { isYesNo } from './tables/yes-no.js';

type Role = ColumnReading['role'];

const SHOWN = { rows: 5, characters: 80 };

function kindOf(column: Column): ColumnReading['kind'] {
  if (!column.words) return hasNumbers(column) ? 'numbers' : 'empty';
  return isYesNo(column) ? 'yes-no' : hasNumbers(column) ? 'mixed' : 'text';
}

function rolesIn({ model, sample, values, truth, cost, marks = {} }: Part): Map<string, Role> {
  const roles = {
    model,
    sample,
    value: values,
    truth: truth ? [truth] : [],
    cost: cost ? [cost] : [],
    ...Object.fromEntries(Object.entries(marks).map(([kind, column]) => [kind, [column]])),
  };
  return new Map(Object.entries(roles).flatMap(([role, columns]) => columns.map(({ name }) => [name, role as Role])));
}

/** Without a plan, only the options give roles. */
function givenRole({ name }: Column, { context: { options } }: Attempt): Role | undefined {
  const { modelColumn, sampleColumn, valueColumn, columns, truthColumn, costColumn, ignoreColumns } = options;
  const named = {
    ...Object.fromEntries(namedMarks(options).map(([kind, name]) => [kind, [name]])),
    model: modelColumn,
    sample: sampleColumn,
    value: columns ?? [valueColumn],
    truth: [truthColumn],
    cost: [costColumn],
    ignored: ignoreColumns,
  };
  return Object.entries(named).find(([, names]) => names?.includes(name))?.[0] as Role | undefined;
}

/** Each column once, from the first table that has it. */
function describeColumns(tables: Table[], attempt: Attempt): ColumnReading[] {
  const { plan, context } = attempt;
  const columns = new Map<string, ColumnReading>();
  for (const [at, table] of tables.entries()) {
    const roles = plan && rolesIn(plan.parts[at]);
    for (const column of withAside(table).columns.filter(({ name }) => !columns.has(name))) {
      const role = roles ? roles.get(column.name) : givenRole(column, attempt);
      const rows = Math.min(table.rows, SHOWN.rows);
      columns.set(column.name, {
        name: column.name,
        ...(tables.length > 1 && { file: table.file }),
        kind: kindOf(column),
        values: Array.from({ length: rows }, (_, row) => textOf(column, row).slice(0, SHOWN.characters)),
        role: role ?? (isFiltered(column, context.options.where) ? 'filter' : plan ? 'ignored' : 'undecided'),
      });
    }
  }
  return [...columns.values()];
}

function describeAttempt(attempt: Attempt, tables: Table[]): Omit<Reading, 'suggestions'> {
  const { plan, tallied, context, question } = attempt;
  const files = tables.length > 1 ? tables.map(({ file }, at) => file ?? String(at)) : undefined;
  const columns = describeColumns(tables, attempt);
  const models = (tallied?.tallies ?? []).map(({ mean, missing }, model) => ({
    name: tallied?.models[model] as string,
    mean: Number.isFinite(mean) ? mean : null,
    missing,
  }));
  checkNameLengths([...columns, ...models].map(({ name }) => name));
  return {
    rows: tables.reduce((sum, { rows }) => sum + rows, 0),
    columns,
    plan: plan && {
      ...summarize(plan),
      files,
      records: tables[0].records,
      sources: plan.sources,
      objective: plan.objective,
    },
    samples: tallied?.samples,
    models,
    warnings: question?.warnings ?? context.warnings,
  };
}

/** What a run would read. It is refused only where the bytes make no table, or the request itself is at fault. */
export async function describeSubmission({ files, options }: Submission, limits: Limits): Promise<Reading> {
  const trials = new Trials(files, limits);
  const attempt = await trials.attempt(options);
  const described = attempt.tables && describeAttempt(attempt, attempt.tables);
  if (described && !attempt.refusal) return { ...described, suggestions: [] };
  const refusal = await trials.explain(attempt, options);
  const suggestions = refusal.place.suggestions ?? [];
  const answer = { problem: toProblem(refusal), suggestions };
  if (described && refusal.status !== 400) return { ...described, ...answer };
  // Which table the bytes make may be the very question. Then the first suggestion's is shown.
  const { tables } = suggestions[0] ? await trials.attempt(checkOptions(suggestions[0].options)) : attempt;
  if (!tables || refusal.status === 400) throw refusal;
  return { ...describeAttempt({ context: attempt.context }, tables), ...answer };
}
