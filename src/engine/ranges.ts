import { type Question, testedModels, workOf } from './question/question.js';

/** Positions in the list of tested models, from `from` up to but not including `to`. */
export interface Range {
  from: number;
  to: number;
}

/** About a tenth of a second: how long a request may wait for a thread, and the most that a crash costs a job. */
const MOST_WORK = 1e8;
/** Below these, handing a range over and reading the matrix for it would cost a noticeable share. */
const LEAST_WORK = 2.5e6;
const LEAST_MODELS = 8;

/** Cuts the work for so many threads. Ranges shrink towards the end, so that the threads finish together. */
export function rangesOf(question: Question, threads: number): Range[] {
  const total = testedModels(question).length;
  const workPerModel = workOf(question) / total;
  const least = Math.max(LEAST_MODELS, LEAST_WORK / workPerModel);
  const ranges: Range[] = [];
  for (let from = 0; from < total; ) {
    const left = total - from;
    // A round gives each thread an equal range. The last one takes all that is left.
    const wanted =
      left < 2 * threads * least ? left / threads : Math.min(MOST_WORK / workPerModel, left / (2 * threads));
    const size = Math.ceil(Math.max(wanted, Math.min(least, left / threads)));
    for (let thread = 0; thread < threads && from < total; thread++, from += size) {
      ranges.push({ from, to: Math.min(total, from + size) });
    }
  }
  return ranges;
}
