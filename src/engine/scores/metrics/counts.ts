// Metrics of predicted classes. Each is made of sums over the classes, and a row is in the counts of at most two.
import type { Metric } from './metric.js';

export interface ClassCounts {
  /** The rows that have this class, that are predicted to, and both. */
  actual: number;
  predicted: number;
  hits: number;
  isPositive: boolean;
}

/** 0 / 0 is 0. */
export function ratio(part: number, all: number): number {
  return all === 0 ? 0 : part / all;
}

/** `scoreOf` gets each term's sum over the classes, the number of rows, and that of the truth's classes. */
export function fromCounts(
  terms: ((counts: ClassCounts) => number)[],
  scoreOf: (sums: number[], rows: number, classes: number) => number,
): Metric['leaveEachOut'] {
  return (predictions, { classOf, sizes, positive }) => {
    const [said, right] = [new Uint32Array(sizes.length), new Uint32Array(sizes.length)];
    for (let row = 0; row < classOf.length; row++) {
      said[predictions[row]]++;
      if (predictions[row] === classOf[row]) right[classOf[row]]++;
    }
    const termsWithout = (actual: number, predicted: number): Float64Array[] =>
      terms.map((term) =>
        Float64Array.from(sizes, (size, at) => {
          const hits = right[at] - actual * predicted;
          return term({ actual: size - actual, predicted: said[at] - predicted, hits, isPositive: at === positive });
        }),
      );
    const all = termsWithout(0, 0);
    const [ofMiss, ofFalseAlarm, ofHit] = [termsWithout(1, 0), termsWithout(0, 1), termsWithout(1, 1)].map((some) =>
      some.map((values, term) => values.map((value, at) => value - all[term][at])),
    );
    const sums = all.map((values) => values.reduce((sum, value) => sum + value));
    const [classes, without] = [sizes.filter(Boolean).length, [...sums]];
    for (let row = 0; row < classOf.length; row++) {
      const [actual, predicted] = [classOf[row], predictions[row]];
      for (let term = 0; term < sums.length; term++) {
        const change =
          actual === predicted ? ofHit[term][actual] : ofMiss[term][actual] + ofFalseAlarm[term][predicted];
        without[term] = sums[term] + change;
      }
      predictions[row] = scoreOf(without, classOf.length - 1, classes);
    }
    return scoreOf(sums, classOf.length, classes);
  };
}
