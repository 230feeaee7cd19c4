import Type, { type Static } from 'typebox';
import { Options } from './options.js';

const Cell = Type.Union([Type.Number(), Type.Boolean(), Type.Null()]);

export const Losses = Type.Union(
  [
    Type.Array(Type.Array(Cell), { title: 'A row per sample' }),
    Type.Record(Type.String(), Type.Array(Cell), { title: 'A list per model' }),
    Type.Array(Type.Record(Type.String(), Type.Union([...Cell.anyOf, Type.String()])), { title: 'Records' }),
  ],
  { description: "Each model's loss on the same samples. null is a missing value." },
);
export type Losses = Static<typeof Losses>;

export const JsonRequest = Type.Object(
  {
    losses: Losses,
    models: Type.Optional(Type.Array(Type.String(), { description: 'Column names. Default: "0", "1", ...' })),
    ...Options.properties,
  },
  { additionalProperties: false },
);
export type JsonRequest = Static<typeof JsonRequest>;
