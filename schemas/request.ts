import type { Static } from 'typebox';
import * as Type from 'typebox';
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

function labels(description: string) {
  return Type.Optional(Type.Array(Type.Union([Type.String(), Type.Number()]), { description }));
}

export const JsonRequest = Type.Object(
  {
    losses: Losses,
    models: Type.Optional(Type.Array(Type.String(), { description: 'Column names. Default: "0", "1", ...' })),
    clusters: labels("Each sample's cluster, in place of clusterColumn."),
    weights: Type.Optional(
      Type.Array(Type.Number(), { description: "Each sample's weight, in place of weightColumn." }),
    ),
    groups: labels("Each sample's group, in place of groupColumn."),
    ...Options.properties,
  },
  { additionalProperties: false },
);
export type JsonRequest = Static<typeof JsonRequest>;
