import { differences, mean, sd, softmax } from './softmin.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const times = (A, B) => A.map((row) => B[0].map((_, t) => sum(row.map((value, s) => value * B[s][t]))));

/** The statistic of softmin-calibrated for model r, with every matrix and every leave-one-out column written out. */
export function scalarCalibrated(losses: number[][], r: number): number {
  const n = losses.length;
  const c = 1.5;
  const { rivals, D } = differences(losses, r, true);
  const columns = rivals.map((_, s) => Float64Array.from(D, (row) => row[s]));
  const y = Float64Array.from(D, (row, i) => {
    const without = columns.map((column) => column.filter((_, other) => other !== i));
    const scores = Float64Array.from(without, (column) => mean(column) / Math.max(0.5, sd(column)));
    return sum(softmax(scores, c * Math.sqrt(n)).map((weight, s) => weight * row[s]));
  });
  const m = Float64Array.from(columns, mean);
  const w = [...softmax(m.slice(), c * Math.sqrt(n))];
  const H = w.map((ws, s) => w.map((wt, t) => (s === t ? ws : 0) - ws * wt));
  const S = w.map((_, s) => w.map((__, t) => sum(D.map((row) => (row[s] - m[s]) * (row[t] - m[t]))) / (n - 1)));
  const square = times(times(H, S), times(H, S));
  return (Math.sqrt(n) * mean(y)) / Math.sqrt(sd(y) ** 2 + c * c * sum(square.map((row, s) => row[s])));
}
