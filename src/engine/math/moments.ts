/** Below this share of its terms' size, the spread of a weighted average is rounding error. */
const FLAT = 1e-10;

/** The mean and standard deviation of values that arrive in blocks. */
export class Moments {
  count = 0;
  #mean = 0;
  #squares = 0;

  /** Sums are kept in `unit`, the rough size of the values' spread, so that squares neither overflow nor vanish. */
  constructor(readonly unit: number) {}

  /** What rounding alone could amount to, in values with such a spread and mean. */
  static noise(unit: number, mean: number): number {
    return FLAT * Math.max(unit, Math.abs(mean));
  }

  static known(count: number, mean: number, sd: number): Moments {
    const moments = new Moments(sd);
    moments.count = count;
    moments.#mean = mean;
    moments.#squares = count - 1;
    return moments;
  }

  /** Merges a block in, after Chan, Golub and LeVeque. */
  add(values: Float64Array, from: number, to: number): void {
    const inverse = 1 / this.unit;
    const size = to - from;
    let sum = 0;
    for (let i = from; i < to; i++) sum += values[i];
    const mean = sum / size;
    let squares = 0;
    for (let i = from; i < to; i++) {
      const deviation = (values[i] - mean) * inverse;
      squares += deviation * deviation;
    }
    const shift = mean - this.#mean;
    const total = this.count + size;
    this.#squares += squares + (shift * inverse) ** 2 * ((this.count * size) / total);
    this.#mean += (shift * size) / total;
    this.count = total;
  }

  get mean(): number {
    return this.#mean;
  }

  /** With n - 1. It is exactly 0 when the values differ by rounding alone. */
  get sd(): number {
    const sd = this.unit * Math.sqrt(this.#squares / (this.count - 1));
    return sd > Moments.noise(this.unit, this.#mean) ? sd : 0;
  }

  get rootMeanSquare(): number {
    return Math.hypot(this.#mean, this.unit * Math.sqrt(this.#squares / this.count));
  }
}
