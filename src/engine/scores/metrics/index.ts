import type { MetricName } from '../../../../schemas/options.js';
import { auc } from './auc.js';
import { type ClassCounts, fromCounts, ratio } from './counts.js';
import type { Metric } from './metric.js';

const f1Of = ({ hits, actual, predicted }: ClassCounts): number => ratio(2 * hits, actual + predicted);

/** Higher is better for all. */
export const METRICS: Record<MetricName, Metric> = {
  auc: { title: 'AUC', takesClasses: false, isBinary: true, leaveEachOut: auc },
  f1: {
    title: 'F1',
    takesClasses: true,
    isBinary: true,
    leaveEachOut: fromCounts([(counts) => (counts.isPositive ? f1Of(counts) : 0)], ([f1]) => f1),
  },
  'macro-f1': {
    title: 'Macro F1',
    takesClasses: true,
    isBinary: false,
    leaveEachOut: fromCounts([f1Of], (sums, _rows, classes) => sums[0] / classes),
  },
  'balanced-accuracy': {
    title: 'Balanced accuracy',
    takesClasses: true,
    isBinary: false,
    leaveEachOut: fromCounts([({ hits, actual }) => ratio(hits, actual)], (sums, _rows, classes) => sums[0] / classes),
  },
  mcc: {
    title: 'MCC',
    takesClasses: true,
    isBinary: false,
    leaveEachOut: fromCounts(
      [
        ({ hits }) => hits,
        ({ actual, predicted }) => actual * predicted,
        ({ actual }) => actual ** 2,
        ({ predicted }) => predicted ** 2,
      ],
      ([hits, both, actual, predicted], n) => ratio(hits * n - both, Math.sqrt((n * n - actual) * (n * n - predicted))),
    ),
  },
};
