import type { Static, TSchema } from 'typebox';
import * as Type from 'typebox';
import { Options } from './options.js';

const Cell = Type.Union([Type.Number(), Type.Boolean(), Type.Null()]);
const CellOrText = Type.Union([...Cell.anyOf, Type.String()]);

function tableOf<Value extends TSchema>(value: Value, description: string) {
  return Type.Union(
    [
      Type.Array(Type.Array(value), { title: 'A row per sample' }),
      Type.Record(Type.String(), Type.Array(value), { title: 'A list per model' }),
      Type.Array(Type.Record(Type.String(), CellOrText), { title: 'Records' }),
    ],
    { description },
  );
}

export const Losses = tableOf(Cell, "Each model's loss on the same samples. null is a missing value.");
export type Losses = Static<typeof Losses>;

function labels(description: string) {
  return Type.Optional(Type.Array(Type.Union([Type.String(), Type.Number()]), { description }));
}

const BESIDE_THE_TABLE = {
  models: Type.Optional(Type.Array(Type.String(), { description: 'Column names. Default: "0", "1", ...' })),
  clusters: labels("Each sample's cluster, in place of clusterColumn."),
  weights: Type.Optional(Type.Array(Type.Number(), { description: "Each sample's weight, in place of weightColumn." })),
  groups: labels("Each sample's group, in place of groupColumn."),
  ...Options.properties,
};

export const JsonRequest = Type.Object({ losses: Losses, ...BESIDE_THE_TABLE }, { additionalProperties: false });
export type JsonRequest = Static<typeof JsonRequest>;

export const PredictionsRequest = Type.Object(
  {
    predictions: tableOf(CellOrText, "Each model's prediction for the same samples, to be scored by metric or loss."),
    truth: Type.Optional(Type.Array(CellOrText, { description: "Each sample's true value, in place of truthColumn." })),
    ...BESIDE_THE_TABLE,
  },
  { additionalProperties: false },
);
export type PredictionsRequest = Static<typeof PredictionsRequest>;

/** Both as the contract has them. A union would change the type that generated clients send. */
export const AnyJsonRequest = Type.Partial(
  Type.Object({ ...JsonRequest.properties, ...PredictionsRequest.properties }),
  {
    additionalProperties: false,
    description: 'It has either losses or predictions.',
  },
);
