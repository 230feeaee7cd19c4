export interface Summary {
  sum: number;
  /** What rounding took from the sum. */
  sumError: number;
  sd: number;
  /** The largest absolute value. */
  magnitude: number;
  /** Equal for equal lists, and seldom otherwise. */
  checksum: number;
}

/** Sums with Knuth's two-sum, and squares in units of the largest value so that nothing overflows or vanishes. */
export function summarize(values: Float64Array): Summary {
  const n = values.length;
  let sum = 0;
  let sumError = 0;
  let magnitude = 0;
  for (let i = 0; i < n; i++) {
    const value = values[i];
    const next = sum + value;
    const added = next - sum;
    sumError += sum - (next - added) + (value - added);
    sum = next;
    if (Math.abs(value) > magnitude) magnitude = Math.abs(value);
  }
  const mean = (sum + sumError) / n;
  const unit = Math.max(magnitude, 1e-300);
  const inverse = 1 / unit;
  let squares = 0;
  let checksum = mean;
  for (let i = 0; i < n; i++) {
    const deviation = values[i] - mean;
    const scaled = deviation * inverse;
    squares += scaled * scaled;
    checksum += deviation * Math.imul(i * 0x9e37 + 1, i ^ 0x5bd1e995);
  }
  return { sum, sumError, sd: unit * Math.sqrt(squares / (n - 1)), magnitude, checksum };
}
