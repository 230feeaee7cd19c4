import type { Static } from 'typebox';
import * as Type from 'typebox';

export const Source = Type.Enum(['given', 'declared', 'named', 'assumed'], {
  type: 'string',
  description: 'Who says so: an option, the format or tool, a name in the files, or nothing.',
});
export type Source = Static<typeof Source>;

export const Sources = Type.Partial(
  Type.Object({
    layout: Source,
    records: Source,
    columns: Source,
    modelColumn: Source,
    sampleColumn: Source,
    valueColumn: Source,
    objective: Source,
  }),
  { description: 'Where each part of the reading came from, under the name of the option that sets it.' },
);
export type Sources = Static<typeof Sources>;

export const InputSummary = Type.Object(
  {
    format: Type.String({ description: 'What the content was recognized as.' }),
    layout: Type.Enum(['wide', 'long', 'transposed', 'battles'], { type: 'string' }),
    ignoredColumns: Type.Array(Type.String(), { description: 'Columns that were not read as losses.' }),
    droppedSamples: Type.Integer({ description: 'Samples removed for missing values.' }),
    droppedModels: Type.Optional(Type.Array(Type.String(), { description: 'Models removed by missing=drop-models.' })),
    filledValues: Type.Optional(Type.Integer({ description: 'Values put in by missing=fill or missing=baseline.' })),
    modelColumns: Type.Optional(Type.Array(Type.String(), { description: 'The columns that named the models.' })),
    sampleColumns: Type.Optional(Type.Array(Type.String(), { description: 'The columns that paired the samples.' })),
    valueColumns: Type.Optional(
      Type.Array(Type.String(), { description: 'Where a long table or log had the values.' }),
    ),
    files: Type.Optional(Type.Array(Type.String(), { description: 'The files read, when there were several.' })),
    records: Type.Optional(Type.String({ description: 'The path at which nested JSON was read.' })),
    sources: Type.Optional(Sources),
  },
  { description: 'What was read, and what was left out.' },
);
export type InputSummary = Static<typeof InputSummary>;
