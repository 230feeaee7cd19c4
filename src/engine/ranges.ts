import { MOST_RANGE_WORK, type Question, testedModels } from './question/question.js';

/** Positions in the tested models of each section in turn, from `from` up to but not including `to`. */
export interface Range {
  from: number;
  to: number;
}

/** Below these, handing a range over and reading the matrix for it would cost a noticeable share. */
const LEAST_WORK = 3e6;
const LEAST_MODELS = 8;

/** The sizes of one section's ranges. They shrink towards the end, so that the threads finish together. */
function cut(total: number, work: number, threads: number): number[] {
  const workPerModel = work / total;
  const least = Math.max(LEAST_MODELS, LEAST_WORK / workPerModel);
  const sizes: number[] = [];
  for (let from = 0; from < total; ) {
    const left = total - from;
    // A round gives each thread an equal range. The last one takes all that is left.
    const wanted =
      left < 2 * threads * least ? left / threads : Math.min(MOST_RANGE_WORK / workPerModel, left / (2 * threads));
    const size = Math.ceil(Math.max(wanted, Math.min(least, left / threads)));
    for (let thread = 0; thread < threads && from < total; thread++, from += size) {
      sizes.push(Math.min(total - from, size));
    }
  }
  return sizes;
}

/** Cuts the work for so many threads. Small groups stay whole, and several share a range. */
export function rangesOf(question: Question, threads: number): Range[] {
  const [tested, workloads] = [testedModels(question).length, question.workloads];
  const ranges: Range[] = [];
  let left = workloads.reduce((sum, { work }) => sum + work, 0);
  let room = 0;
  for (const { work, isWhole } of workloads) {
    if (isWhole && work <= room) ranges[ranges.length - 1].to += tested;
    else {
      for (const size of isWhole ? [tested] : cut(tested, work, threads)) {
        const from = ranges.at(-1)?.to ?? 0;
        ranges.push({ from, to: from + size });
      }
      room = isWhole ? Math.min(MOST_RANGE_WORK, Math.max(LEAST_WORK, left / (2 * threads))) : 0;
    }
    room -= work;
    left -= work;
  }
  return ranges;
}
