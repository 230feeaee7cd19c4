import type { Static } from 'typebox';
import * as Type from 'typebox';
import { InputSummary } from './input.js';
import { Problem, Suggestion } from './problem.js';
import { Warning } from './result.js';

export const ColumnReading = Type.Object({
  name: Type.String(),
  file: Type.Optional(Type.String({ description: 'Among several files, the first that has this column.' })),
  kind: Type.Enum(['numbers', 'yes-no', 'text', 'mixed', 'empty'], { type: 'string' }),
  values: Type.Array(Type.String(), { description: 'Its cells in the first rows, cut short.' }),
  role: Type.Enum(
    ['model', 'sample', 'value', 'truth', 'cluster', 'weight', 'group', 'cost', 'filter', 'ignored', 'undecided'],
    {
      type: 'string',
      description:
        'Whether it names the model or the sample, holds values or the truth, marks the samples, has costs, picks rows, or is left out.',
    },
  ),
});
export type ColumnReading = Static<typeof ColumnReading>;

const { format, layout, ignoredColumns, modelColumns, sampleColumns, valueColumns, files, records, sources } =
  InputSummary.properties;

export const ReadingPlan = Type.Object(
  {
    ...{ format, layout, ignoredColumns, modelColumns, sampleColumns, valueColumns, files, records, sources },
    objective: Type.Optional(
      Type.Enum(['min', 'max'], { type: 'string', description: 'Absent while it is asked for.' }),
    ),
  },
  { description: 'How the files are, or would be, made a matrix.' },
);
export type ReadingPlan = Static<typeof ReadingPlan>;

export const Reading = Type.Object(
  {
    rows: Type.Integer({ description: 'The rows of all tables together.' }),
    columns: Type.Array(ColumnReading),
    plan: Type.Optional(ReadingPlan),
    samples: Type.Optional(Type.Integer({ description: 'Before any is dropped for missing values.' })),
    models: Type.Array(
      Type.Object({
        name: Type.String(),
        mean: Type.Union([Type.Number(), Type.Null()], {
          description: 'Of the values that it has. null under a metric, and for battles.',
        }),
        missing: Type.Integer(),
      }),
      { description: 'Before `missing` is applied. Empty when the files give no matrix.' },
    ),
    warnings: Type.Array(Warning),
    problem: Type.Optional(Problem),
    suggestions: Type.Array(Suggestion, { description: 'Those of `problem`.' }),
  },
  { description: 'What a run would read. It has `problem` if a run would be refused.' },
);
export type Reading = Static<typeof Reading>;
