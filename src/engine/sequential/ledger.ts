// What the models that are still in have shown against each other.

import { carve, kernel } from '../kernel/kernel.js';
import { LARGEST_RACE_EXPONENT, RACE_SHARPNESS, RIVALS_SHOWN } from '../kernel/layout.js';

/** Q before any row: the largest variance of a value from 0 to 1. */
const FIRST_SQUARE = 0.25;

/** Where Q of a place and each earlier one starts. Each place's list is padded to an even length. */
function startOf(place: number): number {
  return 2 * Math.floor((place * place) / 4);
}

function carveFor(size: number): Record<'values' | 'sums' | 'squares' | 'tallies' | 'factors', Float64Array> {
  return carve({
    values: size + 1,
    sums: size + 1,
    squares: startOf(size),
    tallies: 4 * (size + 1),
    factors: size + 3,
  });
}

/** It lives in the kernel's memory, and so must be saved before anything else uses that. */
export class Ledger {
  size: number;
  readonly #memory: ReturnType<typeof carveFor>;

  constructor(size: number, saved?: Float64Array) {
    this.size = size;
    this.#memory = carveFor(size);
    const { values, sums, squares } = this.#memory;
    values.fill(0);
    sums.fill(0).set(saved?.subarray(0, size) ?? []);
    if (saved) squares.set(saved.subarray(size));
    else squares.fill(FIRST_SQUARE);
  }

  /** To be filled, by place, with a row's losses from 0 to 1. */
  get values(): Float64Array {
    return this.#memory.values;
  }

  /** Takes that row in, and gives what each place's wealth is multiplied by. */
  wager(): Float64Array {
    const { values, sums, squares, tallies, factors } = this.#memory;
    kernel.wager(
      this.size,
      values.byteOffset,
      sums.byteOffset,
      squares.byteOffset,
      tallies.byteOffset,
      factors.byteOffset,
    );
    return factors;
  }

  /** The heaviest rivals that are ahead of a place, with the weights that the next row would give them. */
  heaviestOn(place: number): { place: number; weight: number }[] {
    const { sums, squares } = this.#memory;
    const heaviest: { place: number; weight: number }[] = [];
    let total = 0;
    for (let other = 0; other < this.size; other++) {
      if (other === place) continue;
      const square = squares[startOf(Math.max(place, other)) + Math.min(place, other)];
      const weight = Math.exp(
        Math.min(LARGEST_RACE_EXPONENT, (RACE_SHARPNESS * (sums[place] - sums[other])) / Math.sqrt(square)),
      );
      total += weight;
      if (weight <= (heaviest[RIVALS_SHOWN - 1]?.weight ?? 1)) continue;
      heaviest.push({ place: other, weight });
      heaviest.sort((first, second) => second.weight - first.weight).splice(RIVALS_SHOWN);
    }
    return heaviest.map((rival) => ({ ...rival, weight: rival.weight / total }));
  }

  /** Closes ranks. Everything moves towards the start, so nothing is overwritten before it is read. */
  keep(places: number[]): void {
    const { sums, squares } = this.#memory;
    for (const [to, from] of places.entries()) {
      sums[to] = sums[from];
      const [target, source] = [startOf(to), startOf(from)];
      for (let other = 0; other < to; other++) squares[target + other] = squares[source + places[other]];
    }
    this.size = places.length;
  }

  save(): Float64Array {
    const saved = new Float64Array(this.size + startOf(this.size));
    saved.set(this.#memory.sums.subarray(0, this.size));
    saved.set(this.#memory.squares.subarray(0, startOf(this.size)), this.size);
    return saved;
  }
}
