import Type, { type Static } from 'typebox';

export const Health = Type.Object({ status: Type.Enum(['ok'], { type: 'string' }) }, { description: 'All is well.' });
export type Health = Static<typeof Health>;
