import { count } from '../../wording.js';
import type { Marks } from '../design/marks.js';

/** With fewer, the noise of a class's or a model's part in the score cannot be seen at all. */
export const LEAST_DRAWS = 2;
/** With fewer, a model's is seen poorly. Clusters are counted no further. */
export const ENOUGH_DRAWS = 30;

/** Counts the independent draws, samples or clusters, that each of some classes or models has. */
export class Draws {
  readonly counts: number[];
  readonly #cluster?: Float64Array;
  readonly #seen: Set<number>[] = [];

  constructor(
    owners: number,
    marks: Marks | undefined,
    private readonly noun = 'sample',
  ) {
    this.counts = Array(owners).fill(0);
    this.#cluster = marks?.cluster;
  }

  add(owner: number, row: number): void {
    if (!this.#cluster) this.counts[owner]++;
    else if (this.counts[owner] < ENOUGH_DRAWS) {
      this.#seen[owner] ??= new Set();
      this.counts[owner] = this.#seen[owner].add(this.#cluster[row]).size;
    }
  }

  /** "12 samples", or "3 clusters". */
  say(amount: number): string {
    return count(amount, this.#cluster ? 'cluster' : this.noun);
  }
}
