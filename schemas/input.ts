import Type, { type Static } from 'typebox';

export const InputSummary = Type.Object(
  {
    format: Type.String({ description: 'What the content was recognized as.' }),
    layout: Type.Enum(['wide', 'long', 'transposed'], { type: 'string' }),
    ignoredColumns: Type.Array(Type.String(), { description: 'Columns that were not used.' }),
    droppedSamples: Type.Integer({ description: 'Samples removed for missing values.' }),
  },
  { description: 'What was read, and what was left out.' },
);
export type InputSummary = Static<typeof InputSummary>;
