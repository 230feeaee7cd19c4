import { differences, mean, sd, softmax } from './softmin.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const times = (A, B) => A.map((row) => B[0].map((_, t) => sum(row.map((value, s) => value * B[s][t]))));

/** The statistic of softmin-calibrated for model r, with every matrix and every leave-one-out column written out. */
export function scalarCalibrated(losses: number[][], r: number): number {
  const n = losses.length;
  const { rivals, D } = differences(losses, r, true);
  const columns = rivals.map((_, s) => Float64Array.from(D, (row) => row[s]));
  const m = Float64Array.from(columns, mean);
  const S = rivals.map((_, s) =>
    rivals.map((__, t) => sum(D.map((row) => (row[s] - m[s]) * (row[t] - m[t]))) / (n - 1)),
  );
  const u = [...softmax(m.slice(), 0.35 * Math.sqrt(n))];
  // (2 - 2 u'Su) / (1 - u'u), as sums over pairs of rivals, which do not cancel when one weight is nearly 1.
  const overPairs = (term) => sum(u.flatMap((us, s) => u.map((ut, t) => (s === t ? 0 : us * ut * term(s, t)))));
  const v = overPairs((s, t) => 2 - 2 * S[s][t]) / overPairs(() => 1);
  const c = v > 1.3 ? (1.5 * 1.3) / v : 1.5;
  const y = Float64Array.from(D, (row, i) => {
    const without = columns.map((column) => column.filter((_, other) => other !== i));
    const scores = Float64Array.from(without, (column) => mean(column) / Math.max(0.5, sd(column)));
    return sum(softmax(scores, c * Math.sqrt(n)).map((weight, s) => weight * row[s]));
  });
  const w = [...softmax(m.slice(), c * Math.sqrt(n))];
  const H = w.map((ws, s) => w.map((wt, t) => (s === t ? ws : 0) - ws * wt));
  const square = times(times(H, S), times(H, S));
  return (Math.sqrt(n) * mean(y)) / Math.sqrt(sd(y) ** 2 + c * c * sum(square.map((row, s) => row[s])));
}
