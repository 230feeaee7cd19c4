// Every answer is made in three stages: prepare once, test ranges of models in any order and place, conclude.

import type { Result } from '../../schemas/result.js';
import { traitsOf } from './methods/index.js';
import type { ResolvedOptions, Traits } from './methods/shared/method.js';
import type { Prepared, Procedure } from './procedures/procedure.js';
import { race } from './procedures/race.js';
import { tests } from './procedures/tests.js';
import { type Question, testCount } from './question/question.js';
import type { Range } from './ranges.js';
import { resultOf } from './result/conclude.js';

export type { Prepared, Range };

/** What was found at one position of a range, as plain JSON. Only its procedure looks inside. */
export type Finding = unknown;

/** All that testing a range needs. It can be sent to a thread. */
export interface Portion {
  options: ResolvedOptions;
  input: unknown;
}

const PROCEDURES: Record<Traits['procedure'], Procedure> = { tests, race };

function procedureOf(options: ResolvedOptions): Procedure {
  return PROCEDURES[traitsOf(options).procedure];
}

export function prepare(question: Question): Prepared {
  return { question, sections: procedureOf(question.options).prepare(question) };
}

export function portionOf(prepared: Prepared, range: Range): Portion {
  const { options } = prepared.question;
  return { options, input: procedureOf(options).inputFor(prepared, range) };
}

export function testPortion({ options, input }: Portion): Finding[] {
  return procedureOf(options).test(input, options);
}

export function testRange(prepared: Prepared, range: Range): Finding[] {
  return testPortion(portionOf(prepared, range));
}

export function conclude(prepared: Prepared, findings: Finding[]): Result {
  return resultOf(prepared.question, procedureOf(prepared.question.options).judge(prepared, findings));
}

/** All three stages in the calling thread. */
export function answer(question: Question): Result {
  const prepared = prepare(question);
  return conclude(prepared, testRange(prepared, { from: 0, to: testCount(question) }));
}
