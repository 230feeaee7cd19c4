/** What a stream of draws is for. Each purpose gets numbers of its own from one seed. */
const PURPOSES = { folds: 1, stability: 2, resamples: 3, split: 4, simulation: 5, race: 6, buckets: 7 };

function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return twice ^ (twice >>> 15);
}

/** Doty-Humphrey's sfc32 generator. The same seed, purpose and step give the same draws on every machine. */
export class Random {
  readonly #state: Int32Array;
  #spareNormal = Number.NaN;

  constructor(seed: number, purpose: keyof typeof PURPOSES, step = 0) {
    this.#state = Int32Array.of(
      scramble(seed | 0),
      scramble((seed / 2 ** 32) | 0),
      scramble(step),
      PURPOSES[purpose] << 28,
    );
    for (let round = 0; round < 16; round++) this.uniform();
  }

  /** Where the uniform draws have got to. */
  get position(): number[] {
    return [...this.#state];
  }

  set position(position: number[]) {
    this.#state.set(position);
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    const state = this.#state;
    const output = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + output;
    return ((output >>> 0) + 0.5) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.uniform() * limit);
  }

  /** Marsaglia's polar method, which makes two at a time. */
  normal(): number {
    const spare = this.#spareNormal;
    this.#spareNormal = Number.NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const stretch = Math.sqrt((-2 * Math.log(square)) / square);
      this.#spareNormal = y * stretch;
      return x * stretch;
    }
  }

  /** The numbers below `limit` in random order. */
  shuffled(limit: number): Int32Array {
    const order = new Int32Array(limit);
    for (let next = 0; next < limit; next++) {
      const place = this.below(next + 1);
      order[next] = order[place];
      order[place] = next;
    }
    return order;
  }

  /** So many distinct numbers below `limit`, in random order. */
  distinct(amount: number, limit: number): number[] {
    if (2 * amount > limit) return [...this.shuffled(limit).subarray(0, amount)];
    const drawn = new Set<number>();
    while (drawn.size < amount) drawn.add(this.below(limit));
    return [...drawn];
  }
}
