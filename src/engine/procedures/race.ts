import type { LossMatrix } from '../matrix.js';
import type { RaceOptions } from '../sequential/race.js';
import { type Standing, standingsOf } from '../sequential/standings.js';
import { raceVerdicts } from '../sequential/verdicts.js';
import type { Procedure } from './procedure.js';

/** A race has no sections. Its one range takes the table as it is. */
export const race: Procedure<LossMatrix, Standing> = {
  prepare: () => [],
  inputFor: ({ question }) => question.matrix,
  test: (matrix, options) => standingsOf(matrix, options as RaceOptions),
  judge: ({ question }, standings) => [raceVerdicts(question, standings)],
};
