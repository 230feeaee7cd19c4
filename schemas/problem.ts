import type { Static } from 'typebox';
import * as Type from 'typebox';
import { Options } from './options.js';

export const Suggestion = Type.Object(
  {
    options: Type.Object(Options.properties, { description: 'All that is to be sent with the same files.' }),
    samples: Type.Integer(),
    modelCount: Type.Integer(),
    summary: Type.String({ description: 'What they compare, in a sentence.' }),
  },
  { description: 'Options that have been tried on the data, and the size of the matrix that they give.' },
);
export type Suggestion = Static<typeof Suggestion>;

export const Field = Type.Object(
  {
    name: Type.String({ description: "A column's name, or the pattern that would make a column or find records." }),
    distinct: Type.Integer({ description: 'How many different values it has. In a large table, at least so many.' }),
    examples: Type.Array(Type.String()),
    column: Type.Optional(
      Type.String({ description: 'What to call it in other options. Absent for a path to other records.' }),
    ),
    options: Type.Optional(
      Type.Object(Options.properties, { description: 'For a pattern: the options that it takes.' }),
    ),
  },
  {
    description:
      'One part of where a number is: a folder level, a path in JSON, a column, or the names of the columns.',
  },
);
export type Field = Static<typeof Field>;

export const Problem = Type.Object(
  {
    type: Type.String(),
    title: Type.String(),
    status: Type.Integer(),
    code: Type.String({ description: 'Stable; for programs.' }),
    detail: Type.String({ description: 'The cause, its place, and what would mend it.' }),
    option: Type.Optional(Type.String({ description: 'The option that would mend it.' })),
    choices: Type.Optional(Type.Array(Type.String(), { description: 'Values of that option to choose from.' })),
    suggestions: Type.Optional(Type.Array(Suggestion, { description: 'Up to three, the likeliest first.' })),
    fields: Type.Optional(
      Type.Array(Field, {
        description: 'In a refusal about roles: what could name the model, the sample or the value.',
      }),
    ),
    file: Type.Optional(Type.String()),
    row: Type.Optional(Type.Integer({ description: 'Counted from 1.' })),
    column: Type.Optional(Type.String()),
  },
  { description: 'An error, as in RFC 9457.' },
);
export type Problem = Static<typeof Problem>;
