import type { ResolvedOptions } from '../methods/shared/method.js';
import type { Question } from '../question/question.js';
import type { Range } from '../ranges.js';
import type { Verdicts } from '../result/verdicts.js';
import type { Section } from '../sections.js';

/** The outcome of the first stage. It can be sent to a thread, and is not meant to be stored. */
export interface Prepared {
  question: Question;
  sections: Section[];
}

/** One way through the three stages. A finding is plain JSON, so that a job can store it. */
export interface Procedure<Input = unknown, Finding = unknown> {
  prepare(question: Question): Section[];
  /** All that testing a range needs. It is sent to a thread, which shares its large arrays. */
  inputFor(prepared: Prepared, range: Range): Input;
  /** A finding for each position of the range. */
  test(input: Input, options: ResolvedOptions): Finding[];
  /** From the findings of all ranges: the overall verdicts, and then those of each group that is not skipped. */
  judge(prepared: Prepared, findings: Finding[]): Verdicts[];
}
