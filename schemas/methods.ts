import type { Static } from 'typebox';
import * as Type from 'typebox';
import { MethodName } from './options.js';
import { Basis, Coverage } from './result.js';

export const MethodDescription = Type.Object({
  name: MethodName,
  summary: Type.String(),
  guarantee: Type.Object({ coverage: Coverage, basis: Basis }, { description: 'With the default options.' }),
  assumptions: Type.Array(Type.String()),
  options: Type.Array(Type.String(), { description: 'The options it takes, beside those for reading files.' }),
  requiredOptions: Type.Array(Type.String()),
  defaults: Type.Record(
    Type.String(),
    Type.Union([Type.String(), Type.Number(), Type.Boolean(), Type.Array(Type.Number())]),
  ),
});
export type MethodDescription = Static<typeof MethodDescription>;

export const MethodList = Type.Object({ methods: Type.Array(MethodDescription) }, { description: 'Every method.' });
export type MethodList = Static<typeof MethodList>;
