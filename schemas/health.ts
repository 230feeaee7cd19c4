import type { Static } from 'typebox';
import * as Type from 'typebox';

export const Health = Type.Object({ status: Type.Enum(['ok'], { type: 'string' }) }, { description: 'All is well.' });
export type Health = Static<typeof Health>;
