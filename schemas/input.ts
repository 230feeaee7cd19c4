import Type, { type Static } from 'typebox';

export const InputSummary = Type.Object(
  {
    format: Type.String({ description: 'What the content was recognized as.' }),
    layout: Type.Enum(['wide', 'long', 'transposed'], { type: 'string' }),
    ignoredColumns: Type.Array(Type.String(), { description: 'Columns that were not read as losses.' }),
    droppedSamples: Type.Integer({ description: 'Samples removed for missing values.' }),
    droppedModels: Type.Optional(Type.Array(Type.String(), { description: 'Models removed by missing=drop-models.' })),
    filledValues: Type.Optional(Type.Integer({ description: 'Values put in by missing=fill.' })),
    modelColumns: Type.Optional(Type.Array(Type.String(), { description: 'The columns that named the models.' })),
    sampleColumns: Type.Optional(Type.Array(Type.String(), { description: 'The columns that paired the samples.' })),
    valueColumns: Type.Optional(
      Type.Array(Type.String(), { description: 'Where a long table or log had the values.' }),
    ),
    files: Type.Optional(Type.Array(Type.String(), { description: 'The files read, when there were several.' })),
  },
  { description: 'What was read, and what was left out.' },
);
export type InputSummary = Static<typeof InputSummary>;
